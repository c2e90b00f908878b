import { Builder } from "../../ir/builder.ts";
import { type IrFunction, newFunction, type Value } from "../../ir/ir.ts";
import type { Form, Region, Shape } from "../../ir/memory.ts";
import { typesOf } from "../../ir/values.ts";
import { cached } from "../../support/memo.ts";
import { boxForm, type Slot } from "../data/layout.ts";
import { Frame } from "../frame.ts";
import type { Unit } from "../unit.ts";

export interface OpenCase<Detail> {
  readonly form: Form;
  readonly detail: Detail;
}

/** Something that can be done with a box, whichever case it holds. Its function takes a site first. */
export interface BoxOperation<Detail> {
  readonly dispatcher: IrFunction;
  readonly tag: (frame: Frame) => Value;
  readonly build: (frame: Frame, found: OpenCase<Detail>) => Value[];
}

/**
 * A box whose cases come to light as the program is lowered. The whole program is known in the end, so an operation is
 * a switch over direct calls, which can be inlined and analysed as a table of methods cannot.
 */
export class OpenBox<Detail> {
  private readonly cases = new Map<string, OpenCase<Detail>>();
  private readonly operations = new Map<string, BoxOperation<Detail> & { readonly targets: Map<number, IrFunction> }>();

  constructor(
    private readonly unit: Unit,
    readonly shape: Shape,
  ) {}

  caseFor(key: string, detail: Detail, slots: readonly Slot[], regionOf: (index: number) => Region): Form {
    const known = this.cases.get(key);
    if (known) return known.form;
    // No case has tag 0, which is what a box that was never set reads as.
    const form = boxForm(this.shape, this.cases.size + 1, slots, regionOf);
    this.shape.forms.push(form);
    this.cases.set(key, { form, detail });
    this.defineTargets();
    return form;
  }

  details(): Detail[] {
    return [...this.cases.values()].map(({ detail }) => detail);
  }

  operation(key: string, create: () => BoxOperation<Detail>): IrFunction {
    const operation = cached(this.operations, key, () => ({ ...create(), targets: new Map() }));
    this.defineTargets();
    return operation.dispatcher;
  }

  defineDispatchers(): void {
    for (const { dispatcher, tag, targets } of this.operations.values()) {
      Builder.define(dispatcher, (code) => {
        const cases = [...targets].map(([key, target]) => ({
          key: BigInt(key),
          build: () => code.jump(dispatcher.exit, code.call(target, [...dispatcher.params])),
        }));
        return code.switch(tag(this.enter(new Frame(this.unit, dispatcher, code))), cases);
      });
    }
  }

  private defineTargets(): void {
    for (const { dispatcher, build, targets } of this.operations.values()) {
      if (targets.size === this.cases.size) continue;
      for (const found of [...this.cases.values()].slice(targets.size)) {
        const name = `${dispatcher.name}#${found.form.tag}`;
        const target = newFunction(name, typesOf(dispatcher.params), typesOf(dispatcher.exit.values));
        targets.set(
          found.form.tag,
          this.unit.define(target, (frame) => build(this.enter(frame), found)),
        );
      }
    }
  }

  private enter(frame: Frame): Frame {
    frame.callSite = frame.fn.params[0];
    return frame;
  }
}
