// The constants of SHA-2, Keccak and MD5, from their definitions in FIPS 180-4, FIPS 202 and RFC 1321.
import { span, table } from "./format.mjs";

/** The first 64 bits of the fraction of a root. */
function rootFraction(value, degree) {
  const scaled = BigInt(value) << (64n * degree);
  let root = 0n;
  for (let bit = 1n << 72n; bit > 0n; bit >>= 1n) {
    if ((root | bit) ** degree <= scaled) root |= bit;
  }
  return BigInt.asUintN(64, root);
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
  const primes = span(2, 409).filter((n) => span(2, n - 1).every((divisor) => n % divisor !== 0));
  const squareRoots = primes.slice(0, 8).map((prime) => rootFraction(prime, 2n));
  const cubeRoots = primes.map((prime) => rootFraction(prime, 3n));
  const highHalves = (words) => words.map((word) => word >> 32n);
  const sines = span(1, 64).map((angle) => BigInt(Math.floor(Math.abs(Math.sin(angle)) * 2 ** 32)));
  return `${table("SHA256_START", highHalves(squareRoots))}

${table("SHA256_ROUNDS", highHalves(cubeRoots.slice(0, 64)))}

${table("SHA512_START", squareRoots)}

${table("SHA512_ROUNDS", cubeRoots)}

${table("MD5_ROUNDS", sines)}

${table("KECCAK_ROUNDS", keccakRoundConstants())}
`;
}
