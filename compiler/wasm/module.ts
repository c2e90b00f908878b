// What functions share: names, globals, the table and memory.
import type binaryen from "binaryen";
import type { SourceFile, Span } from "../diagnostics/source.ts";
import type { IrFunction, IrModule, Value } from "../ir/ir.ts";
import { type Access, type Region, scalarOf, type ValueType } from "../ir/memory.ts";
import { pausableFunctions } from "../ir/pausable.ts";
import { zeroOf } from "../ir/values.ts";
import type { DebugInfo } from "./debug-info.ts";
import { FunctionEmitter } from "./function.ts";
import { Image } from "./image.ts";
import { type Expression, Instructions, tupleType, wasmType } from "./instructions.ts";
import { isDeep, isLarge } from "./large-functions.ts";
import { makePausable, PAUSABLE_SUFFIX } from "./pausing.ts";

const NO_MAXIMUM = -1;
const TABLE = "functions";

export class ModuleEmitter {
  readonly instructions: Instructions;
  /** The functions that Binaryen must leave as they are. */
  readonly large: ReadonlySet<IrFunction>;
  private readonly deep: ReadonlySet<IrFunction>;
  private readonly image: Image;
  private readonly names = new Map<IrFunction | Region, string>();
  private readonly nameCounts = new Map<string, number>();
  private readonly opaqueGlobals = new Map<string, Region>();
  private readonly files = new Map<SourceFile, number>();
  private readonly pausable: ReadonlySet<IrFunction | Region>;
  private hasTable = false;

  constructor(
    readonly module: binaryen.Module,
    private readonly ir: IrModule,
    readonly tracksLocations: boolean,
  ) {
    this.instructions = new Instructions(module);
    this.deep = new Set(ir.functions.filter(isDeep));
    this.large = new Set(ir.functions.filter((fn) => this.deep.has(fn) || isLarge(fn)));
    this.image = new Image(ir);
    this.pausable = pausableFunctions(ir);
  }

  emit(): void {
    const { module, image } = this;
    const segment = { offset: module.i32.const(0), data: image.bytes };
    module.setMemory(image.pages, NO_MAXIMUM, "memory", [segment]);
    for (const fn of this.ir.functions) {
      if (!fn.host) new FunctionEmitter(this, fn, this.large.has(fn), this.deep.has(fn)).emit();
      else
        module.addFunctionImport(
          this.nameOf(fn),
          fn.host.module,
          fn.host.name,
          tupleType(fn.params),
          tupleType(fn.exit.values),
        );
    }
    if (this.hasTable) this.emitTable();
    for (const [name, fn] of this.ir.exports) module.addFunctionExport(this.nameOf(fn), name);
    // Only statements have places so far, and the calls that a stack trace points at are inside them.
    if (this.tracksLocations) module.runPasses(["propagate-debug-locs"]);
    makePausable(module, this.ir, (fn) => this.nameOf(fn));
  }

  get debugInfo(): DebugInfo {
    const byName = new Map(this.ir.functions.map((fn) => [this.nameOf(fn), fn]));
    return { files: [...this.files.keys()], functionNamed: (name) => byName.get(name) };
  }

  /** Names are only labels, but Binaryen needs them distinct. */
  nameOf(thing: IrFunction | Region): string {
    const known = this.names.get(thing);
    if (known) return known;
    const plain = thing.name.replaceAll(" ", "_").replaceAll(",_", ",");
    const count = this.nameCounts.get(plain) ?? 0;
    this.nameCounts.set(plain, count + 1);
    const name = (count === 0 ? plain : `${plain}'${count}`) + (this.pausable.has(thing) ? PAUSABLE_SUFFIX : "");
    this.names.set(thing, name);
    return name;
  }

  constant(value: Value): Expression {
    return this.instructions.constant(value.type, this.image.numberOf(value));
  }

  widenedConstant(value: Value): Expression {
    return this.instructions.constant("i64", BigInt.asUintN(32, BigInt(this.image.numberOf(value))));
  }

  table(): string {
    this.hasTable = true;
    return TABLE;
  }

  /** Comes after the functions, since Binaryen looks each member up. */
  private emitTable(): void {
    const members = [...this.image.table.keys()].map((fn) => this.nameOf(fn));
    this.module.addTable(TABLE, members.length + 1, members.length + 1);
    this.module.addActiveElementSegment(TABLE, "members", members, this.module.i32.const(1));
  }

  getGlobal(access: Access): Expression {
    const { home } = access.region;
    if (home) return this.instructions.load(access, this.module.i32.const(this.image.addressOf(home.data)));
    return this.module.global.get(this.globalName(access), wasmType(access.type));
  }

  setGlobal(access: Access, value: Expression): Expression {
    const { home } = access.region;
    if (home) return this.instructions.store(access, this.module.i32.const(this.image.addressOf(home.data)), value);
    return this.module.global.set(this.globalName(access), value);
  }

  /** Passes a value through an exported global, which no optimiser can see through or remove. */
  opaque(type: ValueType, value: Expression): Expression {
    const scalar = scalarOf(type);
    const region = this.opaqueGlobals.get(scalar) ?? { name: `mux_keep_${scalar}`, kind: "global" };
    const access: Access = { region, type: scalar, offset: 0, bytes: 0 };
    const code = this.module.block(null, [this.setGlobal(access, value), this.getGlobal(access)], wasmType(type));
    if (!this.opaqueGlobals.has(scalar)) this.module.addGlobalExport(this.nameOf(region), region.name);
    this.opaqueGlobals.set(scalar, region);
    return code;
  }

  locate(fn: binaryen.FunctionRef, expression: Expression, { file, start }: Span): void {
    const index = this.files.get(file) ?? this.module.addDebugInfoFileName(file.path);
    this.files.set(file, index);
    const { line, column } = file.position(start);
    this.module.setDebugLocation(fn, expression, index, line, column - 1);
  }

  private globalName({ region, type }: Access): string {
    if (!this.names.has(region)) {
      this.module.addGlobal(this.nameOf(region), wasmType(type), true, this.constant(region.initial ?? zeroOf(type)));
    }
    return this.nameOf(region);
  }
}
