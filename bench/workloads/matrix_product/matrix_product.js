import { Random } from "../../support/support.js";

function randomMatrix(n, random) {
  const rows = new Array(n);
  for (let i = 0; i < n; i++) {
    const row = new Int32Array(n);
    for (let j = 0; j < n; j++) row[j] = random.below(200) - 100;
    rows[i] = row;
  }
  return rows;
}

function multiply(a, b) {
  const n = a.length;
  const product = new Array(n);
  for (let i = 0; i < n; i++) {
    const left = a[i];
    const row = new Int32Array(n);
    for (let j = 0; j < n; j++) {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += left[k] * b[k][j];
      row[j] = sum;
    }
    product[i] = row;
  }
  return product;
}

export function main(size, print) {
  const random = new Random();
  let checksum = 0;
  for (let round = 0; round < 20; round++) {
    const product = multiply(randomMatrix(size, random), randomMatrix(size, random));
    for (let i = 0; i < size; i++) {
      const row = product[i];
      for (let j = 0; j < size; j++) checksum += row[j] * (i + 2 * j);
    }
  }
  print(checksum);
}
