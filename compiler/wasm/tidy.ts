// Takes out what has become idle once locals are shared: copies of a local to itself, and then the arms of an `if`
// that held nothing else. Blocks that nothing branches to go too.
import { branch, type FunctionCode, type Local, type Op, op, type Target } from "./code.ts";
import { append } from "./peephole.ts";

export function tidy(code: FunctionCode): void {
  const tidier = new Tidier(code);
  for (let position = 0; position < code.ops.length; position++) tidier.add(code.ops[position]);
  code.ops = tidier.out;
}

class Tidier {
  readonly out: Op[] = [];
  /** Each `if` that is gone, with the target that now stands for it. */
  private readonly merged = new Map<Target, Target>();
  /** Any other local is still zero, outside loops. */
  private readonly written: Set<Local>;
  private openLoops = 0;

  constructor({ locals, type }: FunctionCode) {
    this.written = new Set(locals.slice(0, type.params.length));
  }

  add(each: Op): void {
    const { out } = this;
    const last = out[out.length - 1];
    switch (each.name) {
      case "nop":
        return;
      case "local.get":
        if (last?.name === "local.set" && last.operand === each.operand) last.name = "local.tee";
        else out.push(each);
        return;
      case "local.set":
        this.set(each, last);
        return;
      case "local.tee":
        this.written.add(each.operand);
        if (last?.name !== "local.get" || last.operand !== each.operand) out.push(each);
        return;
      case "block":
        if (each.operand.isBranchedTo) out.push(each);
        return;
      case "loop":
        this.openLoops++;
        break;
      case "else":
        this.else(each, last);
        return;
      case "end":
        this.end(each, last);
        return;
      case "br":
      case "br_if":
        each.operand = this.merged.get(each.operand) ?? each.operand;
        break;
      case "br_table":
        each.operand = each.operand.map((target) => this.merged.get(target) ?? target);
    }
    out.push(each);
  }

  private set(each: Op & { operand: Local }, last: Op | undefined): void {
    const isZero = last?.name.endsWith(".const") && (last.operand === 0n || Object.is(last.operand, 0));
    const isKnown = isZero && this.openLoops === 0 && !this.written.has(each.operand);
    if (isKnown || (last?.name === "local.get" && last.operand === each.operand)) this.out.pop();
    else {
      this.written.add(each.operand);
      if (last?.name === "local.tee" && last.operand === each.operand) this.out.pop();
      this.out.push(each);
    }
  }

  /** With nothing before it, the test is turned round, or else becomes a branch to the end. */
  private else(each: Op & { operand: Target }, last: Op): void {
    const { out } = this;
    const target = each.operand;
    if (last.name !== "if") {
      out.push(each);
      return;
    }
    out.pop();
    const outer = target.outer && (this.merged.get(target.outer) ?? target.outer);
    if (outer && (outer.kind !== "block" || outer.isBranchedTo)) {
      this.merged.set(target, outer);
      append(out, branch("br_if", outer));
    } else {
      append(out, op("i32.eqz", undefined));
      append(out, last);
    }
  }

  private end(each: Op & { operand: Target }, last: Op | undefined): void {
    const { out } = this;
    const target = each.operand;
    if (target.kind === "loop") this.openLoops--;
    if ((target.kind === "block" && !target.isBranchedTo) || this.merged.has(target)) return;
    if (last?.name === "else" && last.operand === target) out.pop();
    const [opening, only] = [out[out.length - 2], out[out.length - 1]];
    const isLoneJump = opening?.name === "if" && opening.operand === target && only.name === "br";
    if (isLoneJump && only.operand !== target) {
      out.length -= 2;
      append(out, op("br_if", only.operand, opening.span));
    } else out.push(each);
  }
}
