interface Vector {
  readonly x: number;
  readonly y: number;
  readonly z: number;
}

/** What the class of that name in tracer.mux is to JavaScript. */
export interface Sphere {
  readonly centre: Vector;
  readonly radius: number;
  readonly colour: Vector;
}

const RING = 11;

/** A large sphere in a ring of small ones, turned by `angle`. */
export function sceneAt(angle: number): Sphere[] {
  const ring = Array.from({ length: RING }, (_, index): Sphere => {
    const hue = (2 * Math.PI * index) / RING;
    const [x, y, z] = [0, 2.1, 4.2].map((shift) => (0.55 + 0.45 * Math.cos(hue + shift)) ** 2);
    const centre = { x: 2.7 * Math.cos(hue + angle), y: 0.5, z: 2.7 * Math.sin(hue + angle) };
    return { centre, radius: 0.5, colour: { x, y, z } };
  });
  return [{ centre: { x: 0, y: 1.35, z: 0 }, radius: 1.35, colour: { x: 0.16, y: 0.1, z: 0.6 } }, ...ring];
}
