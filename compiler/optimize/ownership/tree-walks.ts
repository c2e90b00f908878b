// Finds the trees that a function only walks, as an interpreter does its program and its chain of scopes. Owning one
// would mean counting every node on the way down, for the sake of the few that are stored or returned, so it is borrowed:
// from the caller, or for the length of a loop from the node at which that starts.
//
// Invariant: this only chooses which parameters are owned and adds `keep`s, and any such choice is sound. A tree is left
// as it is if it is _spent_: if any part of it may be changed in place or handed over, or its box be used again.
//
// Before:
//   func f(owned %first: Node) -> Node {
//     loop @walk(%node: Node = %first) {
//       %next: Node = load [frozen+4] %node, %node
//       %end: i32 = i32.eqz %next
//       when %end { br return %node }
//       br @walk %next
//     }
//   }
// After refcounts:
//   func f(owned %first: Node) -> Node {
//     loop @walk(%node: Node = %first) {
//       %next: Node = load [frozen+4] %node, %node
//       %end: i32 = i32.eqz %next
//       when %end {
//         retain %node
//         release %first
//         br return %node
//       }
//       br @walk %next
//     }
//   }
import { type Instruction, type InstructionOf, type IrFunction, instruction, type Value } from "../../ir/ir.ts";
import { type Form, holdsHandle, isCounted, type Shape, shapesWithin, type ValueType } from "../../ir/memory.ts";
import { addTo, append, forEachInstruction } from "../../ir/walk.ts";
import { consumes } from "./consumes.ts";
import { needsCounting } from "./liveness.ts";

/** The recursive enums. One that may hold a handle must die on time. */
export function treeShapes(shapes: readonly Shape[]): Set<ValueType> {
  const isEnum = ({ kind, isOpen, forms }: Shape): boolean =>
    kind === "box" && !isOpen && forms.every(({ fields }) => fields.every(({ region }) => region.kind === "frozen"));
  return new Set(shapes.filter((shape) => isEnum(shape) && shapesWithin(shape).has(shape) && !holdsHandle(shape)));
}

export class TreeWalks {
  /** What each label's value is given. */
  private readonly given = new Map<Value, Value[]>();
  private readonly loops: InstructionOf<"loop">[] = [];
  private readonly opened: Set<Value>;
  private readonly spent: Set<Value>;

  constructor(
    fn: IrFunction,
    private readonly trees: ReadonlySet<ValueType>,
  ) {
    const [opened, spent, fields] = [[], [], new Map()] as [Value[], Value[], Map<Form, Value[]>];
    forEachInstruction(fn.body, (each) => {
      const counted = each.args.filter(needsCounting);
      if (counted.length === 0) return;
      if (each.op === "loop") this.loops.push(each);
      if (each.op === "br" || each.op === "loop") {
        for (const [at, arg] of each.args.entries())
          if (needsCounting(arg)) addTo(this.given, each.label.values[at], arg);
      } else if (each.op === "construct") for (const field of counted) addTo(fields, each.form, field);
      else if (each.op === "load") opened.push(each.args[0]);
      else spent.push(...each.args.filter((_, position) => spends(each, position)));
    });
    for (const [form, values] of fields) append(spent, this.rebuiltAs(form, values));
    this.opened = closure(opened, (value) => this.given.get(value) ?? []);
    this.spent = closure(spent, (value) => this.given.get(value) ?? holdersOf(value));
  }

  isOnlyWalked(value: Value): boolean {
    return this.trees.has(value.type) && this.opened.has(value) && !this.spent.has(value);
  }

  /** Makes the node at which a loop starts its way down outlive the loop. */
  keepRoots(): void {
    for (const { label, args, body } of this.loops) {
      for (const [at, node] of label.values.entries()) {
        if (!this.isOnlyWalked(node) || !needsCounting(args[at])) continue;
        const steps = this.given.get(node)?.filter((value) => value !== args[at]) ?? [];
        if (steps.every((step) => this.liesWithin(step, node)))
          body.unshift(instruction({ op: "keep", forHandle: false }, [args[at]]));
      }
    }
  }

  private liesWithin(part: Value, whole: Value): boolean {
    const sourcesOf = (value: Value): readonly Value[] =>
      value === whole ? [] : (this.given.get(value) ?? ownerOf(value));
    return [...closure([part], sourcesOf)].every((value) => value === whole || sourcesOf(value).length > 0);
  }

  /** The roots that had this form, and from whose parts these fields are worked out. */
  private rebuiltAs(form: Form, fields: Value[]): Value[] {
    const sourcesOf = (value: Value): readonly Value[] =>
      this.given.get(value) ?? value.definition?.args.filter(needsCounting) ?? [];
    return [...closure(fields, sourcesOf)].flatMap((part) => {
      const [box] = ownerOf(part);
      const access = part.definition?.access;
      return box && access && form.fields.includes(access) && ownerOf(box).length === 0 ? [box] : [];
    });
  }
}

/** Putting a value in a list or a map leaves it as it is. */
function spends(each: Instruction, position: number): boolean {
  return (
    each.op !== "store" && !each.callee?.inserts && isCounted(each.args[position].type) && consumes(each, position)
  );
}

function ownerOf({ definition }: Value): Value[] {
  return definition?.op === "load" ? definition.args.slice(0, 1) : [];
}

/** What must be spent with a value: the object that it lay in, or what it was built from. */
function holdersOf(value: Value): Value[] {
  return value.definition?.op === "construct" ? value.definition.args.filter(needsCounting) : ownerOf(value);
}

function closure(values: readonly Value[], next: (value: Value) => readonly Value[]): Set<Value> {
  const found = new Set(values);
  for (const value of found) for (const other of next(value)) found.add(other);
  return found;
}
