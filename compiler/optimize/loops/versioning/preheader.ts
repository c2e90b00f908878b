import { Builder } from "../../../ir/builder.ts";
import { type Body, type Instruction, instruction, type Label, newLabel, type Value } from "../../../ir/ir.ts";
import { i32, typesOf } from "../../../ir/values.ts";
import type { GuardedCode } from "../induction.ts";

/** The code in front of a fast loop, and the way from there or from the loop to the fallback loop. */
export class Preheader implements GuardedCode {
  readonly body: Body = [];
  readonly code = new Builder(this.body);
  /** Given whether to come back after one iteration, and the loop's values. */
  readonly fallback: Label;
  /** Whether the fast loop ever asks to be come back to. */
  resumes = false;

  constructor(private readonly first: readonly Value[]) {
    this.fallback = newLabel(["i32", ...typesOf(first)]);
  }

  bailIf(condition: Value): void {
    this.body.push(this.leaveIf(condition, this.first));
  }

  leave(values: readonly Value[], resumes: boolean): Instruction {
    this.resumes ||= resumes;
    return instruction({ op: "br", label: this.fallback }, [i32(resumes), ...values]);
  }

  leaveIf(condition: Value, values: readonly Value[], resumes = false): Instruction {
    return instruction({ op: "when", body: [this.leave(values, resumes)] }, [condition]);
  }
}
