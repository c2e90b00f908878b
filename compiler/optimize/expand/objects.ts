// Counting, allocating, copying and destroying objects, as plain instructions.
import { Builder } from "../../ir/builder.ts";
import { type Heap, type IrFunction, newFunction, type Value } from "../../ir/ir.ts";
import {
  type Access,
  BLOCK_SIZE_OFFSET,
  COUNT_MASK,
  COUNT_STEP,
  type Form,
  headerWord,
  ITEMS,
  isCounted,
  LENGTH,
  RAW,
  type Region,
  type Shape,
  STATIC_COUNT,
  shapesWithin,
  TAG,
  UNIQUE_COUNT,
  type ValueType,
  VIEW_MARK,
  VIEW_SIZE,
  VIEW_SOURCE_OFFSET,
} from "../../ir/memory.ts";
import { promoteLocals } from "../../ir/promote.ts";
import { i32, i64 } from "../../ir/values.ts";

const COUNT: Access = { region: RAW, type: "i32", offset: 0, bytes: 4 };
const COUNT_AND_TAG: Access = { region: RAW, type: "i64", offset: 0, bytes: 8 };
/** Ends a chain of objects that wait to be destroyed. No object has this address. */
const CHAIN_END = 1;

const NO_SITE = i64(0);

/** Stands for the strings and lists of plain items that have views. */
const VIEWED_BUFFER: Shape = { name: "viewed buffer", kind: "string", forms: [], tagged: false, hasViews: true };

export class Objects {
  private readonly helpers = new Map<string, Map<Shape | undefined, IrFunction>>();
  private readonly undefinedHelpers: (() => void)[] = [];

  constructor(
    private readonly heap: Heap,
    private readonly forSize: boolean,
  ) {}

  /** Builds the functions that the code so far calls. */
  defineHelpers(): void {
    while (this.undefinedHelpers.length > 0) this.undefinedHelpers.pop()?.();
  }

  checkAlive(code: Builder, object: Value): void {
    if (this.heap.checkAlive) code.call(this.heap.checkAlive, [NO_SITE, code.widen(object)]);
  }

  isUnique(code: Builder, object: Value): Value {
    this.checkAlive(code, object);
    return code.primitive("i32.eq", code.field(object, COUNT), i32(UNIQUE_COUNT));
  }

  retain(code: Builder, object: Value): void {
    this.checkAlive(code, object);
    this.step(code, object, code.field(object, COUNT), COUNT_STEP);
  }

  release(code: Builder, object: Value, shape: Shape, inline: boolean): void {
    const destroy = (): void => {
      code.call(this.destroyer(shape), [object]);
    };
    if (inline && !this.forSize) this.releaseWith(code, object, shape, destroy);
    else {
      const releaser = this.helper("release", keyOf(shape), [], (inner, given) => {
        this.releaseWith(inner, given, shape, () => inner.call(this.destroyer(shape), [given]));
        return [];
      });
      code.call(releaser, [object]);
    }
  }

  releaseShared(code: Builder, object: Value): void {
    this.step(code, object, code.field(object, COUNT), -COUNT_STEP);
  }

  /** Gives a copy of an object that others hold too, and lets go of the original. */
  unshare(code: Builder, object: Value, shape: Shape): Value {
    const unsharer = this.helper("unshare", shape, ["i32"], (inner, shared) => {
      const copy = shape.copy ? inner.call(shape.copy, [NO_SITE, shared])[0] : this.copyBox(inner, shared, shape);
      // A view is copied even if it has no other owner.
      if (shape.hasViews) this.release(inner, shared, shape, false);
      else this.releaseShared(inner, shared);
      return [copy];
    });
    return code.call(unsharer, [object])[0];
  }

  allocate(code: Builder, size: number): Value {
    return code.narrow(code.call(this.heap.allocate, [NO_SITE, i64(size)])[0]);
  }

  free(code: Builder, block: Value, size: Value): void {
    code.call(this.heap.free, [NO_SITE, code.widen(block), size]);
  }

  fill(code: Builder, block: Value, shape: Shape, form: Form, values: readonly Value[]): void {
    if (shape.tagged) code.store(COUNT_AND_TAG, [block, block], i64((BigInt(form.tag) << 32n) + BigInt(UNIQUE_COUNT)));
    else code.store(COUNT, [block, block], i32(UNIQUE_COUNT));
    for (const [index, access] of form.fields.entries()) code.store(access, [block, block], values[index]);
    if (shape.hooks?.made) code.call(shape.hooks.made, [block]);
  }

  private step(code: Builder, object: Value, count: Value, by: number): void {
    code.store(COUNT, [object, object], code.primitive("i32.add", count, i32(by)));
  }

  private releaseWith(code: Builder, object: Value, shape: Shape, destroy: () => void): void {
    this.checkAlive(code, object);
    const count = code.field(object, COUNT);
    const owners = shape.hasViews ? code.primitive("i32.and", count, i32(COUNT_MASK)) : count;
    code.block([], (done) => {
      code.when(code.primitive("i32.eq", owners, i32(UNIQUE_COUNT)), () => {
        destroy();
        return code.jump(done);
      });
      this.step(code, object, count, -COUNT_STEP);
      return [];
    });
  }

  private copyBox(code: Builder, box: Value, shape: Shape): Value {
    return forForm(code, box, shape, ["i32"], (form) => {
      const copy = this.allocate(code, form.size);
      const values = form.fields.map((access) => code.field(box, access));
      for (const value of values) if (isCounted(value.type)) this.retain(code, value);
      this.fill(code, copy, shape, form, values);
      return [copy];
    })[0];
  }

  /** The objects of a recursive shape wait in a chain, linked through their counts, so that no depth needs a stack. */
  private destroyer(shape: Shape): IrFunction {
    return this.helper("destroy", keyOf(shape), [], (code, first) => {
      const within = shapesWithin(shape);
      if (!within.has(shape)) {
        this.dismantle(code, first, shape);
        return [];
      }
      // Through another shape, this function is entered again, and must find the chain.
      const isReentered = [...within].some((other) => other !== shape && shapesWithin(other).has(shape));
      const region: Region = { name: `waiting ${shape.name}`, kind: isReentered ? "global" : "local", volatile: true };
      const chain: Access = { region, type: "i32", offset: 0, bytes: 4 };
      const enqueue = (object: Value): void => {
        code.store(COUNT, [object, object], code.load(chain, []));
        code.store(chain, [], object);
      };
      return code.block([], (done) => {
        if (isReentered) {
          code.when(code.load(chain, []), () => {
            enqueue(first);
            return code.jump(done);
          });
        }
        code.store(chain, [], i32(CHAIN_END));
        return code.loop([first], ([object]) => {
          this.dismantle(code, object, shape, enqueue);
          const next = code.load(chain, []);
          code.when(code.primitive("i32.eq", next, i32(CHAIN_END)), () => {
            code.store(chain, [], i32(0));
            return code.jump(done);
          });
          code.store(chain, [], code.field(next, COUNT));
          return [next];
        });
      });
    });
  }

  /** Releases what a dead object holds, and frees it. */
  private dismantle(code: Builder, object: Value, shape: Shape, enqueue?: (dead: Value) => void): void {
    // The pieces of a split text mostly die with their list, so each is freed without a call.
    const isListOfStrings = shape.kind === "list" && shape.forms[0].fields.every(({ type }) => isString(type));
    const releaseFields = (form: Form, address: Value): void => {
      for (const access of form.fields) {
        const { type } = access;
        if (!isCounted(type)) continue;
        const part = code.load(access, [object, address]);
        if (enqueue && type === shape) this.releaseWith(code, part, shape, () => enqueue(part));
        else if (isListOfStrings && isString(type) && !this.forSize)
          this.releaseWith(code, part, type, () => this.dismantle(code, part, type));
        else this.release(code, part, type, true);
      }
    };
    if (shape.hooks?.dying) code.call(shape.hooks.dying, [object]);
    if (shape.finalizer) {
      code.store(COUNT, [object, object], i32(STATIC_COUNT));
      code.call(shape.finalizer, [object]);
    }
    if (shape.kind === "box") {
      forForm(code, object, shape, [], (form) => {
        releaseFields(form, object);
        this.free(code, object, i64(form.size));
        return [];
      });
      return;
    }
    const size = code.field(object, headerWord(BLOCK_SIZE_OFFSET));
    const dismantleBuffer = (): Value[] => {
      if (holdsCounted(shape)) {
        const [item] = shape.forms;
        const items = code.field(object, ITEMS);
        code.count(i64(0), code.widen(code.field(object, LENGTH)), (index) =>
          releaseFields(item, code.itemAddress(items, index, item.size)),
        );
      }
      this.free(code, object, code.widen(size));
      return [];
    };
    const dismantleView = (): Value[] => {
      releaseFields({ tag: 0, size: VIEW_SIZE, fields: [{ ...headerWord(VIEW_SOURCE_OFFSET), type: shape }] }, object);
      this.free(code, object, i64(VIEW_SIZE));
      return [];
    };
    if (shape.hasViews) code.choose(code.primitive("i32.eq", size, i32(VIEW_MARK)), [], dismantleView, dismantleBuffer);
    else dismantleBuffer();
  }

  private helper(
    name: string,
    shape: Shape | undefined,
    results: "i32"[],
    build: (code: Builder, object: Value) => Value[],
  ): IrFunction {
    const byShape = this.helpers.get(name) ?? new Map<Shape | undefined, IrFunction>();
    const known = byShape.get(shape);
    if (known) return known;
    const fn = newFunction(`${shape?.name ?? "buffer"}.${name}`, ["i32"], results, {
      inlining: "never",
      isStdlib: true,
      unshares: name === "unshare",
    });
    this.helpers.set(name, byShape.set(shape, fn));
    this.undefinedHelpers.push(() => promoteLocals(Builder.define(fn, (code) => build(code, fn.params[0]))));
    return fn;
  }
}

/** Strings and lists of plain items are all destroyed alike, so they share their functions. */
function keyOf(shape: Shape): Shape | undefined {
  if (shape.kind === "box" || holdsCounted(shape)) return shape;
  return shape.hasViews ? VIEWED_BUFFER : undefined;
}

function holdsCounted({ forms }: Shape): boolean {
  return forms.some(({ fields }) => fields.some(({ type }) => isCounted(type)));
}

function forForm(code: Builder, box: Value, shape: Shape, types: "i32"[], build: (form: Form) => Value[]): Value[] {
  if (shape.forms.length === 0) return code.unreachable();
  return code.block(types, (exit) => {
    const cases = shape.forms.map((form) => ({ key: BigInt(form.tag), build: () => code.jump(exit, build(form)) }));
    return code.switch(code.field(box, TAG), cases);
  });
}

function isString(type: ValueType): boolean {
  return isCounted(type) && type.kind === "string";
}
