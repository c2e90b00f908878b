// Seeded test data, and the median, for the benchmarks that are one script.
let state = 1;

export function below(limit) {
  state = (state * 48271) % 2147483647;
  return state % limit;
}

export const WORDS = [
  "amber",
  "brook",
  "cedar",
  "delta",
  "ember",
  "fjord",
  "café",
  "harbour",
  "island",
  "juniper",
  "kiln",
];
export const several = (count, make) => Array.from({ length: count }, make);
export const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];
