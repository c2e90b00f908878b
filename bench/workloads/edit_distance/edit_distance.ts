import { printInt, Random, readSize } from "../../support/support";

function randomStrand(length: i32, random: Random): string {
  const letters: string[] = [];
  for (let i = 0; i < length; i++) letters.push("ACGT".charAt(random.below(4)));
  return letters.join("");
}

function distance(a: string, b: string): i32 {
  const rows = a.length;
  const columns = b.length;
  const table = new StaticArray<StaticArray<i32>>(rows + 1);
  for (let i = 0; i <= rows; i++) table[i] = new StaticArray<i32>(columns + 1);
  for (let j = 0; j <= columns; j++) table[0][j] = j;
  for (let i = 1; i <= rows; i++) {
    const above = table[i - 1];
    const row = table[i];
    const letter = a.charCodeAt(i - 1);
    row[0] = i;
    for (let j = 1; j <= columns; j++) {
      const replaced = above[j - 1] + i32(letter !== b.charCodeAt(j - 1));
      row[j] = min(min(replaced, above[j] + 1), row[j - 1] + 1);
    }
  }
  return table[rows][columns];
}

export function _start(): void {
  const size = readSize();
  const random = new Random();
  let checksum = 0;
  for (let round = 0; round < 100; round++) {
    checksum += distance(randomStrand(size, random), randomStrand(size, random));
  }
  printInt(checksum);
}
