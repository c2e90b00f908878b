import { runSteps, type Walk } from "../support/recursion.ts";
import type { Body, Instruction, IrFunction, IrModule, Label, Value } from "./ir.ts";
import { scalarOf } from "./memory.ts";
import type { OperandType } from "./opcode-info.ts";
import { OPCODES, type Opcode } from "./opcodes.ts";
import { printFunction } from "./print.ts";
import { isConstant } from "./values.ts";
import { bodiesOf, isTerminator } from "./walk.ts";

/** Throws unless every value is defined once and used in scope, every body is closed, and every jump and call fits. */
export function verifyModule(module: IrModule, stage: string): void {
  for (const fn of module.functions) {
    const verifier = new Verifier(fn);
    if (!fn.host) runSteps(verifier.body(fn.body, fn.params));
    const { fault } = verifier;
    if (fault) throw new Error(`invalid IR after ${stage}: ${fault}\n${printFunction(fn)}`);
  }
}

function fits(actual: readonly Value[], wanted: readonly { readonly type: Value["type"] }[]): boolean {
  return (
    actual.length === wanted.length &&
    actual.every((value, index) => scalarOf(value.type) === scalarOf(wanted[index].type))
  );
}

function fitsOpcode(opcode: Opcode, args: readonly Value[], results: readonly Value[]): boolean {
  const { operands, result } = OPCODES[opcode];
  if (args.length !== operands.length) return false;
  const typed = (type: OperandType): Pick<Value, "type"> => (type === "any" ? args[0] : { type });
  return fits(args, operands.map(typed)) && fits(results, result ? [typed(result)] : []);
}

class Verifier {
  /** The first that was found. */
  fault: string | undefined;
  private readonly defined = new Set<Value>();
  private readonly visible = new Set<Value>();
  private readonly labels: Set<Label>;

  constructor(fn: IrFunction) {
    this.labels = new Set([fn.exit]);
  }

  *body(body: Body, given: readonly Value[]): Walk {
    const scope: Value[] = [];
    this.fault ??= body.length === 0 ? "an empty body" : this.define(given, scope);
    for (const [index, each] of body.entries()) {
      if (isTerminator(each) !== (index === body.length - 1)) this.fault ??= `${each.op} at the wrong end of a body`;
      this.fault ??= this.operands(each);
      if (this.fault) return;
      const label = each.op === "block" || each.op === "loop" ? each.label : undefined;
      if (label) this.labels.add(label);
      for (const inner of bodiesOf(each)) yield this.body(inner, each.op === "loop" ? each.label.values : []);
      if (label) this.labels.delete(label);
      this.fault ??= this.define(each.results, scope);
    }
    for (const value of scope) this.visible.delete(value);
  }

  private define(values: readonly Value[], scope: Value[]): string | undefined {
    for (const value of values) {
      if (this.defined.has(value) || isConstant(value)) return "a value is defined twice";
      this.defined.add(value);
      this.visible.add(value);
      scope.push(value);
    }
    return undefined;
  }

  private operands(each: Instruction): string | undefined {
    if (each.args.some((arg) => arg.replacement)) return `${each.op} uses a replaced value`;
    if (each.args.some((arg) => !isConstant(arg) && !this.visible.has(arg))) return `${each.op} uses a hidden value`;
    if (each.op === "block") return each.results === each.label.values ? undefined : "a block differs from its label";
    if (each.results.some((result) => result.definition !== each)) return `a result of ${each.op} has another origin`;
    if (each.op === "br" && !this.labels.has(each.label)) return "a jump to a label that is not open";
    return this.typesFit(each) ? undefined : `the values of ${each.opcode ?? each.op} do not fit`;
  }

  private typesFit(each: Instruction): boolean {
    switch (each.op) {
      case "primitive":
      case "memory":
        return fitsOpcode(each.opcode, each.args, each.results);
      case "checked":
        return each.args.length === 3 && fitsOpcode(each.opcode, each.args.slice(0, 2), each.results);
      case "br":
      case "loop":
        return fits(each.args, each.label.values);
      case "call":
        return fits(each.args, each.callee.params) && fits(each.results, each.callee.exit.values);
      case "construct":
        return fits(each.args.slice(0, each.form.fields.length), each.form.fields);
      case "store":
        return fits(each.args.slice(-1), [each.access]);
      case "when":
        return fits(each.args, [{ type: "i32" }]);
      default:
        return true;
    }
  }
}
