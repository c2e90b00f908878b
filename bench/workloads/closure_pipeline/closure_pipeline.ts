import { printInt, Random, readSize } from "../../support/support";

// AssemblyScript's functions cannot capture, so lambdas read globals and composed closures are objects.
abstract class Stage {
  abstract apply(x: i32): i32;
}

class Adding extends Stage {
  constructor(readonly amount: i32) {
    super();
  }

  apply(x: i32): i32 {
    return x + this.amount;
  }
}

class Scaling extends Stage {
  constructor(readonly factor: i32) {
    super();
  }

  apply(x: i32): i32 {
    return x * this.factor;
  }
}

class Composed extends Stage {
  constructor(
    readonly first: Stage,
    readonly second: Stage,
  ) {
    super();
  }

  apply(x: i32): i32 {
    return this.second.apply(this.first.apply(x));
  }
}

let round = 0;
let adjust: Stage | null = null;

export function _start(): void {
  const size = readSize();
  const random = new Random();
  const numbers = new Int32Array(size);
  for (let i = 0; i < size; i++) numbers[i] = random.below(1000);
  let checksum: i64 = 0;
  for (round = 0; round < 500; round++) {
    adjust =
      round % 2 === 0
        ? new Composed(new Adding(round), new Scaling(3))
        : new Composed(new Scaling(5), new Adding(round));
    checksum += numbers
      .map((x: i32): i32 => x * x + round)
      .filter((x: i32): bool => x % 16 !== round % 16)
      .map((x: i32): i32 => (adjust as Stage).apply(x))
      .reduce((sum: i32, x: i32): i32 => sum + (x % 1000), 0);
  }
  printInt(checksum);
}
