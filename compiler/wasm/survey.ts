// What the emitter must know of a function before it writes any of it.
import type { Body, Instruction, IrFunction, Label, Value } from "../ir/ir.ts";
import { forEachInContext, isFailure } from "../ir/walk.ts";
import type { Local } from "./code.ts";
import { expandSmallSwitch } from "./switch.ts";

/** How a value is used, and how far the emitter has come with it. */
export interface Usage {
  /** A use that may run more often than the definition counts as two. */
  uses: number;
  readonly scope: Scope | undefined;
  /** Whether the next thing to use it may be other than a later instruction of its own body. */
  isWantedElsewhere: boolean;
  /** Its definition, while that waits to be emitted. */
  deferred: Instruction | undefined;
  /** How deep the expression is that waits. */
  depth: number;
  local: Local | undefined;
}

interface Scope {
  readonly loop: Body;
  /** Where failures are gathered, inside a loop. */
  readonly failures: Body[] | undefined;
}

/** The first argument of a load or store in memory only says which object owns it. */
export function firstOperand({ access, args }: Instruction): number {
  return access !== undefined && args.length > 1 ? 1 : 0;
}

export class Survey {
  size = 0;
  /** By a loop's body: the bodies in it that can only panic. */
  readonly failures = new Map<Body, Body[]>();
  private readonly usages = new Map<Value, Usage>();
  /** For a label with one value: what each jump gives it. */
  private readonly given = new Map<Label, Value[]>();

  constructor({ body }: IrFunction) {
    expandSmallSwitch(body);
    forEachInContext<Scope>(
      body,
      { loop: body, failures: undefined },
      (each, scope) => this.note(each, scope),
      (parent, inner, outer) => this.scopeOf(parent, inner, outer),
    );
  }

  of(value: Value): Usage {
    return this.usages.get(value) ?? this.define(value, undefined);
  }

  /** Whether a block's value is better left on the stack, since most jumps work it out just then. */
  prefersStack(label: Label): boolean {
    const given = this.given.get(label) ?? [];
    const isFresh = (value: Value): boolean =>
      value.constant !== undefined || (value.definition?.results.length === 1 && this.of(value).uses === 1);
    return given.length > 0 && 2 * given.filter(isFresh).length >= given.length;
  }

  private define(value: Value, scope: Scope | undefined): Usage {
    const usage = { uses: 0, scope, isWantedElsewhere: false, deferred: undefined, depth: 0, local: undefined };
    this.usages.set(value, usage);
    return usage;
  }

  private note(each: Instruction, scope: Scope): void {
    const { args, results } = each;
    this.size++;
    for (let index = firstOperand(each); index < args.length; index++) {
      if (args[index].constant !== undefined) continue;
      const usage = this.of(args[index]);
      if (usage.uses === 0 && usage.scope !== scope) usage.isWantedElsewhere = true;
      usage.uses += usage.scope?.loop === scope.loop && each.op !== "switch" ? 1 : 2;
    }
    for (let index = 0; index < results.length; index++) this.define(results[index], scope);
    if (each.op === "block" && results.length === 1) this.given.set(each.label, []);
    else if (each.op === "br" && args.length === 1) this.given.get(each.label)?.push(args[0]);
  }

  private scopeOf(parent: Instruction, body: Body, { loop, failures }: Scope): Scope {
    expandSmallSwitch(body);
    if (parent.op === "loop") {
      const own: Body[] = [];
      this.failures.set(body, own);
      return { loop: body, failures: own };
    }
    if (parent.op !== "when" || !failures || !isFailure(body)) return { loop, failures };
    failures.push(body);
    return { loop, failures: undefined };
  }
}
