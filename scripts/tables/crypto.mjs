// The constants of SHA-256 and Keccak, from their definitions in FIPS 180-4 and FIPS 202.
import { span, table } from "./format.mjs";

/** The first 32 bits of the fraction of a root. */
function rootFraction(value, degree) {
  const scaled = BigInt(value) << (32n * degree);
  let root = 0n;
  for (let bit = 1n << 40n; bit > 0n; bit >>= 1n) {
    if ((root | bit) ** degree <= scaled) root |= bit;
  }
  return BigInt.asUintN(32, root);
}

function keccakRoundConstants() {
  let register = 1;
  return span(0, 23).map(() => {
    let word = 0n;
    for (const place of span(0, 6)) {
      word |= BigInt(register & 1) << BigInt(2 ** place - 1);
      register = (register << 1) ^ (register & 0x80 ? 0x171 : 0);
    }
    return word;
  });
}

export function cryptoTables() {
  const primes = span(2, 311).filter((n) => span(2, n - 1).every((divisor) => n % divisor !== 0));
  const squareRoots = primes.slice(0, 8).map((prime) => rootFraction(prime, 2n));
  const cubeRoots = primes.map((prime) => rootFraction(prime, 3n));
  return `${table("SHA256_START", squareRoots)}

${table("SHA256_ROUNDS", cubeRoots)}

${table("KECCAK_ROUNDS", keccakRoundConstants())}
`;
}
