// Definite assignment and reachability.
//
// Invariant: no path reads a local before assigning it, and none reaches the end of a function that returns a value.
// Lowering relies on both, and gives neither case any code. A global is held to the first only in its file's top level.
//
// Why it holds: the state at a point covers every path to it. Both sides of each condition count as possible, but for
// `while true`, and paths join by union. One pass over a loop is enough, because a variable never becomes unassigned
// again: a later iteration starts from no worse a state than the first. A lambda is followed where it is made, and can
// only run later; what it assigns is forgotten, since it may never run.
import { codes } from "../codes.ts";
import type { Site } from "../site.ts";
import type { FunctionSymbol, Variable } from "../symbols.ts";
import type { Block, Expression, ExpressionOf, Statement } from "../tree.ts";
import { formatType, isPrimitive, partsOf } from "../types.ts";
import { builtinOf, hasError, quoted } from "../typing/shapes.ts";
import { operandsOf } from "./walk.ts";

/** One bit for each variable that may be unassigned, or undefined where no path leads. */
type State = bigint | undefined;

function join(a: State, b: State): State {
  return a === undefined || b === undefined ? (a ?? b) : a | b;
}

/** An expression whose operands are being followed. */
interface Visit {
  readonly node: Expression;
  readonly operands: readonly Expression[];
  done: number;
  /** The state after the first operand, which is all that `&&` and `||` are sure to evaluate. */
  afterFirst: State;
}

function visitOf(node: Expression): Visit {
  return { node, operands: operandsOf(node), done: 0, afterFirst: undefined };
}

/** `routine` is given if the statements are a whole function. */
export function checkFlow(site: Site, routine: FunctionSymbol | undefined, statements: readonly Statement[]): void {
  if (!site.isTrusted) new Flow(site).function(routine, statements);
}

/** Whether no path reaches the end of the statements. */
export function leaves(statements: readonly Statement[]): boolean {
  const flow = new Flow(undefined);
  flow.statements(statements);
  return flow.state === undefined;
}

class Flow {
  state: State = 0n;
  private readonly bits = new Map<Variable, bigint>();
  private globals = 0n;
  /** The paths that `break` out of the innermost loop. */
  private breaks: State;

  constructor(private readonly site: Site | undefined) {}

  function(routine: FunctionSymbol | undefined, statements: readonly Statement[]): void {
    this.statements(statements);
    if (!routine || this.state === undefined || isPrimitive(routine.result, "void") || hasError(routine.result)) return;
    const last = statements.at(-1);
    // A mistaken last statement may have been meant to leave.
    if (last?.kind === "expression" && hasError(last.expression.type)) return;
    const { name, span, result } = routine;
    const message = `${name === "lambda" ? "this lambda" : `'${name}'`} can reach its end without returning ${quoted(result)}`;
    this.site?.error(codes.missingReturn, span, message, missingReturnHelp(routine, last));
  }

  statements(statements: readonly Statement[]): void {
    for (const statement of statements) this.statement(statement);
  }

  private statement(statement: Statement): void {
    switch (statement.kind) {
      case "declare":
        if (statement.value) this.expression(statement.value);
        else this.declare(statement.variable);
        break;
      case "assign":
        this.assign(statement.target, statement.value, statement.operator !== undefined);
        break;
      case "step":
        this.expression(statement.target);
        break;
      case "expression":
        this.expression(statement.expression);
        break;
      case "require":
        this.expression(statement.condition);
        break;
      case "block":
        this.body(statement.body);
        break;
      case "while":
        this.expression(statement.condition);
        this.loop(statement.body, statement.condition.kind === "literal" && statement.condition.value === true);
        break;
      case "for":
      case "forRange":
        for (const source of statement.kind === "for" ? [statement.source] : [statement.from, statement.to])
          this.expression(source);
        this.loop(statement.body, false);
        break;
      default:
        if (statement.kind === "return" && statement.value) this.expression(statement.value);
        if (statement.kind === "break") this.breaks = join(this.breaks, this.state);
        this.state = undefined;
    }
  }

  private declare(variable: Variable): void {
    const bit = 1n << BigInt(this.bits.size);
    this.bits.set(variable, bit);
    if (variable.storage === "global") this.globals |= bit;
    if (this.state !== undefined) this.state |= bit;
  }

  private markAssigned(variable: Variable): void {
    const bit = this.bits.get(variable);
    if (bit && this.state) this.state &= ~bit;
  }

  private assign(target: Expression, value: Expression, readsTarget: boolean): void {
    if (readsTarget || target.kind !== "variable") this.expression(target);
    // A lambda cannot run before it is stored, so it may call itself through the variable.
    if (target.kind === "variable" && value.kind === "lambda") this.markAssigned(target.variable);
    this.expression(value);
    if (target.kind === "variable") this.markAssigned(target.variable);
  }

  private body({ statements, value }: Block): void {
    this.statements(statements);
    if (value) this.expression(value);
  }

  private loop(body: Block, isEndless: boolean): void {
    const [before, outerBreaks] = [this.state, this.breaks];
    this.breaks = undefined;
    this.body(body);
    this.state = isEndless ? this.breaks : before;
    this.breaks = outerBreaks;
  }

  /** Operands nest thousands deep, so they are walked by a loop. Only blocks recurse, which the parser's limit bounds. */
  private expression(outermost: Expression): void {
    const path = [visitOf(outermost)];
    while (path.length > 0) {
      const visit = path[path.length - 1];
      if (visit.done === 1) visit.afterFirst = this.state;
      if (visit.done < visit.operands.length) {
        path.push(visitOf(visit.operands[visit.done++]));
        continue;
      }
      path.pop();
      const { node } = visit;
      if (node.kind === "logical") this.state = visit.afterFirst;
      else if (node.kind === "variable") this.read(node);
      else if (node.kind === "lambda") this.lambda(node.code);
      else if (node.kind === "if") this.if(node);
      else if (node.kind === "match") this.match(node);
      if (isPrimitive(node.type, "never")) this.state = undefined;
    }
  }

  private read({ variable, span }: ExpressionOf<"variable">): void {
    const bit = this.bits.get(variable);
    if (!bit || !this.state || (this.state & bit) === 0n) return;
    const help = `assign it on every path, or give it a first value: '${formatType(variable.type)} ${variable.name} = …'`;
    const labels = [{ span: variable.span, message: "declared without a value" }];
    this.site?.error(codes.unassigned, span, `'${variable.name}' may be read before it is assigned`, help, labels);
    this.bits.set(variable, 0n);
  }

  private lambda(code: FunctionSymbol): void {
    if (!this.site) return;
    const [before, outerBreaks] = [this.state, this.breaks];
    this.state = (before ?? 0n) & ~this.globals;
    this.function(code, code.body());
    [this.state, this.breaks] = [before, outerBreaks];
  }

  private if({ branches, otherwise }: ExpressionOf<"if">): void {
    let after: State;
    for (const { condition, body } of branches) {
      this.expression(condition);
      const skipped = this.state;
      this.body(body);
      after = join(after, this.state);
      this.state = skipped;
    }
    if (otherwise) this.body(otherwise);
    this.state = join(after, this.state);
  }

  private match({ subject, arms }: ExpressionOf<"match">): void {
    this.expression(subject);
    const before = this.state;
    let after: State;
    for (const { guard, body } of arms) {
      this.state = before;
      if (guard) this.expression(guard);
      this.body(body);
      after = join(after, this.state);
    }
    this.state = after;
  }
}

function missingReturnHelp({ result }: FunctionSymbol, last: Statement | undefined): string {
  const final = last?.kind === "expression" ? last.expression : undefined;
  if (final && formatType(final.type) === formatType(result))
    return "the last expression is not returned by itself: put 'return' before it";
  if (result.kind === "named" && builtinOf(result) === "result" && isPrimitive(partsOf(result)[0], "void"))
    return "end it with 'return ok()'";
  if (final?.kind === "if" && !final.otherwise) return "add an 'else' that returns, or a 'return' after the 'if'";
  if (final?.kind === "if" || final?.kind === "match")
    return `return in every branch, or write 'return ${final.kind} …'`;
  return "end every path with 'return' or 'panic(…)'";
}
