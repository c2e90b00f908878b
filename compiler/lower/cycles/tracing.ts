// What the collector in core/heap/cycles.mux cannot know: where each object keeps its pointers.
import type { Builder } from "../../ir/builder.ts";
import { type IrFunction, newFunction, type Value } from "../../ir/ir.ts";
import {
  type Form,
  ITEMS_OFFSET,
  isCounted,
  LENGTH_OFFSET,
  RAW,
  type Shape,
  TAG_OFFSET,
  type ValueType,
} from "../../ir/memory.ts";
import { TransitiveClosure } from "../../ir/transitive.ts";
import { i64, zeroOf } from "../../ir/values.ts";
import { stdlibInstance } from "../calls/monomorphize.ts";
import type { Unit } from "../unit.ts";

export const COLLECTOR = "core/heap/cycles";

/** The shapes that can lead to an anchor, each with a number: its *kind*. The collector looks at no others. */
export class Tracing {
  private readonly kinds = new Map<ValueType, bigint>();

  constructor(
    private readonly unit: Unit,
    private readonly anchors: readonly Shape[],
  ) {
    const isAnchor = new Set(anchors);
    const graph = new TransitiveClosure<Shape>((shape) => ({
      bits: isAnchor.has(shape) ? 1n : 0n,
      edges: shape.forms.flatMap(({ fields }) => fields.map(({ type }) => type).filter(isCounted)),
    }));
    for (const shape of unit.layouts.shapes) if (graph.bitsOf(shape)) this.kinds.set(shape, BigInt(this.kinds.size));
  }

  isTraced(type: ValueType): boolean {
    return this.kinds.has(type);
  }

  kindOf(type: ValueType): bigint {
    const kind = this.kinds.get(type);
    if (kind === undefined) throw new Error("a shape that is not traced");
    return kind;
  }

  /** (site, object, kind, step): calls the collector's `visit` for each traced object that this one has a count on. */
  visitParts(): IrFunction {
    const visit = stdlibInstance(this.unit, COLLECTOR, "visit");
    const traced = [...this.kinds.keys()].filter(isCounted);
    return this.byKind("visit_parts", traced, ["i64"], (code, shape, object, [site, , , step]) =>
      this.forEachPart(code, shape, object, (part, kind) => code.call(visit, [site, code.widen(part), kind, step])),
    );
  }

  /** (site, anchor, kind): drops the traced objects that an anchor holds, and then takes over one count on it. */
  emptyAnchor(): IrFunction {
    return this.byKind("empty_anchor", this.anchors, [], (code, shape, address) => {
      const [anchor] = code.emit({ op: "adopt" }, [address], [shape]);
      for (const access of shape.forms[0].fields.filter(({ type }) => this.isTraced(type))) {
        code.take(access, [anchor, anchor]);
        code.store(access, [anchor, anchor], zeroOf(access.type));
      }
    });
  }

  /** Objects are read as plain addresses, since no count may change but as the collector changes it. */
  private forEachPart(code: Builder, shape: Shape, object: Value, visit: (part: Value, kind: Value) => void): void {
    const word = (address: Value, offset: number): Value =>
      code.field(address, { region: RAW, type: "i32", offset, bytes: 4 });
    const visitFields = ({ fields }: Form, address: Value): void => {
      for (const { type, offset } of fields)
        if (this.isTraced(type)) visit(word(address, offset), i64(this.kindOf(type)));
    };
    const [first] = shape.forms;
    if (shape.kind === "list") {
      const items = word(object, ITEMS_OFFSET);
      code.count(i64(0), code.widen(word(object, LENGTH_OFFSET)), (index) =>
        visitFields(first, code.itemAddress(items, index, first.size)),
      );
    } else if (shape.tagged) {
      const forms = shape.forms.filter(({ fields }) => fields.some(({ type }) => this.isTraced(type)));
      code.block([], (done) => {
        const cases = forms.map((form) => ({
          key: BigInt(form.tag),
          build(): never {
            visitFields(form, object);
            return code.jump(done);
          },
        }));
        return code.switch(word(object, TAG_OFFSET), cases, () => code.jump(done));
      });
    } else visitFields(first, object);
  }

  private byKind(
    name: string,
    shapes: readonly Shape[],
    moreParams: readonly ValueType[],
    build: (code: Builder, shape: Shape, object: Value, params: readonly Value[]) => void,
  ): IrFunction {
    const { unit } = this;
    return unit.once(name, () => {
      const fn = newFunction(name, ["i64", "i64", "i64", ...moreParams], [], { inlining: "never", isStdlib: true });
      return unit.define(fn, ({ code }) => {
        const [, address, kind] = fn.params;
        const cases = shapes.map((shape) => ({
          key: this.kindOf(shape),
          build(): never {
            build(code, shape, code.narrow(address), fn.params);
            return code.jump(fn.exit);
          },
        }));
        return code.switch(code.narrow(kind), cases);
      });
    });
  }
}
