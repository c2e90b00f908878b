// Loops of the kind whose checks the optimiser proves, hoists or versions away, with bounds on either side of safe.
import { COMPARISONS } from "./expressions.ts";
import { limitLiteral } from "./literals.ts";
import { placeOf } from "./places.ts";
import type { Scope } from "./scope.ts";
import { braced, statement } from "./statements.ts";
import { BYTES, FLOAT, INT, listOf, STRING, type Type } from "./types.ts";

const ROW = listOf(INT);
const GRID = listOf(ROW);

class Kernel {
  readonly lines: string[] = [];
  readonly results: string[];
  private readonly size: string;
  private readonly total: string;
  private readonly offset: string;
  private readonly rows: string[];
  private readonly flat: string;
  private readonly grid: string;
  private readonly text: string;
  private readonly buffers: string[];
  private readonly risk: number;

  constructor(private readonly scope: Scope) {
    const { random } = scope;
    this.risk = random.pick([0, 0.03, 0.12]);
    const hidden = (text: string | number): string => (random.chance(0.75) ? `keep(${text})` : `(${text})`);
    this.size = this.declare(INT, hidden(random.between(2, 5)), true);
    this.offset = this.declare(INT, hidden(this.unless(random.pick(["0", "0", "-1"]), "1", limitLiteral(scope))), true);
    this.total = this.declare(INT, hidden(this.unless("1", "9223372036854775790", limitLiteral(scope))));
    const row = (): string => random.pick([`range(1, ${this.size} + 1)`, `[7].repeat(${this.size})`]);
    this.rows = [this.declare(ROW, row())];
    this.rows.push(this.declare(ROW, random.chance(0.5) ? this.rows[0] : row()));
    this.flat = this.declare(ROW, `range(0, ${this.size} * ${this.size})`);
    this.grid = this.declare(GRID, `[${random.pick([row(), this.rows[0]])}].repeat(${this.size})`);
    this.text = this.declare(STRING, `${random.pick(['"abcdef"', '"aébcdé"'])}[:${this.size}]`);
    this.buffers = [this.declare(BYTES, String.raw`b"\x01\xffb\x80\0e"[:${this.size}]`)];
    this.buffers.push(this.declare(BYTES, this.buffers[0]));
    this.results = [this.total, ...this.rows, ...this.buffers, this.flat, this.grid];
    if (random.chance(this.risk * 3)) this.lines.push(`${this.grid}[-1].pop_back()`);
  }

  loop(scope: Scope, counters: readonly string[]): string {
    const { random } = scope;
    const inner = scope.inner({ isInLoop: false });
    const counter = inner.declare(INT, { isFixed: true });
    const body = (...own: string[]): string[] => {
      const all = [...counters, ...own];
      const lines = random.several(all.length > 1 ? 1 : 0, 2, () => this.step(inner, all));
      lines.splice(
        random.between(0, lines.length),
        0,
        all.length < 3 && random.chance(0.45) ? this.loop(inner, all) : this.step(inner, all),
      );
      return lines;
    };
    const from = this.unless(random.pick(["0", "0", "0", "1", "keep(0)", "-1", ...counters]), `-${this.size}`, "-7");
    const length = random.pick([this.size, this.size, `${this.rows[0]}.size().min(6)`, `${this.size} - 1`]);
    const to = this.unless(random.pick([length, length, ...counters]), `${this.size} + 1`);
    const fewPasses = this.unless(random.pick(["0, 2", "0, 2", "-1, 2", "1, 2", "1, 1"]), "0, 4");
    const stride = random.pick(["1", "1", "2", "keep(1)", "keep(2)"]);
    const counted = (first: string, test: string, advance: string): string => {
      const lines = body(counter);
      lines.splice(this.unless(lines.length, 0), 0, advance);
      return braced([`int ${counter} = ${first}`, `while ${test} ${braced(lines)}`]);
    };
    const meeting = (): string => {
      const other = inner.declare(INT, { isFixed: true });
      const test = `${counter} ${random.pick(["<", "<="])} ${other}`;
      const moves = `if ${this.test([counter, other])} { ${counter}++ } else { ${other} -= ${stride} }`;
      const loop = `while ${test} ${braced([...body(counter, other), moves])}`;
      return braced([`int ${counter} = ${from}`, `int ${other} = ${to} - 1`, loop]);
    };
    const made = random.attempt([
      [5, () => `for ${counter} in range(${from}, ${to}) ${braced(body(counter))}`],
      [2, () => counted(from, `${counter} ${this.unless("<", "<=")} ${to}`, `${counter} += ${stride}`)],
      [2, () => counted(`${to} - 1`, `${counter} ${random.pick([">", ">="])} ${from}`, `${counter} -= ${stride}`)],
      [2, () => `for ${counter} in range(${to} - 1, ${from} - 1, -${random.pick([1, 1, 2])}) ${braced(body(counter))}`],
      [1, meeting],
      [counters.length > 0 ? 3 : 0, () => `for ${counter} in range(${fewPasses}) ${braced(body(counter))}`],
    ]);
    return made ?? "";
  }

  private declare(type: Type, value: string, isFixed = false): string {
    const name = this.scope.declare(type, { isFixed });
    this.lines.push(`auto ${name} = ${value}`);
    return name;
  }

  /** The safe choice, unless this is the moment for a risky one. */
  private unless<T>(safe: T, ...risky: T[]): T {
    return this.scope.random.chance(this.risk) ? this.scope.random.pick(risky) : safe;
  }

  private index(counters: readonly string[]): string {
    const { random } = this.scope;
    const [i, j] = [random.pickLate(counters), random.pick(counters)];
    const safe = [i, i, i, i, j, "0", "-1", `${i} - 1`, `${i} + ${this.offset}`, `${i} / 2`, `${i} - ${j}`];
    safe.push(`${this.size} - 1 - ${i}.abs()`, `(${i} + 1) % ${this.size}`, `(${i} + ${j}) / 2`, `${i}.bit_and(1)`);
    const risky = [
      `${i} + 1`,
      `2 * ${i}`,
      `${i} + ${j}`,
      `${i} * ${j}`,
      `${this.size} - ${i}`,
      `${this.size} - 1 - ${i}`,
    ];
    return this.unless(random.pick(safe), ...risky, this.total, `${i} * ${this.offset}`);
  }

  private element(counters: readonly string[]): string {
    const { random } = this.scope;
    const at = (): string => `[${this.index(counters)}]`;
    const made = random.attempt([
      [4, () => random.pick(this.rows) + at()],
      [4, () => this.grid + at() + at()],
      [2, () => `${this.flat}[${random.pick(counters)} * ${this.size} + ${random.pickLate(counters)}]`],
      [1, () => `${placeOf(this.scope, ROW, "write", 0)?.receiver}[${random.pick(counters)} % 2]`],
    ]);
    return made ?? "";
  }

  private byte(counters: readonly string[]): string {
    return `${this.scope.random.pick(this.buffers)}[${this.index(counters)}]`;
  }

  private byteStep(counters: readonly string[]): string {
    const { random } = this.scope;
    const byte = (): string => this.byte(counters);
    const buffer = (): string => random.pick(this.buffers);
    const made = random.attempt([
      [4, () => `${byte()} = ${byte()}.${random.pick(["wrapping_add", "saturating_mul", "bit_xor"])}(${byte()})`],
      [3, () => `${this.total} += ${byte()}.to_int()`],
      // These go through raw memory, which must keep its order with the items.
      [2, () => `${this.total} += ${buffer()}.read_uint_be(${this.index(counters)}, 2).value_or(1)`],
      [1, () => `${this.total} += ${buffer()}.find(255).value_or(7) + (${buffer()} < ${buffer()}).to_int()`],
      [1, () => `${buffer()}.${random.pick([`copy_within(${this.index(counters)}, 0, 2)`, `fill(${byte()})`])}`],
      [1, () => `${buffer()} = ${buffer()}`],
    ]);
    return made ?? "";
  }

  private value(counters: readonly string[], depth = 1): string {
    const { scope } = this;
    const { random } = scope;
    const operand = (): string => this.value(counters, depth - 1);
    const factor = (): string => this.unless(random.pick(["3", "-2", this.offset]), limitLiteral(this.scope));
    const made = random.attempt([
      [5, () => this.element(counters)],
      [3, () => random.pick([...counters, this.size, "1", "2"])],
      [depth > 0 ? 4 : 0, () => `(${operand()} ${random.pick(["+", "-", "+", "*"])} ${operand()})`],
      [2, () => `(${random.pick(counters)} ${random.pick(["*", "+", "-"])} ${factor()})`],
      [2, () => `((${this.index(counters)}) ${random.pick(["/", "%"])} ${random.pick(["2", "3", "-2", this.size])})`],
      [scope.weight("characters", 0.5), () => `${this.text}[${this.index(counters)}].code()`],
      [0.5, () => `(${this.size} / ${this.unless(this.size, ...counters, this.offset)})`],
    ]);
    return made ?? "";
  }

  /** Many items that are alike but for their numbers. */
  private longLiteral(counters: readonly string[]): string {
    const { random } = this.scope;
    const models = random.several(1, 3, () => this.value(counters));
    const varied = (digit: string): string => (random.chance(0.3) ? this.unless("1", "3") : digit);
    return `[${random.several(64, 66, () => random.pick(models).replace(/\b\d\b/g, varied)).join(", ")}]`;
  }

  private test(counters: readonly string[]): string {
    const { random } = this.scope;
    const right = random.pick([this.size, "0", "1", "2", "-1", this.index(counters), this.value(counters, 0)]);
    return `${this.index(counters)} ${random.pick(COMPARISONS)} ${right}`;
  }

  private step(scope: Scope, counters: readonly string[]): string {
    const { random } = scope;
    const row = (): string => random.pick([...this.rows, `${this.grid}[${this.index(counters)}]`]);
    const made = random.attempt([
      [6, () => `${this.element(counters)} ${random.pick(["=", "=", "+=", "-="])} ${this.value(counters)}`],
      [4, () => `${this.total} ${random.pick(["+=", "+=", "-="])} ${this.value(counters)}`],
      [3, () => `if ${this.test(counters)} ${braced([random.chance(0.2) ? "break" : this.step(scope, counters)])}`],
      [0.1, () => `show(${this.longLiteral(counters)})`],
      [scope.weight("bytes in a kernel", 3), () => this.byteStep(counters)],
      [scope.weight("share a row", 1), () => `${row()} = ${row()}`],
      [scope.weight("grow a row", 0.5), () => `${row()}.${this.unless("push_back(1)", "pop()", "clear()")}`],
      [scope.weight("swap items", 0.5), () => `${row()}.swap(${this.index(counters)}, ${this.index(counters)})`],
      [scope.weight("exchange", 0.5), () => `exchange(&${this.element(counters)}, &${this.element(counters)})`],
      [scope.weight("anything in a kernel", 0.7), () => statement(scope.inner({ room: 0 }))],
    ]);
    return made ?? "";
  }
}

/** Element-wise loops, which may be vectorised, over lists that may be one and the same. */
function floatKernel(scope: Scope): string {
  const { random } = scope;
  const [size, shift, scale, i] = [0, 1, 2, 3].map(() => scope.around.style.freshName());
  const [a, b, grid] = [listOf(FLOAT), listOf(FLOAT), listOf(listOf(FLOAT))].map((type) => scope.declare(type));
  const element = (): string => {
    const row = random.pick([a, a, b, `${grid}[0]`, `${grid}[${shift}]`]);
    const index = random.pick([i, i, i, i, `${i} + 1`, `${i} - 1`, `${i} + ${shift}`, `${i} + 2`, shift, shift, shift]);
    return `${row}[${index}]`;
  };
  const operand = (): string => (random.chance(0.7) ? element() : random.pick([scale, "0.5", `(-${element()})`]));
  const operator = (): string => random.pick(["+", "-", "*", "/"]);
  const step = (): string => `${element()} ${random.pick(["=", "=", "+="])} ${operand()} ${operator()} ${operand()}`;
  const range = `range(${random.pick(["0", "1", "1", shift])}, ${size} - ${random.pick([2, 2, 2, 3, 1])})`;
  return braced([
    `auto ${size} = keep(${random.between(3, 9)})`,
    `auto ${shift} = keep(${random.between(0, 1)})`,
    `auto ${scale} = keep(1.5)`,
    `auto ${a} = range(1, ${size} + 1).map(func(int n) returns float { return n.to_float() })`,
    `auto ${b} = ${random.pick([a, `${a}.reversed()`])}`,
    `auto ${grid} = [${a}, ${b}]`,
    `for ${i} in ${range} ${braced(random.several(1, 2, step))}`,
    `show([${a}, ${b}] + ${grid})`,
  ]);
}

export function kernel(outer: Scope): string {
  const scope = outer.inner();
  if (scope.random.chance(0.2)) return floatKernel(scope);
  const made = new Kernel(scope);
  const loops = scope.random.several(1, 2, () => made.loop(scope, []));
  const shown = made.results.filter(() => scope.random.chance(0.85));
  return braced([...made.lines, ...loops, ...shown.map((name) => `show(${name})`)]);
}
