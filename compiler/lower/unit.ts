import type { FunctionSymbol, Program, Variable } from "../check/symbols.ts";
import type { NamedType } from "../check/types.ts";
import type { SourceFile, Span } from "../diagnostics/source.ts";
import { Builder } from "../ir/builder.ts";
import { type IrFunction, newFunction, newValue, type Signature, type Value } from "../ir/ir.ts";
import type { Scalar, ValueType } from "../ir/memory.ts";
import { i64 } from "../ir/values.ts";
import { cached } from "../support/memo.ts";
import { Destinations } from "./analysis/destinations.ts";
import { EarlyReads } from "./analysis/early-reads.ts";
import { EscapeAnalysis } from "./analysis/escapes.ts";
import { ModRef } from "./analysis/mod-ref.ts";
import { stdlibModuleOf } from "./analysis/own-code.ts";
import { finalizerOf } from "./calls/monomorphize.ts";
import type { Coverage } from "./coverage.ts";
import { Cycles } from "./cycles/cycles.ts";
import type { Layout } from "./data/layout.ts";
import { Layouts } from "./data/layouts.ts";
import { RawLists } from "./data/raw-lists.ts";
import { staticString } from "./data/statics.ts";
import { Frame } from "./frame.ts";
import { Boundary } from "./interop/boundary.ts";
import type { Place, Root, VariableRoot } from "./places/places.ts";
import type { OpenBox } from "./values/open-box.ts";

/** What a host can call in the module. Each kind has a file in `entries/`. */
export type EntryKind = "command" | "interop" | "tests" | "benches";

export interface LowerOptions {
  /** "command" by default. */
  readonly entry?: EntryKind;
  /** For a caller that makes bindings from it afterwards. */
  readonly boundary?: Boundary;
  /** Only for tests. */
  readonly coverage?: Coverage;
  readonly overflow: "panic" | "wrap";
  readonly checkHeap?: boolean;
  readonly debug?: boolean;
  /** Whether a function that builds a string may append it to its caller's text. */
  readonly passesDestinations?: boolean;
}

const COLUMN_SHIFT = 22n;
const FILE_SHIFT = 44n;

/** The state of lowering one program. Only what the entry points reach is lowered, once for each instantiation. */
export class Unit {
  readonly rawLists = new RawLists();
  readonly layouts: Layouts;
  readonly boundary: Boundary;
  readonly escapes: EscapeAnalysis;
  readonly modRef: ModRef;
  readonly destinations: Destinations | undefined;
  readonly globals = new Map<Variable, VariableRoot>();
  /** For each target type, the places that references are made to. */
  readonly references = new Map<Layout, OpenBox<Place>>();
  /** For each `dyn` type, the classes that are put in it. */
  readonly dyns = new Map<Layout, OpenBox<Layout>>();
  /** For each function type, the variables that its lambdas capture. */
  readonly captures = new Map<Layout, Root[]>();
  readonly cycles = new Cycles(this);
  readonly signatures = new Map<Layout, Signature>();
  /** Static objects, so that a constant used in several places is in the module once. */
  readonly statics = new Map<Span | string, Map<Layout, Value>>();
  readonly handleQuestions = new Map<Value, readonly ValueType[]>();
  /** A condition that becomes a constant once all is lowered: whether the program finds positions in strings. */
  readonly hasStringIndex = newValue("i32");
  private readonly functions = new Map<string, IrFunction>();
  private readonly pending: (() => void)[] = [];
  private readonly files: SourceFile[];
  private knownEarlyReads: EarlyReads | undefined;
  private readonly strings = new Map<string, Value>();

  constructor(
    readonly program: Program,
    readonly options: LowerOptions,
  ) {
    this.escapes = new EscapeAnalysis(program);
    this.boundary = options.boundary ?? new Boundary(program, options.entry === "interop");
    this.modRef = new ModRef(program, this.escapes, this.boundary.hasFunctions);
    this.destinations = options.passesDestinations ? new Destinations(program) : undefined;
    this.files = program.modules.map((module) => module.topLevel.span.file).reverse();
    this.layouts = new Layouts((layout, shape) =>
      this.later(() => {
        shape.finalizer = finalizerOf(this, layout);
      }),
    );
  }

  get earlyReads(): EarlyReads {
    this.knownEarlyReads ??= new EarlyReads(this.program, this.escapes, this.modRef);
    return this.knownEarlyReads;
  }

  /** The function with this key, which `create` makes on first use. */
  once(key: string, create: () => IrFunction): IrFunction {
    return cached(this.functions, key, create);
  }

  /** Builds a function's body later, so that neither recursion nor long call chains nest here. */
  define(fn: IrFunction, build: (frame: Frame) => Value[]): IrFunction {
    this.later(() => Builder.define(fn, (code) => build(new Frame(this, fn, code))));
    return fn;
  }

  later(work: () => void): void {
    this.pending.push(work);
  }

  /** Lowers all that is pending. Dispatchers come last, when every case is known, and may ask for more. */
  drain(): void {
    while (this.pending.length > 0) {
      while (this.pending.length > 0) this.pending.pop()?.();
      for (const box of [...this.references.values(), ...this.dyns.values()]) box.defineDispatchers();
    }
  }

  /** A condition that becomes a constant once it is known what closures, references and `dyn`s hold. */
  holdsNoHandle(types: readonly ValueType[]): Value {
    const answer = newValue("i32");
    this.handleQuestions.set(answer, types);
    return answer;
  }

  stdlibFunction(module: string, name: string): FunctionSymbol {
    const symbol = this.program.stdlibFunctions(module).get(name);
    if (!symbol) throw new Error(`the stdlib has no ${module}.${name}`);
    return symbol;
  }

  listOf(item: Layout): Layout {
    const { symbol } = this.layouts.of(this.stdlibFunction("core/prelude", "range").result).type as NamedType;
    return this.layouts.of({ kind: "named", symbol, args: [item.type] });
  }

  specializationsOf({ name, span }: FunctionSymbol): FunctionSymbol[] {
    const siblings = this.program.stdlibFunctions(stdlibModuleOf(span.file));
    return [...siblings.values()].filter((each) => each.attributes.get("specializes")?.[0] === name);
  }

  hostImport(module: string, name: string, params: readonly Scalar[], results: readonly Scalar[]): IrFunction {
    const traits = { host: { module, name }, pinned: true };
    return this.once(`host ${module} ${name}`, () => newFunction(name, params, results, traits));
  }

  string(text: string): Value {
    return cached(this.strings, text, () => staticString(this.layouts.string, text));
  }

  staticOnce(key: Span | string, layout: Layout, create: () => Value): Value {
    const byLayout = this.statics.get(key) ?? new Map<Layout, Value>();
    const value = byLayout.get(layout) ?? create();
    this.statics.set(key, byLayout.set(layout, value));
    return value;
  }

  /** A place in the source as one constant, which `core/panic` takes apart. The entry file's are the shortest. */
  site({ file, start }: Span): Value {
    const { line, column } = file.position(start);
    const index = BigInt(Math.max(0, this.files.indexOf(file)));
    return i64(BigInt(line) + (BigInt(column) << COLUMN_SHIFT) + (index << FILE_SHIFT));
  }

  fileNames(): Value {
    return this.string(this.files.map((file) => `${file.path}\0`).join(""));
  }
}
