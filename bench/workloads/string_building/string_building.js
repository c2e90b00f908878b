import { Random } from "../../support/support.js";

const NAMES = ["bolt", "washer", "hinge", "bracket", "spring", "rivet", "gasket", "pin"];

function report(lines, random) {
  let text = "";
  for (let id = 0; id < lines; id++) {
    const name = NAMES[random.below(8)];
    const stock = random.below(100000);
    text += `item ${id}: ${name} x${stock}`;
    if (stock < 20000) text += " (low)";
    text += "\n";
  }
  return text;
}

export function main(size, print) {
  const random = new Random();
  let checksum = 0;
  for (let round = 0; round < 200; round++) {
    const text = report(size, random);
    for (let i = 0; i < text.length; i++) checksum += text.charCodeAt(i);
  }
  print(checksum);
}
