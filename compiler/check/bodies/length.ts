// Finds a body that is too long to compile from its syntax alone, since checking and lowering it would take a gigabyte.
// The count is never above that of lowering, which has the last word: it leaves out collections, which may become data
// or loops, and whatever a constant condition may skip.
import { limits } from "../../diagnostics/limits.ts";
import type { Span } from "../../diagnostics/source.ts";
import type { Block, Expression, ExpressionOf, Statement } from "../../syntax/ast.ts";

/** The statement by which these have too many expressions for one function, if there is one. */
export function findExcess(statements: readonly Statement[], variables: readonly string[]): Span | undefined {
  const characters = (statements.at(-1)?.span.end ?? 0) - (statements[0]?.span.start ?? 0);
  if (characters <= limits.expressions) return undefined;
  const counter = new Counter(new Set(variables));
  counter.statements(statements);
  return counter.excess;
}

class Counter {
  excess: Span | undefined;
  private count = 0;

  /** `variables` are the names seen so far that are neither constants nor references. */
  constructor(private readonly variables: Set<string>) {}

  statements(nodes: readonly Statement[]): void {
    for (const node of nodes) {
      this.statement(node);
      if (this.count > limits.expressions) this.excess ??= node.span;
      if (this.excess) return;
    }
  }

  private statement(node: Statement): void {
    switch (node.kind) {
      case "variable":
        if (node.isConst) break;
        this.value(node.value);
        if (node.type?.kind !== "reference" && !isAddress(node.value)) this.variables.add(node.name.text);
        break;
      case "assign":
      case "return":
        this.value(node.value);
        break;
      case "expression":
        this.value(node.expression);
        break;
      case "while":
        this.value(node.condition);
        if (this.varies(node.condition) || (node.condition.kind === "bool" && node.condition.value))
          this.statements(node.body.statements);
        break;
      case "for":
        this.variables.add(node.name.text);
        this.statements(node.body.statements);
        break;
      case "block":
        this.statements(node.body.statements);
    }
  }

  /** What gives a value counts at least once. */
  private value(node: Expression | undefined): void {
    if (!node || isAddress(node)) return;
    const before = this.count;
    if (node.kind === "if" || node.kind === "match") this.choice(node);
    else for (let part: Expression | undefined = node; part; part = spineOf(part)) this.operands(part);
    this.count = Math.max(this.count, before + 1);
  }

  private operands(node: Expression): void {
    if (node.kind === "binary" && !isLogical(node)) this.value(node.right);
    if (node.kind !== "call") return;
    this.count++;
    // A reference is passed as a place, which is no expression.
    for (const arg of node.args) if (arg.kind !== "name" || this.variables.has(arg.name)) this.value(arg);
  }

  private choice(node: ExpressionOf<"if" | "match">): void {
    this.count++;
    const branch = ({ statements }: Block): void => this.statements(statements);
    if (node.kind === "match") {
      if (this.varies(node.subject)) for (const { body } of node.arms) branch(body);
      return;
    }
    for (const { condition, body } of node.branches) {
      this.value(condition);
      if (!this.varies(condition)) return;
      branch(body);
    }
    if (node.otherwise) branch(node.otherwise);
  }

  /** Whether it starts from a variable, and so is no constant. */
  private varies(node: Expression): boolean {
    let first = node;
    for (let part: Expression | undefined = node; part; part = spineOf(part)) {
      if (isLogical(part)) return false;
      first = part;
    }
    return first.kind === "name" && this.variables.has(first.name);
  }
}

function isAddress(node: Expression | undefined): boolean {
  return node?.kind === "unary" && node.operator === "&";
}

function isLogical(node: Expression): boolean {
  return node.kind === "binary" && (node.operator === "&&" || node.operator === "||");
}

/** The operand that is evaluated first. Chains of these are too long for recursion. */
function spineOf(node: Expression): Expression | undefined {
  if (node.kind === "binary") return node.left;
  if (node.kind === "call") return node.callee;
  if (node.kind === "unary") return node.operand;
  return "object" in node ? node.object : undefined;
}
