// Decides what goes into the module, and numbers it: the functions that are reached, each kind of code once.
import type { IrFunction, IrModule } from "../ir/ir.ts";
import type { FunctionCode, FunctionType, Global } from "./code.ts";
import { compileFunction } from "./compile.ts";
import type { ModuleContext } from "./context.ts";
import { encodeBody, type Indexes } from "./encode.ts";
import { Writer } from "./writer.ts";

/** The functions whose index takes one byte. */
const SHORT_INDEXES = 128;
const LATIN_1 = new TextDecoder("latin1");

export interface Definition {
  readonly fn: IrFunction;
  readonly code: FunctionCode;
}

export class Linker implements Indexes {
  readonly imports: readonly IrFunction[];
  readonly definitions: readonly Definition[];
  readonly globals = new Map<Global, number>();
  readonly types: FunctionType[] = [];
  /** Without an indirect call, the module has no table. */
  hasTable = false;
  private readonly typeIndexes = new Map<string, number>();
  private readonly functionIndexes = new Map<IrFunction, number>();
  /** For a function that is left out, the one with the same code. */
  private readonly twins = new Map<IrFunction, IrFunction>();
  /** Of each function that is reached. */
  private readonly callCounts = new Map<IrFunction, number>();

  constructor(ir: IrModule, context: ModuleContext, mergesTwins: boolean) {
    const compiled = this.compileReached(ir, context);
    let definitions = ir.functions.flatMap((fn) => compiled.get(fn) ?? []);
    if (mergesTwins) definitions = this.withoutTwins(definitions);
    if (definitions.length > SHORT_INDEXES / 2) definitions.sort((a, b) => this.callsOf(b.fn) - this.callsOf(a.fn));
    this.imports = ir.functions.filter((fn) => fn.host && this.callCounts.has(fn));
    this.definitions = definitions;
    for (const fn of [...this.imports, ...definitions.map((each) => each.fn)]) {
      this.functionIndexes.set(fn, this.functionIndexes.size);
    }
  }

  ofFunction(fn: IrFunction): number {
    const index = this.functionIndexes.get(this.twins.get(fn) ?? fn);
    if (index === undefined) throw new Error(`'${fn.name}' is not in the module`);
    return index;
  }

  ofGlobal(global: Global): number {
    const index = this.globals.get(global) ?? this.globals.size;
    this.globals.set(global, index);
    return index;
  }

  ofType(type: FunctionType): number {
    const key = `${type.params} ${type.results}`;
    const index = this.typeIndexes.get(key) ?? this.types.push(type) - 1;
    this.typeIndexes.set(key, index);
    return index;
  }

  private callsOf(fn: IrFunction): number {
    return this.callCounts.get(fn) ?? 0;
  }

  private compileReached(ir: IrModule, context: ModuleContext): Map<IrFunction, Definition> {
    const compiled = new Map<IrFunction, Definition>();
    const reach = (fn: IrFunction): void => void this.callCounts.set(fn, this.callsOf(fn) + 1);
    ir.exports.forEach(reach);
    for (const fn of this.callCounts.keys()) {
      if (fn.host) continue;
      const code = compileFunction(fn, context);
      compiled.set(fn, { fn, code });
      for (let position = 0; position < code.ops.length; position++) {
        const each = code.ops[position];
        if (each.name === "call") reach(each.operand);
        else if (each.name === "call_indirect" && !this.hasTable) {
          this.hasTable = true;
          for (const member of context.image.table.keys()) reach(member);
        }
      }
    }
    return compiled;
  }

  /** Callees come first, so the callers of twins are found to be twins as well. */
  private withoutTwins(definitions: readonly Definition[]): Definition[] {
    const lengths = new Map<number, number>();
    for (const { code } of definitions) lengths.set(code.ops.length, (lengths.get(code.ops.length) ?? 0) + 1);
    const firsts = new Map<string, IrFunction>();
    const out = new Writer();
    return definitions.filter(({ fn, code }) => {
      if (lengths.get(code.ops.length) === 1) return true;
      out.length = 0;
      out.unsigned(this.ofType(code.type));
      encodeBody(out, code, {
        ofFunction: (callee) => (callee === fn ? 0 : (this.twins.get(callee) ?? callee).id),
        ofGlobal: (global) => this.ofGlobal(global),
        ofType: (type) => this.ofType(type),
      });
      const key = LATIN_1.decode(out.written);
      const first = firsts.get(key);
      if (!first) firsts.set(key, fn);
      else {
        this.twins.set(fn, first);
        this.callCounts.set(first, this.callsOf(first) + this.callsOf(fn));
      }
      return !first;
    });
  }
}
