// Marks the code that handles lists of ints as raw memory, so that `item-layouts` can store them more narrowly.
//
// Invariant: in a function that takes the address of such a list or its items, or asks for their size, every list of
// that shape is `sized` as soon as it is defined. A generic method of `list<T>` only moves whole items, so it is right
// for any size, and gets an `itemSize`. Any other code gets the constant, which keeps its lists as they are.
// A grid's items never change in size, so its `itemSize` only ties together the grids that may trade rows.
import { resolve } from "../../check/types.ts";
import { type Instruction, type IrFunction, instruction, newValue, type Value } from "../../ir/ir.ts";
import { hasLayouts, ITEMS, ITEMS_OFFSET, isNarrowable, type Shape } from "../../ir/memory.ts";
import { i64, resolved } from "../../ir/values.ts";
import { forEachInstruction, rewriteBody } from "../../ir/walk.ts";
import type { Frame } from "../frame.ts";
import { expectKind, type Layout } from "./layout.ts";

interface Method {
  readonly shape: Shape;
  readonly item: Layout;
  /** A private method's int may be an address, which makes its caller raw too. */
  readonly mayGiveAddress: boolean;
  size?: Instruction;
}

export class RawLists {
  private readonly methods = new Map<IrFunction, Method>();

  /** For each function, as it starts to be lowered. */
  enter(frame: Frame): void {
    const { symbol, fn, unit } = frame;
    const declared = symbol?.self?.type ?? symbol?.commonTo?.();
    const owner = declared && resolve(declared);
    if (owner?.kind !== "named" || owner.symbol.builtin !== "list" || owner.args[0].kind !== "parameter") return;
    const list = expectKind(frame.layoutOf(owner), "list");
    const mayGiveAddress = symbol?.name.startsWith("_") === true && fn.exit.values[0]?.type === "i64";
    if (hasLayouts(list.shape))
      this.methods.set(fn, { shape: list.shape, item: unit.layouts.argument(list, 0), mayGiveAddress });
  }

  sizeOf({ fn, unit }: Frame, item: Layout): Value {
    const method = this.methods.get(fn);
    const mayVary = method?.item === item && isNarrowable(method.shape);
    const size = method?.item === item ? sizeIn(method).results[0] : undefined;
    return size && mayVary ? size : i64(unit.layouts.itemSize(item));
  }

  /** The address of a literal is itself a constant, which leaves no instruction for `mark` to find. */
  addressOf({ code }: Frame, object: Value): Value {
    const { type, constant } = object;
    if (hasLayouts(type) && constant !== undefined) code.emit({ op: "sized" }, [object, i64(type.forms[0].size)]);
    return code.widen(object);
  }

  /** For a function whose variables have become values. */
  mark(fn: IrFunction): void {
    if (!fn.isStdlib) return;
    const method = this.methods.get(fn);
    const sizes = new Map<Value["type"], Value>();
    const note = (shape: Value["type"]): void => {
      if (!hasLayouts(shape)) return;
      sizes.set(shape, shape === method?.shape ? sizeIn(method).results[0] : i64(shape.forms[0].size));
    };
    if (method?.size) note(method.shape);
    forEachInstruction(fn.body, (each) => {
      const type = this.rawTypeOf(each);
      if (type) note(type);
    });
    if (sizes.size === 0) return;
    const marks = (values: readonly Value[]): Instruction[] =>
      values.flatMap((value) => {
        const size = sizes.get(value.type);
        return size ? [instruction({ op: "sized" }, [value, size])] : [];
      });
    const body = rewriteBody(fn.body, (each, out) => {
      out.push(...marks(each.args.filter(({ constant }) => typeof constant === "object")), each);
      // These give the list that they were given.
      if (!["block", "own", "unique", "update"].includes(each.op)) out.push(...marks(each.results));
    });
    fn.body = [...(method?.size ? [method.size] : []), ...marks(fn.params), ...body];
  }

  private rawTypeOf(each: Instruction): Value["type"] | undefined {
    switch (each.op) {
      case "adopt":
        return each.results[0].type;
      case "abandon":
      case "primitive":
        return resolved(each.args[0]).type;
      case "load":
      case "update": {
        const { access, args } = each;
        const isRaw = access.region === ITEMS.region && access.offset >= ITEMS_OFFSET && access !== ITEMS;
        return isRaw ? args[0].type : undefined;
      }
      case "call": {
        const callee = this.methods.get(each.callee);
        return callee?.mayGiveAddress ? callee.shape : undefined;
      }
      default:
        return undefined;
    }
  }
}

function sizeIn(method: Method): Instruction {
  method.size ??= instruction({ op: "itemSize", size: method.shape.forms[0].size }, [], [newValue("i64")]);
  return method.size;
}
