// Engines allow a function 1,000 parameters and as many results. Any more travel in globals.
//
// Invariant: the other side loads them before anything else runs, so neither recursion nor another thread can overwrite
// them.
//
//   call wide %a0, …, %a999, %last   →   store [spilled.0.i64+0] %last; call wide %a0, …, %a999

import { type Body, type IrModule, instruction, type Value } from "../ir/ir.ts";
import { type Access, scalarOf } from "../ir/memory.ts";
import { append, rewriteBody } from "../ir/walk.ts";

const MAX_VALUES = 1000;

export function spillWideCalls(module: IrModule): boolean {
  const { functions } = module;
  if (functions.every(({ params, exit }) => Math.max(params.length, exit.values.length) <= MAX_VALUES)) return false;
  const globals = new Map<string, Access>();
  const globalFor = ({ type }: Value, position: number): Access => {
    const name = `spilled.${position}.${scalarOf(type)}`;
    const region = { name, kind: "global", volatile: true } as const;
    const access = globals.get(name) ?? { region, type: scalarOf(type), offset: 0, bytes: 0 };
    globals.set(name, access);
    return access;
  };
  // Each takes the excess off its list. An indirect call's last argument is the table index, and stays.
  const send = (values: Value[], kept = 0): Body =>
    values
      .splice(MAX_VALUES, values.length - MAX_VALUES - kept)
      .map((value, position) => instruction({ op: "store", access: globalFor(value, position) }, [value]));
  const receive = (values: Value[]): Body =>
    values
      .splice(MAX_VALUES)
      .map((value, position) => instruction({ op: "load", access: globalFor(value, position) }, [], [value]));

  for (const fn of functions) {
    fn.exit.values.splice(MAX_VALUES);
    const body = rewriteBody(fn.body, (each, out) => {
      const isCall = each.op === "call" || each.op === "callIndirect";
      const isReturn = each.op === "br" && each.label === fn.exit;
      if (isCall || isReturn) append(out, send(each.args, Number(each.op === "callIndirect")));
      out.push(each);
      if (isCall) append(out, receive(each.results));
    });
    fn.body = [...receive(fn.params), ...body];
  }
  return true;
}
