// edges.mux, in JavaScript.

function smoothed(pixels, at, step) {
  return pixels[at - step] + 2 * pixels[at] + pixels[at + step];
}

function slope(pixels, at, along, across) {
  return Math.abs(smoothed(pixels, at + along, across) - smoothed(pixels, at - along, across));
}

export function edges(pixels, width, height) {
  const output = new Uint8Array(pixels);
  const row = width * 4;
  for (let y = 1; y < height - 1; y++) {
    for (let x = 1; x < width - 1; x++) {
      for (let channel = 0; channel < 3; channel++) {
        const at = y * row + x * 4 + channel;
        const strength = slope(pixels, at, 4, row) + slope(pixels, at, row, 4);
        output[at] = Math.min(strength, 255);
      }
    }
  }
  return output;
}
