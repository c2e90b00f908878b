function sumOfPrimes(limit) {
  const composite = new Uint8Array(limit);
  let sum = 0;
  for (let n = 2; n < limit; n++) {
    if (composite[n] !== 0) continue;
    sum += n;
    for (let multiple = 2 * n; multiple < limit; multiple += n) composite[multiple] = 1;
  }
  return sum;
}

export function main(size, print) {
  let checksum = 0;
  for (let round = 0; round < 50; round++) checksum += sumOfPrimes(size + round);
  print(checksum);
}
