import type { FunctionSymbol } from "../../../compiler/check/symbols.ts";
import type { Expression, ExpressionOf } from "../../../compiler/check/tree.ts";
import { bind } from "../../../compiler/check/types.ts";
import { evaluate, hold, placeOf, reportedAt } from "./expressions.ts";
import { callLibraryMethod } from "./library.ts";
import { type Frame, fresh, type Machine } from "./machine.ts";
import { as, list, optional, Panic, type Place, Unspecified, type Value, VOID } from "./values.ts";

type CallNode = ExpressionOf<"call" | "dispatch">;

const LIBRARY_FUNCTIONS: Readonly<Record<string, (machine: Machine, args: readonly Value[]) => Value>> = {
  keep: (_, [value]) => value,
  // A thread is joined as soon as it is made, so its work can stand for it.
  spawn: (_, [work]) => optional(work),
  read_line: ({ input }) => input,
  print: (machine, [text]) => {
    machine.output += `${text}\n`;
    return VOID;
  },
  range,
  _range_by: range,
};

function range({ data }: Machine, [from, to, step = 1n]: readonly Value[]): Value {
  const length = Math.max(0, Math.ceil((Number(to) - Number(from)) / Number(step)));
  data.spend(length);
  return list(Array.from({ length }, (_, index) => (from as bigint) + BigInt(index) * (step as bigint)));
}

function argumentsOf(frame: Frame, node: CallNode): Value[] {
  return node.args.map((arg) => evaluate(frame, arg));
}

export function call(frame: Frame, node: CallNode): Value {
  const { machine } = frame;
  const callee = node.kind === "call" ? node.callee : node.method;
  const { isStdlib } = callee.span.file;
  if (node.receiver) return (isStdlib ? callBuiltIn : callMethod)(frame, node, callee, node.receiver);
  const args = argumentsOf(frame, node);
  // The default of a method's parameter is plain code, which runs as the program's own does.
  if (isStdlib && callee.name in LIBRARY_FUNCTIONS) return LIBRARY_FUNCTIONS[callee.name](machine, args);
  const typeArgs = node.typeArgs.map((type) => frame.concrete(type));
  return machine.call(callee, bind(callee.typeParameters, typeArgs), args);
}

/** A mutating call evaluates indexes, then arguments, and only then reaches its place. */
function callBuiltIn(frame: Frame, node: CallNode, callee: FunctionSymbol, receiver: Expression): Value {
  const { machine } = frame;
  const { data, integers } = machine;
  const place = callee.mutatesSelf ? placeOf(frame, receiver) : fresh(evaluate(frame, receiver));
  const args = argumentsOf(frame, node);
  return callLibraryMethod(data.read(place), callee.name, {
    data,
    integers,
    args,
    span: node.span,
    become: (value) => data.write(place, value),
    apply: (closure, ...given) => machine.apply(closure, given),
  });
}

function callMethod(frame: Frame, node: CallNode, callee: FunctionSymbol, receiver: Expression): Value {
  const { machine } = frame;
  const { data } = machine;
  const [place, args] = callee.mutatesSelf
    ? [placeOf(frame, receiver), argumentsOf(frame, node)]
    : readOnlyOperands(frame, node, receiver);
  const { cell, steps } = reportedAt(hold(frame, receiver, place), undefined);
  const { symbol, types } = as(data.read(place), "object");
  const method = symbol?.methods.get(callee.name) ?? callee;
  return machine.call(method, types, args, { cell, steps: [...steps, { kind: "class", symbol }] });
}

/** Whether a method that only reads sees its receiver from before or after its arguments is left open. */
function readOnlyOperands(frame: Frame, node: CallNode, receiver: Expression): [Place, Value[]] {
  const { data } = frame.machine;
  const place = placeOf(frame, receiver);
  const look = (): Value | undefined => {
    try {
      return data.read(place);
    } catch (thrown) {
      if (thrown instanceof Panic && (node.args.length > 0 || receiver.kind === "deref")) throw new Unspecified();
      throw thrown;
    }
  };
  const before = look();
  const args = argumentsOf(frame, node);
  if (look() !== before) throw new Unspecified();
  return [place, args];
}
