import { formatType, type NamedType, type PrimitiveName, type Type } from "../../check/types.ts";
import { storedIn } from "../../check/typing/shapes.ts";
import { alignUp, FROZEN, isCounted, type Region, type Shape } from "../../ir/memory.ts";
import { TransitiveClosure } from "../../ir/transitive.ts";
import {
  boxForm,
  byteSize,
  type Case,
  type ClassType,
  type EnumType,
  type Layout,
  type Member,
  pack,
  type Slot,
} from "./layout.ts";
import { TypeTable } from "./type-table.ts";

/** Past these many slots, passing and copying a value costs more than boxing it. */
const MAX_CLASS_SLOTS = 12;
const MAX_ENUM_SLOTS = 8;
const MAX_ENUM_POINTERS = 3;
const MAX_STDLIB_SLOTS = 32;

const SCALAR_SLOTS: Partial<Record<PrimitiveName, Slot>> = {
  int: { type: "i64", bytes: 8 },
  float: { type: "f64", bytes: 8 },
  bool: { type: "i32", bytes: 1 },
  char: { type: "i32", bytes: 4 },
  byte: { type: "i32", bytes: 1 },
  u32: { type: "i32", bytes: 4 },
  v128: { type: "v128", bytes: 16 },
};

function pointerTo(shape: Shape): Slot {
  return { type: shape, bytes: 4 };
}

/** Chooses the layout of each type, and owns the shapes. */
export class Layouts {
  readonly types = new TypeTable();
  readonly shapes: Shape[] = [];
  readonly string = this.newShape("string", "string", false);
  /** Every closure's captures, with a form for each lambda. */
  readonly environment = Object.assign(this.openShape("environment"), { isFormKnown: true });
  private readonly known = new Map<Type, Layout>();
  private readonly cells = new Map<Layout, Shape>();
  /** What lies behind a pointer is laid out once the layouts that lead to it are complete. */
  private readonly unfilled: (() => void)[] = [];
  private depth = 0;
  private readonly containment = new TransitiveClosure<Type>((type) => ({ bits: 0n, edges: this.inlineParts(type) }));

  constructor(private readonly onHandle: (layout: Layout, shape: Shape) => void) {}

  of(concrete: Type): Layout {
    const type = this.types.intern(concrete);
    const known = this.known.get(type);
    if (known) return known;
    this.depth++;
    const layout = this.chooseInnermostFirst(type);
    while (this.depth === 1 && this.unfilled.length > 0) this.unfilled.pop()?.();
    this.depth--;
    return layout;
  }

  all(): Layout[] {
    return [...this.known.values()];
  }

  /** A type's parts are laid out before it is, by a loop, since types can hold one another to any depth. */
  private chooseInnermostFirst(root: Type): Layout {
    const partsOf = (type: Type): Type[] =>
      type.kind === "named" && !this.isRecursive(type) ? this.inlineParts(type).reverse() : [];
    const path = [{ type: root, waiting: partsOf(root) }];
    for (;;) {
      const { type, waiting } = path[path.length - 1];
      const part = waiting.pop();
      if (!part) {
        const layout = this.choose(type);
        this.known.set(type, layout);
        if (path.pop()?.type === root) return layout;
      } else if (!this.known.has(part)) path.push({ type: part, waiting: partsOf(part) });
    }
  }

  /** The layout of a type argument: a list's item, a map's key. */
  argument({ type }: Layout, index: number): Layout {
    if (type.kind !== "named") throw new Error(`${formatType(type)} has no type arguments`);
    return this.of(type.args[index]);
  }

  itemSize({ slots }: Layout): number {
    const bytes = byteSize(slots);
    return bytes > 4 ? alignUp(bytes, 4) : bytes;
  }

  /** The box of a variable that closures or references share. */
  cell(layout: Layout): Shape {
    const known = this.cells.get(layout);
    if (known) return known;
    const shape = this.newShape(`cell<${formatType(layout.type)}>`, "box", false);
    shape.forms.push(boxForm(shape, 0, layout.slots, regionsOf(shape, "shared")));
    this.cells.set(layout, shape);
    return shape;
  }

  private choose(type: Type): Layout {
    switch (type.kind) {
      case "named":
        return type.symbol.kind === "class" ? this.ofClass(type as ClassType) : this.ofEnum(type as EnumType);
      case "function":
        return { kind: "closure", type, slots: [{ type: "i32", bytes: 4 }, pointerTo(this.environment)] };
      case "reference": {
        const shape = this.openShape(formatType(type));
        return { kind: "reference", type, target: type.target, shape, slots: [pointerTo(shape)] };
      }
      case "dyn": {
        const shape = this.openShape(formatType(type));
        return { kind: "dyn", type, shape, slots: [pointerTo(shape)] };
      }
      default: {
        const name = type.kind === "primitive" ? type.name : "void";
        if (name === "string") return { kind: "string", type, slots: [pointerTo(this.string)] };
        const slot = SCALAR_SLOTS[name];
        return { kind: "scalar", type, slots: slot ? [slot] : [] };
      }
    }
  }

  private ofList(type: ClassType): Layout {
    const shape = this.newShape(formatType(type), "list", false);
    this.unfilled.push(() => {
      const item = this.of(type.args[0]);
      shape.forms.push({ tag: 0, size: this.itemSize(item), fields: pack(item.slots, 0, regionsOf(shape, "value")) });
    });
    return { kind: "list", type, shape, slots: [pointerTo(shape)] };
  }

  private ofClass(type: ClassType): Layout {
    if (type.symbol.builtin === "list") return this.ofList(type);
    const isHandle = type.symbol.attributes.has("handle");
    if (!isHandle && !this.isRecursive(type)) {
      const members = this.membersOf(type);
      const slots = members.flatMap((member) => member.layout.slots);
      if (slots.length <= slotLimit(type, MAX_CLASS_SLOTS)) return { kind: "record", type, members, slots };
    }
    const shape = this.newShape(formatType(type), "box", false);
    shape.isHandle = isHandle;
    const members: Member[] = [];
    const layout: Layout = { kind: "object", type, shape, members, slots: [pointerTo(shape)] };
    this.unfilled.push(() => {
      members.push(...this.membersOf(type));
      const slots = members.flatMap((member) => member.layout.slots);
      shape.forms.push(boxForm(shape, 0, slots, regionsOf(shape, isHandle ? "shared" : "value", isHandle)));
      if (isHandle) this.onHandle(layout, shape);
    });
    return layout;
  }

  private membersOf(type: ClassType): Member[] {
    let next = 0;
    return type.symbol.fields.map((field) => {
      const layout = this.of(this.types.within(type, field.type));
      next += layout.slots.length;
      return { name: field.name, layout, first: next - layout.slots.length };
    });
  }

  private ofEnum(type: EnumType): Layout {
    const { variants } = type.symbol;
    const empties = variants.filter((variant) => variant.payload.length === 0).length;
    const isEmptyOrOne = variants.length === 2 && empties === 1;
    if (!this.isRecursive(type)) {
      const payloads = this.payloadsOf(type);
      const [only, ...others] = payloads.flat();
      if (isEmptyOrOne && only.kind === "object" && others.length === 0) {
        const cases = payloads.map((payload) => ({ payload, positions: payload.map(() => 0) }));
        return { kind: "nullable", type, cases, slots: only.slots };
      }
      const union = unionOf(payloads);
      const fits =
        union.slots.length <= slotLimit(type, MAX_ENUM_SLOTS) && !isCheaperBoxed(type, union.slots, payloads);
      if (fits) return { kind: "union", type, ...union };
    }
    const shape = this.newShape(formatType(type), "box", !isEmptyOrOne);
    const cases: Case[] = [];
    this.unfilled.push(() => {
      for (const [tag, payload] of this.payloadsOf(type).entries()) {
        const slots = payload.flatMap((part) => part.slots);
        const form = payload.length > 0 ? boxForm(shape, tag, slots, () => FROZEN) : undefined;
        if (form) shape.forms.push(form);
        cases.push({ payload, positions: [], form });
      }
    });
    return { kind: "node", type, shape, cases, slots: [pointerTo(shape)] };
  }

  private payloadsOf(type: EnumType): Layout[][] {
    return type.symbol.variants.map(({ payload }) =>
      payload.map((part) => this.of(this.types.within(type, part.type))),
    );
  }

  /** A cycle through `optional` or `tuple` is broken at the declared type that it also passes through. */
  private isRecursive(type: NamedType): boolean {
    return !type.symbol.builtin && this.containment.reachesItself(type);
  }

  private inlineParts(type: Type): Type[] {
    if (type.kind !== "named" || type.symbol.attributes.has("handle")) return [];
    return storedIn(type.symbol).map((part) => this.types.within(type, part.type));
  }

  private openShape(name: string): Shape {
    return Object.assign(this.newShape(name, "box", true), { isOpen: true });
  }

  private newShape(name: string, kind: Shape["kind"], tagged: boolean): Shape {
    const shape: Shape = { name, kind, tagged, forms: [] };
    this.shapes.push(shape);
    return shape;
  }
}

function slotLimit(type: ClassType | EnumType, ordinary: number): number {
  return type.symbol.span.file.isStdlib ? MAX_STDLIB_SLOTS : ordinary;
}

/** A copy of a union counts every pointer in it, those of the other variants too. A copy of a box counts one. */
function isCheaperBoxed(type: EnumType, slots: readonly Slot[], payloads: readonly Layout[][]): boolean {
  const pointersIn = (some: readonly Slot[]): number => some.filter((slot) => isCounted(slot.type)).length;
  const all = pointersIn(slots);
  if (type.symbol.span.file.isStdlib || all <= MAX_ENUM_POINTERS) return false;
  return payloads.every((payload) => pointersIn(payload.flatMap((part) => part.slots)) < all);
}

export function regionsOf(shape: Shape, kind: Region["kind"], volatile = false): (index: number) => Region {
  return (index) => ({ name: `${shape.name}.${index}`, kind, volatile });
}

/** A slot is shared only by values of one kind, so that copying and dropping a union never look at its tag. */
function unionOf(payloads: readonly Layout[][]): { slots: Slot[]; cases: Case[] } {
  const slots: Slot[] = [{ type: "i32", bytes: payloads.length > 256 ? 4 : 1 }];
  const cases = payloads.map((payload): Case => {
    const positions: number[] = [];
    for (const slot of payload.flatMap((part) => part.slots)) {
      const free = slots.findIndex(
        (shared, index) => index > 0 && !positions.includes(index) && canShare(shared, slot),
      );
      if (free >= 0) slots[free] = { type: slots[free].type, bytes: Math.max(slots[free].bytes, slot.bytes) };
      positions.push(free >= 0 ? free : slots.push(slot) - 1);
    }
    return { payload, positions };
  });
  return { slots, cases };
}

function canShare(a: Slot, b: Slot): boolean {
  return a.type === b.type || (!isCounted(a.type) && a.bytes === 8 && b.bytes === 8);
}
