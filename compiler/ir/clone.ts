import { type Body, type Instruction, type Label, newLabel, newValue, type Value } from "./ir.ts";
import { resolved, typesOf } from "./values.ts";
import { replaceBodies } from "./walk.ts";

/** Copies code under fresh names. What it does not define, and is not told of, it shares with the original. */
export class Cloner {
  readonly values = new Map<Value, Value>();
  readonly labels = new Map<Label, Label>();

  bind(from: readonly Value[], to: readonly Value[]): this {
    from.forEach((value, index) => {
      this.values.set(value, to[index]);
    });
    return this;
  }

  value(original: Value): Value {
    const current = resolved(original);
    return this.values.get(current) ?? current;
  }

  body(original: Body): Body {
    return original.map((each) => this.instruction(each));
  }

  instruction(original: Instruction): Instruction {
    const args = original.args.map((arg) => this.value(arg));
    const copy = this.shell(original, args);
    replaceBodies(copy, (inner) => this.body(inner));
    return copy;
  }

  private shell(original: Instruction, args: Value[]): Instruction {
    switch (original.op) {
      case "block":
      case "loop": {
        const label = newLabel(typesOf(original.label.values));
        this.labels.set(original.label, label);
        this.bind(original.label.values, label.values);
        return { ...original, args, label, results: original.op === "block" ? label.values : [] };
      }
      case "br":
        return { ...original, args, label: this.labels.get(original.label) ?? original.label };
      case "switch":
        return { ...original, args, cases: original.cases.map((each) => ({ ...each })) };
      default: {
        const copy = { ...original, args, results: original.results.map((result) => newValue(result.type)) };
        for (const result of copy.results) result.definition = copy;
        this.bind(original.results, copy.results);
        return copy;
      }
    }
  }
}
