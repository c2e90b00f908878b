import { printInt, readSize } from "../../support/support";

function entry(i: i32, j: i32): f64 {
  return 1.0 / f64((((i + j) * (i + j + 1)) >> 1) + i + 1);
}

function times(v: StaticArray<f64>): StaticArray<f64> {
  const n = v.length;
  const product = new StaticArray<f64>(n);
  for (let i = 0; i < n; i++) {
    let sum: f64 = 0;
    for (let j = 0; j < n; j++) sum += entry(i, j) * v[j];
    product[i] = sum;
  }
  return product;
}

function timesTransposed(v: StaticArray<f64>): StaticArray<f64> {
  const n = v.length;
  const product = new StaticArray<f64>(n);
  for (let i = 0; i < n; i++) {
    let sum: f64 = 0;
    for (let j = 0; j < n; j++) sum += entry(j, i) * v[j];
    product[i] = sum;
  }
  return product;
}

export function _start(): void {
  const size = readSize();
  let u = new StaticArray<f64>(size).fill(1);
  let v = u;
  for (let round = 0; round < 10; round++) {
    v = timesTransposed(times(u));
    u = timesTransposed(times(v));
  }
  let uv: f64 = 0;
  let vv: f64 = 0;
  for (let i = 0; i < size; i++) {
    uv += u[i] * v[i];
    vv += v[i] * v[i];
  }
  printInt(i64(Math.sqrt(uv / vv) * 1e12));
}
