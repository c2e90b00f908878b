import { printInt, Random, readSize } from "../../support/support";

type Matrix = StaticArray<StaticArray<i32>>;

function randomMatrix(n: i32, random: Random): Matrix {
  const rows = new StaticArray<StaticArray<i32>>(n);
  for (let i = 0; i < n; i++) {
    const row = new StaticArray<i32>(n);
    for (let j = 0; j < n; j++) row[j] = random.below(200) - 100;
    rows[i] = row;
  }
  return rows;
}

function multiply(a: Matrix, b: Matrix): Matrix {
  const n = a.length;
  const product = new StaticArray<StaticArray<i32>>(n);
  for (let i = 0; i < n; i++) {
    const left = a[i];
    const row = new StaticArray<i32>(n);
    for (let j = 0; j < n; j++) {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += left[k] * b[k][j];
      row[j] = sum;
    }
    product[i] = row;
  }
  return product;
}

export function _start(): void {
  const size = readSize();
  const random = new Random();
  let checksum: i64 = 0;
  for (let round = 0; round < 20; round++) {
    const product = multiply(randomMatrix(size, random), randomMatrix(size, random));
    for (let i = 0; i < size; i++) {
      const row = product[i];
      for (let j = 0; j < size; j++) checksum += i64(row[j]) * (i + 2 * j);
    }
  }
  printInt(checksum);
}
