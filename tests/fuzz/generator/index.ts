// Well-typed programs from a seed. Loops count and recursion uses up fuel, so only a closure that comes to call itself
// can run for ever; the evaluator sets such a program aside.
import { constantCalls } from "./constant-calls.ts";
import { tangle } from "./cycles.ts";
import { expression } from "./expressions.ts";
import { grids } from "./grids.ts";
import { inlinedCalls } from "./inlined-calls.ts";
import { kernel } from "./kernels.ts";
import { lentLists } from "./lent-lists.ts";
import { literal } from "./literals.ts";
import { Random } from "./random.ts";
import { recursiveMethods } from "./recursive-methods.ts";
import { type Callable, Scope, Style } from "./scope.ts";
import { overwrites, rotations, smallValues } from "./small-values.ts";
import { braced, declaration, functionBody, show, statements } from "./statements.ts";
import { textBuilders } from "./text-builders.ts";
import { treeWalks } from "./tree-walks.ts";
import { INT, listOf, optionalOf, PARAMETER, referenceTo, resultOf, type Type, VOID } from "./types.ts";
import { heading, makeWorld, type World } from "./world.ts";

export interface Generated {
  readonly functions: string;
  readonly body: string;
}

/** Statements, or those and what they need declared, with names that start with the prefix. */
export type Shape = (scope: Scope, prefix: string) => string | Generated;

export interface Batch {
  readonly size: number;
  /** All the programs in one file. A line of input, a number from 0, chooses the one to run. */
  readonly packed: string;
  /** One program in a file of its own, with its statements at the top level or in a function. */
  alone(index: number, isTopLevel: boolean): string;
}

/** The shapes that declare functions. A batch has one of each. */
const WITH_FUNCTIONS = [recursiveMethods, constantCalls, textBuilders, treeWalks, inlinedCalls, lentLists];

/** Given a shape, each program is just that. */
export function generateBatch(seed: number, size: number, shape?: Shape): Batch {
  const random = new Random(seed);
  const world = makeWorld(random);
  const programs = Array.from({ length: size }, (_, index) => makeProgram(random, world, `p${index}`, shape));
  for (const [position, extra] of (shape ? [] : WITH_FUNCTIONS.slice(0, size - 1)).entries()) {
    const index = position + 1;
    const [{ functions, body }, added] = [programs[index], extra(random, `p${index}`)];
    programs[index] = { functions: `${functions}\n${added.functions}`, body: `${added.body}\n${body}` };
  }
  const asFunction = ({ functions, body }: Generated, name: string): string =>
    `${functions}\nfunc ${name}() returns void ${braced([body])}`;
  const arms = programs.map((_, index) => `"${index}" { p${index}() }`);
  const choice = `match read_line() ${braced([...arms, "_ {}"])}`;
  return {
    size,
    packed: indent([world.source, ...programs.map((each, index) => asFunction(each, `p${index}`)), choice].join("\n")),
    alone(index, isTopLevel) {
      const { functions, body } = programs[index];
      return indent(`${world.source}\n${isTopLevel ? `${functions}\n${body}` : asFunction(programs[index], "main")}`);
    },
  };
}

function makeProgram(random: Random, world: World, prefix: string, shape?: Shape): Generated {
  const types = [INT, ...random.several(1, 3, () => random.pickLate(world.types))];
  const style = new Style(random, types, random.pick([0, 0, 0.01, 0.05]));
  const callables = [...world.callables];
  const globals = world.globals.filter(() => random.chance(0.6));
  const scopeFor = (result?: Type): Scope =>
    new Scope({ style, callables: [...callables], result, room: 2 }, [...globals]);
  const shaped = shape?.(scopeFor(), prefix);
  if (shaped !== undefined) return typeof shaped === "string" ? { functions: "", body: shaped } : shaped;
  const functions = random.several(0, 2, (index) => {
    const [callable, source] = makeFunction(scopeFor, `${prefix}_${index}`);
    callables.push(callable, callable);
    return source;
  });
  const scope = scopeFor();
  const lines = types.map((type) => declaration(scope, type, literal(scope, type)));
  if (world.hasCycles && random.chance(0.6)) lines.push(tangle(scope));
  lines.push(...(random.chance(0.2) ? [kernel(scope)] : statements(scope, 3, 7)));
  if (random.chance(0.2)) lines.push(random.pick([smallValues, smallValues, grids, rotations, overwrites])(scope));
  // A variable that is not shown has its last use earlier, where it may be moved.
  const shown = scope.variables.filter(({ isFixed }) => !isFixed && random.chance(0.8));
  lines.push(...shown.map(({ name, type }) => show({ type, text: name, receiver: name })));
  return { functions: functions.join("\n"), body: lines.join("\n") };
}

function makeFunction(scopeFor: (result?: Type) => Scope, name: string): [Callable, string] {
  const outer = scopeFor();
  const { random } = outer;
  const isGeneric = random.chance(0.15);
  const someType = (): Type => (isGeneric ? random.pick([PARAMETER, listOf(PARAMETER), INT]) : outer.someType());
  // One with the type of some closure can also be used as a value.
  const model = isGeneric ? undefined : outer.someType();
  const like = model?.kind === "function" ? model : undefined;
  const params =
    like?.params ?? random.several(1, 3, () => (random.chance(0.35) ? referenceTo(someType()) : someType()));
  const wrap = random.pick(isGeneric ? [optionalOf] : [optionalOf, resultOf]);
  const result = like?.result ?? random.pick([VOID, INT, params[0], params[0], someType(), wrap(someType())]);
  const scope = scopeFor(result).inner();
  const callable = { name, params, result };
  if (isGeneric) {
    scope.declare(PARAMETER, { name: "given" });
    const head = heading(scope, callable).replace("(", "<T>(T given, ");
    return [{ ...callable, isGeneric, params: [PARAMETER, ...params] }, `${head} ${functionBody(scope, 1, 3)}`];
  }
  const head = heading(scope, callable);
  if (random.chance(0.75)) return [callable, `${head} ${functionBody(scope, 1, 4)}`];
  const stop = `if fuel <= 0 ${braced([result === VOID ? "return" : `return ${expression(scope, result, 1)}`])}`;
  const again = { ...callable, fuel: "fuel - 1" };
  const inner = scope.inner({ callables: [...scope.around.callables, again, again, again], room: 1 });
  inner.declare(INT, { name: "fuel", isFixed: true, isSmall: true });
  const source = `${head.replace("(", "(int fuel, ")} ${functionBody(inner, 1, 2).replace("{", `{\n${stop}`)}`;
  return [{ ...callable, fuel: random.pick(["2", "keep(2)"]) }, source];
}

function indent(source: string): string {
  let depth = 0;
  const lines = source.split("\n").flatMap((line) => {
    if (line.startsWith("}")) depth--;
    const indented = "    ".repeat(depth) + line;
    if (line.endsWith("{")) depth++;
    return line === "" ? [] : [indented];
  });
  return `${lines.join("\n")}\n`;
}
