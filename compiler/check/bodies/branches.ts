// The blocks of an `if` or a `match`, as statements or as values.
import type { Steps } from "../../support/recursion.ts";
import type * as ast from "../../syntax/ast.ts";
import { leaves } from "../analysis/flow.ts";
import { codes } from "../codes.ts";
import { coerce } from "../expressions/conversions.ts";
import { check, expectation, infer } from "../expressions/expressions.ts";
import type * as tree from "../tree.ts";
import { BOOL, isPrimitive, NEVER, type Type, VOID } from "../types.ts";
import { ERROR, isError } from "../typing/shapes.ts";
import type { BodyChecker } from "./body-checker.ts";
import { checkBlock, checkStatements, inBlock } from "./statements.ts";

export interface Branches {
  readonly givesValue: boolean;
  check(block: ast.Block): Steps<tree.Block>;
  /** Of the whole, once every block has been checked. */
  type(): Type;
}

export function statementBranches(body: BodyChecker): Branches {
  return { givesValue: false, check: (block) => checkBlock(body, block), type: () => VOID };
}

/** Each value has the expected type, or else that of the first. */
export class ValueBranches implements Branches {
  readonly givesValue = true;
  private valueType: Type | undefined;
  private hasValue = false;
  private hasFailed = false;

  constructor(
    private readonly body: BodyChecker,
    hint: Type | undefined,
  ) {
    this.valueType = expectation(hint);
  }

  check(block: ast.Block): Steps<tree.Block> {
    return inBlock(this.body, block, this.checkContents(block));
  }

  type(): Type {
    return this.hasFailed ? ERROR : (this.hasValue && this.valueType) || NEVER;
  }

  private *checkContents(block: ast.Block): Steps<tree.Block> {
    const { body } = this;
    const last = block.statements.at(-1);
    this.hasFailed ||= block.damaged;
    if (last?.kind !== "expression") {
      const statements = yield* checkStatements(body, block.statements);
      const help = "give it one expression, or leave it with 'return', 'break', 'continue' or 'panic(…)'";
      if (!leaves(statements)) this.reject(block, "this branch gives no value", help);
      return { statements };
    }
    const statements = yield* checkStatements(body, block.statements.slice(0, -1));
    const value = yield* infer(body, last.expression, this.valueType);
    if (isPrimitive(value.type, "never")) {
      return { statements: [...statements, { kind: "expression", span: last.span, expression: value }] };
    }
    if (block.statements.length > 1 && !body.isStdlib && !isError(value.type)) {
      const help = "declare a variable first and assign it in each branch, or move these statements into a function";
      this.reject(block.statements[0], "a branch that gives a value holds one expression and nothing else", help);
    }
    this.hasValue = true;
    this.valueType ??= value.type;
    return { statements, value: coerce(body, value, this.valueType) };
  }

  private reject(node: ast.Block | ast.Statement, message: string, help: string): void {
    if (!this.hasFailed) this.body.error(codes.badBranch, node.span, message, help);
    this.hasFailed = true;
  }
}

export function* checkIf(body: BodyChecker, node: ast.ExpressionOf<"if">, blocks: Branches): Steps<tree.Expression> {
  const branches = [];
  for (const branch of node.branches) {
    branches.push({ condition: yield* check(body, branch.condition, BOOL), body: yield* blocks.check(branch.body) });
  }
  const otherwise = node.otherwise && (yield* blocks.check(node.otherwise));
  const checked = { kind: "if", span: node.span, type: blocks.type(), branches, otherwise } as const;
  if (blocks.givesValue && !otherwise && !isError(checked.type)) {
    const help = "add 'else { … }' with the value for when no condition holds";
    return body.fail(codes.badBranch, node.span, "an 'if' that gives a value needs an 'else'", help, [checked]);
  }
  return checked;
}
