// What the programs of one batch share: types, globals and methods. Sharing them shares the cost of compiling the
// library's code for each type.
import { HOOK, tie } from "./cycles.ts";
import { literal } from "./literals.ts";
import type { Random } from "./random.ts";
import { type Callable, Scope, Style, type Variable } from "./scope.ts";
import { braced, functionBody } from "./statements.ts";
import {
  BOOL,
  BYTE,
  BYTES,
  CHAR,
  FLOAT,
  functionOf,
  INT,
  KEY,
  listOf,
  mapOf,
  optionalOf,
  PARAMETER,
  referenceTo,
  resultOf,
  STRING,
  setOf,
  type Type,
  type TypeOf,
  tupleOf,
  VOID,
} from "./types.ts";

export interface World {
  readonly source: string;
  readonly types: readonly Type[];
  readonly globals: readonly Variable[];
  readonly callables: readonly Callable[];
  /** Whether its programs make cycles on purpose. */
  readonly hasCycles: boolean;
}

const PRELUDE = `import std.bench.keep
const int THREE = 3
class Key is Hashable {
int id
string note
func hash() returns int { return self.id % 2 }
func eq(Key other) returns bool { return self.id == other.id }
}
func pass<T>(T value) returns T { return value }
func thrice<T>(T item) returns list<T> { return [item, item, item] }
func show<T>(T value) returns void { print([value].to_string()) }
func exchange<T>(&T a, &T b) returns void {
auto held = *a
*a = *b
*b = held
}`;

const EXCHANGE: Callable = {
  name: "exchange",
  isGeneric: true,
  params: [referenceTo(PARAMETER), referenceTo(PARAMETER)],
  result: VOID,
};

/** Only one thread is ever ready to run, so the order is plain; but to the optimiser, anything may happen in a `join`. */
const THREADS = `import std.sync
func elsewhere(func() returns void work) returns void {
sync.spawn(work).value().join()
}`;

const ELSEWHERE: Callable = { name: "elsewhere", params: [functionOf([], VOID)], result: VOID };

class TypeMaker {
  readonly types: Type[] = [INT, STRING, listOf(INT)];
  readonly classes: TypeOf<"class">[] = [];
  readonly enums: TypeOf<"enum">[] = [];
  readonly dyn: TypeOf<"dyn">;

  constructor(
    private readonly random: Random,
    private readonly hasCycles: boolean,
  ) {
    if (hasCycles) this.types.push(HOOK);
    const fields = [{ name: "shared", type: random.pick(this.types) }];
    this.dyn = { kind: "dyn", name: "dyn<Thing>", fields, classes: this.classes };
  }

  add(): void {
    const { random } = this;
    const key = (): Type => random.pick([INT, INT, STRING, STRING, tupleOf(INT, STRING), KEY, BYTES]);
    const made = random.attempt<Type>([
      [5, () => listOf(this.part())],
      [2.5, () => mapOf(key(), this.part())],
      [0.5, () => setOf(key())],
      [2, () => random.pick([BYTES, BYTES, BYTE, listOf(BYTE)])],
      [1.5, () => random.pick([optionalOf, optionalOf, resultOf])(this.part())],
      [1, () => tupleOf(this.part(), this.part())],
      [this.classes.length < 3 ? 4 : 0, () => this.newClass()],
      [this.enums.length < 2 ? 3 : 0, () => this.newEnum()],
      [
        1.2,
        () =>
          functionOf(
            random.several(0, 1, () => this.parameter()),
            random.pick([VOID, INT, this.part()]),
          ),
      ],
      [0.5, () => referenceTo(this.part())],
      [this.classes.length > 0 && !this.types.includes(this.dyn) ? 3 : 0, () => this.dyn],
    ]);
    if (made) this.types.push(made);
  }

  parameter(): Type {
    return this.random.chance(0.3) ? referenceTo(this.part()) : this.part();
  }

  private part(): Type {
    const { random } = this;
    return random.chance(0.1) ? random.pick([FLOAT, BOOL, CHAR, BYTE]) : random.pick(this.types);
  }

  private newClass(): Type {
    const { random } = this;
    const type: TypeOf<"class"> = { kind: "class", name: `C${this.classes.length}`, fields: [...this.dyn.fields] };
    const parts = random.several(1, 2, () => this.part());
    // A class that holds itself, or has many fields, is kept in a box.
    if (random.chance(0.35)) parts.push(random.pick([optionalOf, optionalOf, listOf])(type));
    else if (random.chance(0.15)) parts.push(...Array.from({ length: 12 }, () => BOOL));
    if (this.hasCycles) parts.push(random.pick([HOOK, optionalOf(referenceTo(type))]));
    type.fields.push(...parts.map((part, index) => ({ name: `f${index}`, type: part })));
    // A class made later could hold a `dyn`, and then no literal of it would end.
    if (!this.types.includes(this.dyn)) this.classes.push(type);
    return this.classes.includes(type) ? type : listOf(this.dyn);
  }

  private newEnum(): Type {
    const { random } = this;
    const type: TypeOf<"enum"> = { kind: "enum", name: `E${this.enums.length}`, variants: [] };
    const recursion = random.pick([0, 0.5, 0.5]);
    const payload = (index: number): Type[] =>
      index === 0
        ? random.several(0, random.between(0, 1), () => this.part())
        : random.several(index === 1 ? 1 : 0, 3, () => (random.chance(recursion) ? type : this.part()));
    type.variants.push(
      ...random.several(2, 4, (index) => ({ name: `${type.name}V${index}`, payload: payload(index) })),
    );
    this.enums.push(type);
    return type;
  }
}

function enumSource({ name, variants }: TypeOf<"enum">): string {
  const lines = variants.map(({ name, payload }) =>
    payload.length === 0 ? name : `${name}(${payload.map((part) => part.name).join(", ")})`,
  );
  return `enum ${name} ${braced(lines)}`;
}

function makerSource({ name, fields }: TypeOf<"class">): string {
  const params = fields.map((field) => `${field.type.name} ${field.name}`).join(", ");
  const lines = [`auto made = ${name}.new()`, ...fields.map((field) => `made.${field.name} = ${field.name}`)];
  return `func make_${name}(${params}) returns ${name} ${braced([...lines, "return made"])}`;
}

export function heading(scope: Scope, { name, params, result }: Callable): string {
  const declared = params.map((param) => `${param.name} ${scope.declare(param)}`);
  return `func ${name}(${declared.join(", ")}) returns ${result.name}`;
}

export function makeWorld(random: Random): World {
  const hasCycles = random.chance(0.3);
  const maker = new TypeMaker(random, hasCycles);
  for (let count = random.between(3, 8); count > 0; count--) maker.add();
  const { types, classes, enums, dyn } = maker;
  const hasThreads = random.chance(0.15);
  const helpers = hasThreads ? [EXCHANGE, ELSEWHERE, ELSEWHERE] : [EXCHANGE];
  const style = new Style(random, types, 0);
  const globals: Variable[] = [{ name: "THREE", type: INT, isFixed: true }];
  const scopeFor = (callables: readonly Callable[], result?: Type): Scope =>
    new Scope({ style, callables, result, room: 1 }, [...globals]);
  const declarations = random.several(2, 4, (index) => {
    const type = random.pickLate(types);
    const value = literal(scopeFor([]), type);
    globals.push({ name: `g${index}`, type });
    return `${type.name} g${index} = ${value}`;
  });
  const methods = random.several(2, 3, (index): Callable => {
    const params = random.several(0, 2, () => maker.parameter());
    const result = random.pick([VOID, INT, random.pick(types)]);
    return { name: `m${index}`, params, result, receivers: types.includes(dyn) ? [...classes, dyn] : classes };
  });
  const fieldLines = ({ fields }: TypeOf<"class" | "dyn">): string[] =>
    fields.map(({ name, type }) => `${type.name} ${name}`);
  const classSources = classes.map((type) => {
    const bodies = methods.map((method, index) => {
      const scope = scopeFor([...helpers, ...methods.slice(0, index)], method.result);
      const head = heading(scope, method);
      scope.declare(type, { name: "self" });
      const handler = hasCycles && random.chance(0.4) ? tie(scope) : "";
      return `${head} ${functionBody(scope, 1, 3).replace("{", () => `{\n${handler}`)}`;
    });
    return `class ${type.name} is Thing ${braced([...fieldLines(type), ...bodies])}`;
  });
  const source = [
    PRELUDE,
    hasThreads ? THREADS : "",
    `interface Thing ${braced([...fieldLines(dyn), ...methods.map((method) => heading(scopeFor([]), method))])}`,
    ...enums.map(enumSource),
    ...declarations,
    ...classSources,
    ...[KEY as TypeOf<"class">, ...classes].map(makerSource),
  ];
  return {
    source: source.join("\n"),
    types,
    globals,
    hasCycles,
    callables: [...helpers, ...(classes.length > 0 ? methods : [])],
  };
}
