// A match follows the checker's decision tree. An arm that several leaves lead to is lowered once, behind a label.
import type { Variable } from "../../check/symbols.ts";
import type { Decision, ExpressionOf, Part } from "../../check/tree.ts";
import { INT } from "../../check/types.ts";
import type { Label, Value } from "../../ir/ir.ts";
import { INT_MAX, i64, integerOf } from "../../ir/values.ts";
import { callMethod } from "../calls/calls.ts";
import { type Layout, type Operand, operandsOf, slotTypes, valuesOf } from "../data/layout.ts";
import { lowerExpression, lowerScalar } from "../expressions/expressions.ts";
import { literalOperand } from "../expressions/literals.ts";
import { compare } from "../expressions/operators.ts";
import type { Frame } from "../frame.ts";
import { noteOrigin } from "../places/handover.ts";
import { read, readPlace, within } from "../places/locations.ts";
import { placeAt } from "../places/places.ts";
import { declareLocal, rootOfVariable } from "../places/variables.ts";
import { fieldOf, payloadOf, tagOf } from "../values/aggregates.ts";
import { lowerScope } from "./branches.ts";

type Leaf = Decision & { kind: "arm" };
type Choice = Exclude<Decision, Leaf>;
/** The parts that have been read on the way to a node of the tree. */
type Known = Map<Part, Operand>;

export function lowerMatch(frame: Frame, node: ExpressionOf<"match">): Operand {
  const layout = frame.layoutOf(node.type);
  const values = frame.code.block(slotTypes(layout), (exit) => {
    const match = new Match(frame, node, lowerExpression(frame, node.subject), layout, exit);
    return match.withSharedArms(sharedLeaves(node.decision));
  });
  return { layout, values };
}

/** One leaf for each arm that has several. */
function sharedLeaves(root: Decision): Leaf[] {
  const seen = new Set<number>();
  const shared = new Map<number, Leaf>();
  const pending = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next.otherwise) pending.push(next.otherwise);
    if (next.kind !== "arm") for (const each of next.cases) pending.push(each.next);
    else if (seen.has(next.index)) shared.set(next.index, next);
    else seen.add(next.index);
  }
  return [...shared.values()];
}

class Match {
  private readonly labels = new Map<number, { label: Label; variables: Variable[] }>();

  constructor(
    private readonly frame: Frame,
    private readonly node: ExpressionOf<"match">,
    private readonly subject: Operand,
    private readonly layout: Layout,
    private readonly exit: Label,
  ) {}

  withSharedArms([leaf, ...rest]: readonly Leaf[]): never {
    if (!leaf) return this.decide(this.node.decision, new Map());
    const { frame } = this;
    const variables = leaf.bindings.map(({ variable }) => variable);
    const layouts = variables.map(({ type }) => frame.layoutOf(type));
    const values = frame.code.block(slotTypes(...layouts), (label) => {
      this.labels.set(leaf.index, { label, variables });
      return this.withSharedArms(rest);
    });
    const operands = operandsOf(layouts, values);
    return this.runArm(leaf.index, () => {
      for (const [index, variable] of variables.entries()) this.bind(variable, operands[index]);
    });
  }

  private decide(first: Decision | undefined, known: Known): never {
    for (let decision = first; decision; decision = decision.otherwise) {
      if (decision.kind === "arm") this.tryArm(decision, known);
      else this.choose(decision, known);
    }
    return this.frame.code.unreachable();
  }

  /** Comes back only if a guard fails. */
  private tryArm({ index, bindings }: Leaf, known: Known): void {
    const { frame } = this;
    const { guard } = this.node.arms[index];
    frame.scoped(() => {
      for (const { variable, part } of bindings) this.bind(variable, this.read(part, known));
      const enter = (): never => {
        const shared = this.labels.get(index);
        if (!shared) return this.runArm(index, () => {}, frame.depth - 1);
        const bound = shared.variables.map((variable) =>
          readPlace(frame, placeAt(rootOfVariable(frame, variable), frame.callSite)),
        );
        return frame.code.jump(shared.label, valuesOf(bound));
      };
      if (guard) frame.code.when(lowerScalar(frame, guard), enter);
      else enter();
    });
  }

  private bind(variable: Variable, operand: Operand): void {
    declareLocal(this.frame, variable, operand);
    noteOrigin(this.frame, variable, this.node.subject);
  }

  private runArm(index: number, declare: () => void, depth = this.frame.depth): never {
    const values = lowerScope(this.frame, this.node.arms[index].body, this.layout, declare);
    this.frame.closeScopes(depth);
    return this.frame.code.jump(this.exit, values);
  }

  /** Comes back only if no case fits and the cases had to be tried in turn. */
  private choose(choice: Choice, known: Known): void {
    const { frame } = this;
    const { code } = frame;
    const operand = this.read(choice.part, known);
    const branch = (next: Decision | undefined) => (): never => this.decide(next, new Map(known));
    const switchOn = (value: Value, keys: readonly bigint[]): never => {
      const cases = choice.cases.map(({ next }, index) => ({ key: keys[index], build: branch(next) }));
      return code.switch(value, cases, choice.otherwise && branch(choice.otherwise));
    };
    const test = (other: Operand, next: Decision): void =>
      code.when(compare(frame, "==", operand, other, frame.site(this.node.span)), branch(next));
    if (choice.kind === "variant")
      switchOn(
        tagOf(frame, operand),
        choice.cases.map(({ key }) => BigInt(key.index)),
      );
    else if (choice.kind === "length")
      switchOn(
        code.length(operand.values[0]),
        choice.cases.map(({ key }) => BigInt(key)),
      );
    else if (choice.kind === "constant")
      for (const { key, next } of choice.cases) test(lowerExpression(frame, key), next);
    else {
      const literals = choice.cases.map(({ key }) => literalOperand(frame, operand.layout, key));
      const [value] = operand.values;
      if (value.type === "i32" || value.type === "i64")
        switchOn(
          value,
          literals.map(({ values }) => integerOf(values[0]) ?? 0n),
        );
      for (const [index, literal] of literals.entries()) test(literal, choice.cases[index].next);
    }
  }

  private read(part: Part, known: Known): Operand {
    const operand = known.get(part) ?? this.extract(part, known);
    known.set(part, operand);
    return operand;
  }

  private extract(part: Part, known: Known): Operand {
    if (part.kind === "subject") return this.subject;
    const { frame } = this;
    const parent = this.read(part.parent, known);
    const site = frame.site(this.node.span);
    switch (part.kind) {
      case "payload":
        return payloadOf(frame, parent, part.variant.index)[part.index];
      case "field":
        return fieldOf(frame, parent, part.name);
      case "item": {
        const layout = frame.layoutOf(part.type);
        return read(
          frame,
          within(frame, parent, { kind: "item", index: i64(part.index), isChecked: false, layout, site }),
        );
      }
      case "rest":
        return callMethod(
          frame,
          parent,
          "_slice",
          [part.from, INT_MAX].map((bound) => frame.operand(INT, i64(bound))),
          site,
        );
    }
  }
}
