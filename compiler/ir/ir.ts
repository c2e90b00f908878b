// The IR is SSA with WebAssembly's nesting. A body is a list that ends in a terminator; a value is visible from its
// definition to the end of the body it stands in; and control joins only at labels, which carry values.

import type { Span } from "../diagnostics/source.ts";
import type { Access, Form, Region, Shape, StaticData, ValueType } from "./memory.ts";
import type { CheckedOpcode, MemoryOpcode, PureOpcode } from "./opcodes.ts";

/** Integers are signed bigints, whatever their width. A function stands for its index in the table. */
export type Constant = bigint | number | StaticData | IrFunction;

export interface Interval {
  readonly min: bigint;
  readonly max: bigint;
}

export interface Value {
  readonly id: number;
  readonly type: ValueType;
  readonly constant?: Constant;
  /** Absent for constants, parameters and the values of labels. */
  definition?: Instruction;
  /** Set by a pass that has found the value equal to another. `resolved` follows it. */
  replacement?: Value;
  /** All that it can ever be, where the function alone does not show that: see `range-analysis/whole-program.ts`. */
  range?: Interval;
  /** A `nextId` that the running pass has left here, which is far cheaper than a set of values. Older ones mean nothing. */
  mark: number;
}

/** The end of a block or function, or the start of a loop. */
export interface Label {
  readonly id: number;
  values: Value[];
}

export type Body = Instruction[];

/**
 * The `base` of a memory operation is its first two arguments, the object that owns the memory and the address; a
 * variable has no base. Until `refcounts` has run, copies and drops of counted values are implicit.
 */
export type Operation =
  /** A pure WebAssembly instruction. */
  | { readonly op: "primitive"; readonly opcode: PureOpcode }
  /** An impure one, on the memory as a whole. */
  | { readonly op: "memory"; readonly opcode: MemoryOpcode }
  /** (a, b, site): exact 64-bit arithmetic, or a call of `failure` with the site. */
  | { readonly op: "checked"; readonly opcode: CheckedOpcode; readonly failure: IrFunction; known?: Interval[] }
  /**
   * (index, length, site): the index counted from the front, or a call of `failure` with (site, index, length). One that
   * is known not to be negative has no result.
   */
  | { readonly op: "index"; readonly failure: IrFunction }
  /** (list, address of its items, index): where an item lies, until `item-layouts` has settled its `size`. */
  | { readonly op: "item"; readonly size: number }
  /** The size of an item, likewise, in the lists that are `sized` with it. */
  | { readonly op: "itemSize"; readonly size: number }
  /** (list, size): raw code takes the list's items to be of this size, an `itemSize` or a constant. */
  | { readonly op: "sized" }
  /** (base): a counted result is borrowed from the owner. */
  | { readonly op: "load"; readonly access: Access }
  /** (base): moves the value out. Something must be stored there again. */
  | { readonly op: "take"; readonly access: Access }
  /** (base, value): moves the value in, over one that was taken. */
  | { readonly op: "store"; readonly access: Access }
  /** (base): makes the object stored there unique, and borrows it. */
  | { readonly op: "uniqueAt"; readonly access: Access }
  /** (object): the same object if it is unique, else a copy. */
  | { readonly op: "unique" }
  /** (object): the same object, owned and under a new name, so that nothing borrowed from it survives a change. */
  | { readonly op: "own" }
  | { readonly op: "isUnique" }
  /** (object, value): changes a word of the header, and so gives the object a new name. */
  | { readonly op: "update"; readonly access: Access }
  /** (fields, and optionally a block of the same size to reuse, or 0) */
  | { readonly op: "construct"; readonly form: Form }
  /** (address) and (object): ownership passes from and to raw code. */
  | { readonly op: "adopt" | "abandon" }
  /** (object): a use, and nothing else. One made `forHandle` is dropped if the object turns out to hold none. */
  | { readonly op: "keep"; readonly forHandle: boolean }
  | { readonly op: "opaque" }
  | { readonly op: "retain" }
  | { readonly op: "release"; readonly isShared?: boolean }
  /** (block): frees a box whose fields have been dealt with. */
  | { readonly op: "free"; readonly size: number }
  | { readonly op: "call"; callee: IrFunction }
  /** (arguments, table index) */
  | { readonly op: "callIndirect"; readonly signature: Signature }
  /** Its results are its label's values. */
  | { readonly op: "block"; readonly label: Label; body: Body }
  /** (condition): runs a body, which never comes back; otherwise goes on. */
  | { readonly op: "when"; body: Body }
  /** (first values). A terminator: only a `br` leaves it. A fallback loop is one that should seldom go round. */
  | { readonly op: "loop"; readonly label: Label; body: Body; isFallback?: boolean }
  | { readonly op: "switch"; cases: { readonly key: bigint; body: Body }[]; otherwise: Body }
  | { readonly op: "br"; label: Label }
  | { readonly op: "unreachable" };

type KeysOf<Union> = Union extends unknown ? keyof Union : never;

/** Every instruction has the fields of all operations (see `instruction`), so test one by its value, not with `in`. */
type Padded<One> = One extends unknown
  ? One & { readonly [Field in Exclude<KeysOf<Operation>, keyof One>]?: undefined }
  : never;

export type Instruction = Padded<Operation> & { args: Value[]; results: Value[]; span?: Span };

export type InstructionOf<Op extends Instruction["op"]> = Instruction & { readonly op: Op };

/** Shared by the functions that one `callIndirect` can reach. */
export interface Signature {
  readonly members: IrFunction[];
  /** The parameters that callees take over; the rest are borrowed. */
  readonly owned: Set<number>;
}

/**
 * A thread's frames lie between the "base" function, which runs it, and the "top" one, which pauses it. "reserve" takes
 * a site and a size, and makes room to save one frame.
 */
export type StackRole = "base" | "top" | "reserve";

export interface IrFunction {
  readonly kind: "function";
  readonly id: number;
  name: string;
  /** For a `common` method, the name with its class's in front. */
  readonly qualifiedName?: string;
  params: Value[];
  /** Returning is a `br` to it. */
  readonly exit: Label;
  body: Body;
  /** The parameters that it takes over; the rest are borrowed. */
  owned: Set<number>;
  readonly host?: { readonly module: string; readonly name: string };
  /** "late" is once loops have been optimised. */
  inlining?: "always" | "never" | "late";
  /** Whether something other than a `call` relies on its parameters, its results and who owns them. */
  pinned?: boolean;
  signature?: Signature;
  /** Whether other threads may run during it. */
  readonly yields?: boolean;
  readonly stackRole?: StackRole;
  readonly isStdlib?: boolean;
  /** Whether it ends the program without running any of the program's own code. */
  readonly isPanic?: boolean;
  /** Whether it is the slow path beside a fast one. */
  readonly isCold?: boolean;
  /** Whether it copies the first object that it is given, if that is shared. */
  readonly unshares?: boolean;
  /** Whether it takes a site, a list and a count first, and gives the list unique and with room for that many more. */
  readonly reserves?: boolean;
  /** Whether it gives a slice, and takes last what may become of that. */
  readonly slices?: boolean;
  /** Whether it may give the string or list that it changes a new block, and takes last a size that is ample for that. */
  readonly grows?: boolean;
  /** Whether it searches a table, which is in its first two objects, for the key that follows them. */
  readonly isLookup?: boolean;
  /** Whether it gives a table a new last entry, and takes last what the lookup that missed that key gave. */
  readonly inserts?: boolean;
  /** The regions that it writes in lists that its caller still holds: see `ownership/in-place.ts`. */
  writesLent?: readonly Region[];
  /** The function that this one's loop was moved out of. */
  readonly outlinedFrom?: IrFunction;
  readonly span?: Span;
}

/** The stdlib functions that counting and boxes are expanded into. Each takes a site first. */
export interface Heap {
  readonly allocate: IrFunction;
  readonly free: IrFunction;
  readonly checkAlive?: IrFunction;
}

export interface IrModule {
  functions: IrFunction[];
  readonly exports: Map<string, IrFunction>;
  /** The function that runs once, before any other, if the module has one. */
  readonly start?: IrFunction;
  /** The exports that a host may call many times. */
  readonly entries: readonly IrFunction[];
  readonly shapes: readonly Shape[];
  /** For a program that calls JavaScript: the text that tells its host how. */
  readonly externs?: string;
  /** Cleared once nothing more will be expanded. */
  heap?: Heap;
}

let lastId = 0;

/** Ids tell things apart, and never show in the output. */
export function nextId(): number {
  return ++lastId;
}

export function newValue(type: ValueType, constant?: Constant): Value {
  return { id: nextId(), type, constant, definition: undefined, replacement: undefined, range: undefined, mark: 0 };
}

export function newLabel(types: readonly ValueType[]): Label {
  return { id: nextId(), values: types.map((type) => newValue(type)) };
}

export type FunctionTraits = Partial<
  Pick<
    IrFunction,
    | "qualifiedName"
    | "host"
    | "inlining"
    | "pinned"
    | "yields"
    | "stackRole"
    | "isStdlib"
    | "isPanic"
    | "isCold"
    | "unshares"
    | "reserves"
    | "slices"
    | "grows"
    | "isLookup"
    | "inserts"
    | "outlinedFrom"
    | "span"
  >
>;

export function newFunction(
  name: string,
  params: readonly ValueType[],
  results: readonly ValueType[],
  traits: FunctionTraits = {},
): IrFunction {
  const values = params.map((type) => newValue(type));
  const exit = newLabel(results);
  return { kind: "function", id: nextId(), name, params: values, exit, body: [], owned: new Set(), ...traits };
}

/** With one layout for all instructions, the engine reads their fields without a look-up. */
function laidOut(from: Partial<Instruction>, args: Value[], results: Value[], span?: Span): Instruction {
  return {
    op: from.op,
    args,
    results,
    span,
    opcode: from.opcode,
    failure: from.failure,
    known: from.known,
    access: from.access,
    form: from.form,
    forHandle: from.forHandle,
    isShared: from.isShared,
    size: from.size,
    callee: from.callee,
    signature: from.signature,
    label: from.label,
    body: from.body,
    isFallback: from.isFallback,
    cases: from.cases,
    otherwise: from.otherwise,
  } satisfies Record<keyof Instruction, unknown> as Instruction;
}

const BLANK = laidOut({ op: "unreachable" }, [], []);

/** Makes every instruction, copies too. Only those have `args`, and all their fields can be read quickly. */
export function instruction(operation: Operation, args: Value[], results: Value[] = [], span?: Span): Instruction {
  const made =
    "args" in operation
      ? laidOut(operation as Instruction, args, results, span)
      : (Object.assign(laidOut(BLANK, args, results, span), operation) as Instruction);
  if (made.op !== "block") for (let index = 0; index < results.length; index++) results[index].definition = made;
  return made;
}
