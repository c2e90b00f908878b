import { printInt, readSize } from "../../support/support";

function sumOfPrimes(limit: i32): i64 {
  const composite = new StaticArray<u8>(limit);
  let sum: i64 = 0;
  for (let n = 2; n < limit; n++) {
    if (composite[n] !== 0) continue;
    sum += n;
    for (let multiple = 2 * n; multiple < limit; multiple += n) composite[multiple] = 1;
  }
  return sum;
}

export function _start(): void {
  const size = readSize();
  let checksum: i64 = 0;
  for (let round = 0; round < 50; round++) checksum += sumOfPrimes(size + round);
  printInt(checksum);
}
