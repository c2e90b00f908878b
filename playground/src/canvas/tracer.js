// tracer.mux, line for line.
const SAMPLES_ACROSS = 2;
const BOUNCES = 4;
const FAR = 1e9;

class Vector {
  constructor(x, y, z) {
    this.x = x;
    this.y = y;
    this.z = z;
  }

  plus(v) {
    return new Vector(this.x + v.x, this.y + v.y, this.z + v.z);
  }
  minus(v) {
    return new Vector(this.x - v.x, this.y - v.y, this.z - v.z);
  }
  times(k) {
    return new Vector(this.x * k, this.y * k, this.z * k);
  }
  dot(v) {
    return this.x * v.x + this.y * v.y + this.z * v.z;
  }
  unit() {
    return this.times(1 / Math.sqrt(this.dot(this)));
  }
}

class Sphere {
  constructor({ centre, radius, colour }) {
    this.centre = new Vector(centre.x, centre.y, centre.z);
    this.radius = radius;
    this.colour = new Vector(colour.x, colour.y, colour.z);
  }

  distance(origin, direction) {
    const offset = this.centre.minus(origin);
    const along = offset.dot(direction);
    const inside = along * along - offset.dot(offset) + this.radius * this.radius;
    return along > 0 && inside > 0 ? along - Math.sqrt(inside) : FAR;
  }
}

function sky(direction) {
  const glow = 1 / (1 + 40 * direction.y * direction.y);
  return new Vector(0.05, 0.04, 0.2).plus(new Vector(0.85, 0.4, 0.3).times(glow));
}

function isShaded(spheres, point, sun) {
  for (const sphere of spheres) {
    if (sphere.distance(point, sun) < FAR) return true;
  }
  return false;
}

function trace(spheres, origin, direction, bounces) {
  let nearest = direction.y < 0 ? -origin.y / direction.y : FAR;
  let hit = -1;
  for (let i = 0; i < spheres.length; i++) {
    const distance = spheres[i].distance(origin, direction);
    if (distance < nearest) {
      nearest = distance;
      hit = i;
    }
  }
  if (nearest >= FAR) return sky(direction);

  let point = origin.plus(direction.times(nearest));
  let normal = new Vector(0, 1, 0);
  let colour = new Vector(0.02, 0.02, 0.05);
  if (hit >= 0) {
    normal = point.minus(spheres[hit].centre).unit();
    colour = spheres[hit].colour;
  } else if ((Math.floor(point.x) + Math.floor(point.z)) % 2 === 0) {
    colour = new Vector(0.16, 0.14, 0.3);
  }
  point = point.plus(normal.times(1e-6));

  const sun = new Vector(-0.48, 0.64, -0.6);
  const facing = normal.dot(sun);
  const lit = colour.times(facing <= 0 || isShaded(spheres, point, sun) ? 0.12 : 0.12 + facing);
  if (bounces === 0) return lit;
  const slope = direction.dot(normal);
  const grazing = (1 + slope) * (1 + slope);
  const shine = 0.22 + 0.78 * grazing * grazing;
  const mirrored = trace(spheres, point, direction.minus(normal.times(2 * slope)), bounces - 1);
  return lit.times(1 - shine).plus(mirrored.times(shine));
}

function channel(light) {
  return light >= 1 ? 255 : Math.trunc(Math.sqrt(light) * 255);
}

export function render(scene, width, height) {
  const spheres = scene.map((sphere) => new Sphere(sphere));
  const eye = new Vector(0, 2.2, -7.5);
  const step = 1 / (width * SAMPLES_ACROSS);
  const pixels = [];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      let sum = new Vector(0, 0, 0);
      for (let row = y * SAMPLES_ACROSS; row < (y + 1) * SAMPLES_ACROSS; row++) {
        for (let column = x * SAMPLES_ACROSS; column < (x + 1) * SAMPLES_ACROSS; column++) {
          const direction = new Vector(column * step - 0.5, 0.14 - row * step, 0.9);
          sum = sum.plus(trace(spheres, eye, direction.unit(), BOUNCES));
        }
      }
      const mean = sum.times(1 / (SAMPLES_ACROSS * SAMPLES_ACROSS));
      pixels.push(channel(mean.x) + 256 * channel(mean.y) + 65536 * channel(mean.z));
    }
  }
  return pixels;
}
