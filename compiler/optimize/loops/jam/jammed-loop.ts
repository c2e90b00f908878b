// The rewriting for unroll-and-jam: one loop that does the work of the inner loop for several outer iterations.
import type { Builder } from "../../../ir/builder.ts";
import { Cloner } from "../../../ir/clone.ts";
import type { Instruction, InstructionOf, Value } from "../../../ir/ir.ts";
import { i64, resolved, typesOf } from "../../../ir/values.ts";
import { expandChecked } from "../../expand/checks.ts";
import { affineOf } from "../affine.ts";
import type { Nest } from "./nest.ts";

const MAX_STRIDE = 1 << 10;

/** Gives the values of the inner loop for each copy, as far as it got. Calls `giveUp` if it cannot start. */
export function emitJammedLoop(code: Builder, nest: Nest, count: number, giveUp: () => never): Value[][] {
  const { counter, approach, inner, varying } = nest;
  const copies = Array.from({ length: count }, (_, index) =>
    new Cloner().bind([counter.value], [code.primitive("i64.add", counter.value, i64(index))]),
  );
  // The first copy is this iteration, which has come that way itself. Each other starts with the outer loop's test.
  for (const copy of copies.slice(1)) for (const each of approach) emitGuarded(code, nest, each, copy, giveUp);

  const [shared, own] = [false, true].map((varies) => inner.values.filter((value) => varying.has(value) === varies));
  const packed = (source: (value: Value) => Value): Value[] => [
    ...shared.map((value) => copies[0].value(source(value))),
    ...copies.flatMap((copy) => own.map((value) => copy.value(source(value)))),
  ];
  const unpack = (state: readonly Value[]): void => {
    for (const [index, copy] of copies.entries())
      copy.bind(shared, state).bind(own, state.slice(shared.length + index * own.length));
  };
  const { body } = inner.instruction;
  const first = packed((value) => inner.firstValueOf(value));
  const reached = code.block(typesOf(first), (stopped) =>
    code.loop(first, (state) => {
      unpack(state);
      for (const each of body.slice(0, -1)) emitForAll(code, nest, each, copies, () => code.jump(stopped, state));
      return packed((value) => body[body.length - 1].args[inner.values.indexOf(value)]);
    }),
  );
  unpack(reached);
  return copies.map((copy) => inner.values.map((value) => copy.value(value)));
}

function emitForAll(code: Builder, nest: Nest, each: Instruction, copies: Cloner[], stop: () => never): void {
  const { counter, varying } = nest;
  const [first] = copies;
  const [a, b] = each.args;
  const stride = each.op === "load" && !varying.has(a) ? strideOf(each, nest) : undefined;
  if (!each.args.some((arg) => varying.has(arg))) {
    emitGuarded(code, nest, each, first, stop);
    for (const copy of copies) copy.bind(each.results, each.results.map(first.value, first));
  } else if (each.op === "index" && a === counter.value && !varying.has(b) && each.results.length === 0) {
    emitGuarded(code, nest, each, copies[copies.length - 1], stop);
  } else if (each.op === "load" && stride !== undefined) {
    for (const [index, copy] of copies.entries()) {
      const access = { ...each.access, offset: each.access.offset + index * stride };
      copy.bind(each.results, [code.load(access, each.args.map(first.value, first))]);
    }
  } else for (const copy of copies) emitGuarded(code, nest, each, copy, stop);
}

/** How far apart the copies' addresses are, if they can share one. */
function strideOf({ args: [, address] }: InstructionOf<"load">, { counter, varying }: Nest): number | undefined {
  const { terms } = affineOf(address, (value) => !varying.has(value));
  const stride = terms.get(counter.value) ?? 0;
  const isFixed = [...terms.keys()].every((term) => term === counter.value || !varying.has(term));
  return isFixed && stride > 0 && stride <= MAX_STRIDE ? stride : undefined;
}

/** Where the original would panic, or go another way, the copy stops. */
function emitGuarded(code: Builder, { entered }: Nest, each: Instruction, copy: Cloner, stop: () => never): void {
  const args = each.args.map((arg) => copy.value(resolved(arg)));
  if (each.op === "when") code.when(entered.has(each) ? code.not(args[0]) : args[0], stop);
  else if (each.op === "index") {
    code.when(code.primitive("i64.ge_u", args[0], args[1]), stop);
    copy.bind(each.results, args);
  } else if (each.op === "checked") copy.bind(each.results, [expandChecked(code, { ...each, args }, stop)]);
  else code.append(copy.instruction(each));
}
