import { runSteps, type Walk } from "../support/recursion.ts";
import {
  type Body,
  type Instruction,
  type IrFunction,
  instruction,
  type Label,
  newLabel,
  newValue,
  nextId,
  type Value,
} from "./ir.ts";
import { resolved, typesOf } from "./values.ts";
import { bodiesOf, hasBodies, replaceBodies } from "./walk.ts";

/** Copies code under fresh names. What it does not define, and is not told of, it shares with the original. */
export class Cloner {
  readonly values = new Map<Value, Value>();
  readonly labels = new Map<Label, Label>();

  bind(from: readonly Value[], to: readonly Value[]): this {
    for (let index = 0; index < from.length; index++) this.values.set(from[index], to[index]);
    return this;
  }

  value(original: Value): Value {
    const current = resolved(original);
    return this.values.get(current) ?? current;
  }

  body(original: Body): Body {
    const copy = original.slice();
    runSteps(this.replaceByCopies(copy));
    return copy;
  }

  instruction(original: Instruction): Instruction {
    return this.body([original])[0];
  }

  private *replaceByCopies(body: Body): Walk {
    for (let index = 0; index < body.length; index++) {
      const copy = this.shell(
        body[index],
        body[index].args.map((arg) => this.value(arg)),
      );
      body[index] = copy;
      if (!hasBodies(copy)) continue;
      replaceBodies(copy, (inner) => [...inner]);
      for (const inner of bodiesOf(copy)) yield this.replaceByCopies(inner);
    }
  }

  private shell(original: Instruction, args: Value[]): Instruction {
    const { span } = original;
    if (original.op === "block" || original.op === "loop") {
      const label = newLabel(typesOf(original.label.values));
      this.labels.set(original.label, label);
      this.bind(original.label.values, label.values);
      return Object.assign(instruction(original, args, original.op === "block" ? label.values : [], span), { label });
    }
    const copy = instruction(original, args, original.results.map(another), span);
    this.bind(original.results, copy.results);
    if (copy.op === "br") copy.label = this.labels.get(copy.label) ?? copy.label;
    else if (copy.op === "switch") copy.cases = copy.cases.map(({ key, body }) => ({ key, body }));
    return copy;
  }
}

function another({ type, range }: Value): Value {
  const value = newValue(type);
  value.range = range;
  return value;
}

export function cloneFunction(original: IrFunction): IrFunction {
  const params = original.params.map(another);
  const exit = newLabel(typesOf(original.exit.values));
  const cloner = new Cloner().bind(original.params, params);
  cloner.labels.set(original.exit, exit);
  return { ...original, id: nextId(), params, exit, body: cloner.body(original.body), owned: new Set(original.owned) };
}
