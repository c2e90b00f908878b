// A match follows the checker's decision tree. An arm that several leaves lead to is lowered once, behind a label.
import type { Variable } from "../../check/symbols.ts";
import type { Decision, ExpressionOf, Part } from "../../check/tree.ts";
import { INT } from "../../check/types.ts";
import type { Label, Value } from "../../ir/ir.ts";
import type { ValueType } from "../../ir/memory.ts";
import { INT_MAX, i32, i64, integerOf, zeroOf } from "../../ir/values.ts";
import { cached } from "../../support/memo.ts";
import { branchesOf, type Choice, heightsOf, type Leaf, sharedLeaves } from "../analysis/decision-trees.ts";
import { callMethod } from "../calls/calls.ts";
import { builtinOf, type Layout, type Operand, slotTypes, splitOperands, valuesOf } from "../data/layout.ts";
import { lowerExpression, lowerScalar } from "../expressions/expressions.ts";
import { literalOperand } from "../expressions/literals.ts";
import { compare } from "../expressions/operators.ts";
import type { Frame } from "../frame.ts";
import { readItem, readPlace } from "../places/access.ts";
import { placeAt } from "../places/places.ts";
import { declareLocal, rootOfVariable } from "../places/variables.ts";
import { fieldOf, payloadOf, tagOf } from "../values/aggregates.ts";
import { zeroBits } from "../values/zero.ts";
import { type Bind, lowerScope } from "./branches.ts";

/** The parts that have been read on the way to a node of the tree. */
type Known = Map<Part, Operand>;

/** Past these, the code takes a shape that is a little slower but does not nest, since every pass recurses. */
const MAX_NESTED_LABELS = 32;
const MAX_NESTED_TESTS = 32;

export function lowerMatch(frame: Frame, generic: ExpressionOf<"match">): Operand {
  const { decisionFor, subject } = generic;
  const node = decisionFor ? { ...generic, decision: decisionFor(frame.concrete(subject.type)) } : generic;
  const layout = frame.layoutOf(node.type);
  const values = frame.code.block(slotTypes(layout), (exit) => {
    const match = new Match(frame, node, lowerExpression(frame, node.subject), layout, exit);
    const shared = sharedLeaves(node.decision);
    return shared.length > MAX_NESTED_LABELS ? match.withArmSwitch(shared) : match.withArmLabels(shared);
  });
  return { layout, values };
}

/** The way into an arm that several leaves lead to. */
interface SharedArm {
  readonly variables: readonly Variable[];
  enter(values: readonly Value[]): never;
}

class Match {
  private readonly sharedArms = new Map<number, SharedArm>();
  private readonly heights: ReadonlyMap<Decision, number>;

  constructor(
    private readonly frame: Frame,
    private readonly node: ExpressionOf<"match">,
    private readonly subject: Operand,
    private readonly layout: Layout,
    private readonly exit: Label,
  ) {
    this.heights = heightsOf(node.decision);
  }

  /** Each shared arm follows a block of its own, whose values are its bindings. */
  withArmLabels([leaf, ...rest]: readonly Leaf[]): never {
    if (!leaf) return this.decide(this.node.decision, new Map());
    const { code } = this.frame;
    const variables = leaf.bindings.map(({ variable }) => variable);
    const layouts = variables.map(({ type }) => this.frame.layoutOf(type));
    const values = code.block(slotTypes(...layouts), (label) => {
      this.sharedArms.set(leaf.index, { variables, enter: (bound) => code.jump(label, bound) });
      return this.withArmLabels(rest);
    });
    return this.runSharedArm(leaf, splitOperands(layouts, values));
  }

  /** All shared arms follow one block, which gives the number of the arm and slots that their bindings share. */
  withArmSwitch(leaves: readonly Leaf[]): never {
    const { code } = this.frame;
    const types: ValueType[] = ["i32"];
    const arms = leaves.map((leaf) => {
      const variables = leaf.bindings.map(({ variable }) => variable);
      const layouts = variables.map(({ type }) => this.frame.layoutOf(type));
      const positions: number[] = [];
      for (const type of slotTypes(...layouts)) {
        const free = types.findIndex((each, index) => index > 0 && each === type && !positions.includes(index));
        positions.push(free >= 0 ? free : types.push(type) - 1);
      }
      return { leaf, variables, layouts, positions };
    });
    const values = code.block(types, (label) => {
      for (const { leaf, variables, positions } of arms) {
        const enter = (bound: readonly Value[]): never => {
          const slots = types.map((type, index) => bound[positions.indexOf(index)] ?? zeroOf(type));
          return code.jump(label, slots.with(0, i32(leaf.index)));
        };
        this.sharedArms.set(leaf.index, { variables, enter });
      }
      return this.decide(this.node.decision, new Map());
    });
    const cases = arms.map(({ leaf, layouts, positions }) => {
      const bound = positions.map((position) => values[position]);
      return { key: BigInt(leaf.index), build: () => this.runSharedArm(leaf, splitOperands(layouts, bound)) };
    });
    return code.switch(values[0], cases);
  }

  private runSharedArm({ index, bindings }: Leaf, operands: readonly Operand[]): never {
    return this.runArm(index, (frame) => {
      for (const [position, { variable }] of bindings.entries()) declareLocal(frame, variable, operands[position]);
    });
  }

  private decide(first: Decision | undefined, known: Known): never {
    for (let decision = first; decision; ) {
      if (decision.kind === "arm") this.tryArm(decision, known);
      else if ((this.heights.get(decision) ?? 0) <= MAX_NESTED_TESTS) this.choose(decision, known);
      else {
        decision = this.chooseAllButTallest(decision, known);
        continue;
      }
      decision = decision.otherwise;
    }
    return this.frame.code.unreachable();
  }

  /** Lowers a test in a block, which is left for its tallest branch, and gives that branch to be lowered next. */
  private chooseAllButTallest(choice: Choice, known: Known): Decision {
    const { code } = this.frame;
    const height = (node: Decision): number => this.heights.get(node) ?? 0;
    const tallest = branchesOf(choice).reduce((best, next) => (height(next) > height(best) ? next : best));
    this.read(choice.part, known);
    code.block([], (onward) => {
      const follow = (next?: Decision): never =>
        next === tallest ? code.jump(onward) : this.decide(next, new Map(known));
      this.choose(choice, known, follow);
      return follow(choice.otherwise);
    });
    return tallest;
  }

  /** Comes back only if a guard fails. */
  private tryArm({ index, bindings }: Leaf, known: Known): void {
    const { frame } = this;
    const { guard } = this.node.arms[index];
    frame.scoped(() => {
      for (const { variable, part } of bindings)
        declareLocal(frame, variable, this.isLazy(part) ? zeroBits(frame.layoutOf(part.type)) : this.read(part, known));
      const enter = (): never => {
        const shared = this.sharedArms.get(index);
        if (!shared) return this.runArm(index, undefined, frame.depth - 1);
        const bound = shared.variables.map((variable) =>
          readPlace(frame, placeAt(rootOfVariable(frame, variable), frame.callSite)),
        );
        return shared.enter(valuesOf(bound));
      };
      if (guard) frame.code.when(lowerScalar(frame, guard), enter);
      else enter();
    });
  }

  private runArm(index: number, bind?: Bind, depth = this.frame.depth): never {
    const values = lowerScope(this.frame, this.node.arms[index].body, this.layout, bind);
    this.frame.closeScopes(depth);
    return this.frame.code.jump(this.exit, values);
  }

  /** Comes back only if no case fits and the cases had to be tried in turn. */
  private choose(
    choice: Choice,
    known: Known,
    follow = (next?: Decision): never => this.decide(next, new Map(known)),
  ): void {
    const { frame } = this;
    const { code } = frame;
    const operand = this.read(choice.part, known);
    const branch = (next: Decision | undefined) => (): never => follow(next);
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
        this.isLazy(choice.part)
          ? callMethod(frame, operand, "size", [], frame.callSite).values[0]
          : code.length(operand.values[0]),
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

  /** Nothing reads a variable that is bound to a lazy list, or to the rest of one. */
  private isLazy(part: Part): boolean {
    return part.kind === "subject" && this.frame.lazyLists.has(this.node.subject);
  }

  private read(part: Part, known: Known): Operand {
    return cached(known, part, () => this.extract(part, known));
  }

  private extract(part: Part, known: Known): Operand {
    if (part.kind === "subject") return this.subject;
    const { frame } = this;
    const parent = this.read(part.parent, known);
    const site = frame.site(this.node.span);
    if (this.isLazy(part.parent)) {
      if (part.kind === "item") return callMethod(frame, parent, "_item", [frame.operand(INT, i64(part.index))], site);
      return zeroBits(frame.layoutOf(part.type));
    }
    switch (part.kind) {
      case "payload":
        return payloadOf(frame, parent, part.variant.index)[part.index];
      case "field":
        return fieldOf(frame, parent, part.name);
      case "item": {
        const list = builtinOf(parent.layout) === "bytes" ? fieldOf(frame, parent, "_items") : parent;
        return readItem(frame, list, i64(part.index));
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
