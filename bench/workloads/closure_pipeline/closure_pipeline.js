import { Random } from "../../support/support.js";

const adding = (amount) => (x) => x + amount;
const scaling = (factor) => (x) => x * factor;
const compose = (first, second) => (x) => second(first(x));

export function main(size, print) {
  const random = new Random();
  const numbers = [];
  for (let i = 0; i < size; i++) numbers.push(random.below(1000));
  let checksum = 0;
  for (let round = 0; round < 500; round++) {
    const adjust = round % 2 === 0 ? compose(adding(round), scaling(3)) : compose(scaling(5), adding(round));
    checksum += numbers
      .map((x) => x * x + round)
      .filter((x) => x % 16 !== round % 16)
      .map(adjust)
      .reduce((sum, x) => sum + (x % 1000), 0);
  }
  print(checksum);
}
