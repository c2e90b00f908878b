const SOLAR_MASS = 4.0 * Math.PI * Math.PI;
const DAYS_PER_YEAR = 365.24;

class Body {
  constructor(x, y, z, vx, vy, vz, mass) {
    this.x = x;
    this.y = y;
    this.z = z;
    this.vx = vx * DAYS_PER_YEAR;
    this.vy = vy * DAYS_PER_YEAR;
    this.vz = vz * DAYS_PER_YEAR;
    this.mass = mass * SOLAR_MASS;
  }
}

function advance(bodies, dt) {
  for (let i = 0; i < bodies.length; i++) {
    const a = bodies[i];
    for (let j = i + 1; j < bodies.length; j++) {
      const b = bodies[j];
      const dx = a.x - b.x;
      const dy = a.y - b.y;
      const dz = a.z - b.z;
      const squared = dx * dx + dy * dy + dz * dz;
      const scale = dt / (squared * Math.sqrt(squared));
      const pullOnA = b.mass * scale;
      const pullOnB = a.mass * scale;
      a.vx -= dx * pullOnA;
      a.vy -= dy * pullOnA;
      a.vz -= dz * pullOnA;
      b.vx += dx * pullOnB;
      b.vy += dy * pullOnB;
      b.vz += dz * pullOnB;
    }
  }
  for (let i = 0; i < bodies.length; i++) {
    const body = bodies[i];
    body.x += dt * body.vx;
    body.y += dt * body.vy;
    body.z += dt * body.vz;
  }
}

function energy(bodies) {
  let total = 0;
  for (let i = 0; i < bodies.length; i++) {
    const a = bodies[i];
    total += 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz);
    for (let j = i + 1; j < bodies.length; j++) {
      const b = bodies[j];
      const dx = a.x - b.x;
      const dy = a.y - b.y;
      const dz = a.z - b.z;
      total -= (a.mass * b.mass) / Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
  }
  return total;
}

export function main(size, print) {
  const bodies = [
    new Body(0, 0, 0, 0, 0, 0, 1),
    new Body(4.841431, -1.16032, -0.103622, 0.00166, 0.007699, -0.000069, 0.000955),
    new Body(8.343367, 4.124799, -0.403523, -0.002767, 0.004999, 0.000023, 0.000286),
    new Body(12.89437, -15.111151, -0.223308, 0.002965, 0.002378, -0.00003, 0.000044),
    new Body(15.379697, -25.919315, 0.179259, 0.002681, 0.001628, -0.000095, 0.000052),
  ];
  print(Math.trunc(energy(bodies) * 1e12));
  for (let step = 0; step < size; step++) advance(bodies, 0.01);
  print(Math.trunc(energy(bodies) * 1e12));
}
