import { printInt, Random, readSize } from "../../support/support";

const NAMES: StaticArray<string> = ["bolt", "washer", "hinge", "bracket", "spring", "rivet", "gasket", "pin"];

// `+=` would copy the whole text each time.
function report(lines: i32, random: Random): string {
  const parts = new StaticArray<string>(lines);
  for (let id = 0; id < lines; id++) {
    const name = NAMES[random.below(8)];
    const stock = random.below(100000);
    parts[id] = `item ${id}: ${name} x${stock}${stock < 20000 ? " (low)" : ""}\n`;
  }
  return parts.join("");
}

export function _start(): void {
  const size = readSize();
  const random = new Random();
  let checksum: i64 = 0;
  for (let round = 0; round < 200; round++) {
    const text = report(size, random);
    for (let i = 0; i < text.length; i++) checksum += text.charCodeAt(i);
  }
  printInt(checksum);
}
