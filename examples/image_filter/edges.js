// edges.mux, in JavaScript.

const ALPHA = 3;

export function edges(pixels, width) {
  const output = new Uint8Array(pixels);
  const row = width * 4;
  for (let at = row + 4; at < pixels.length - row - 4; at++) {
    const up = at - row;
    const down = at + row;
    const falling = pixels[down + 4] - pixels[up - 4];
    const rising = pixels[up + 4] - pixels[down - 4];
    const dx = falling + rising + 2 * (pixels[at + 4] - pixels[at - 4]);
    const dy = falling - rising + 2 * (pixels[down] - pixels[up]);
    if (at % 4 !== ALPHA) {
      output[at] = Math.min(Math.abs(dx) + Math.abs(dy), 255);
    }
  }
  return output;
}
