// What the code of all functions shares: the memory image, the globals, and which calls may pause.
import type { Callable } from "../ir/callees.ts";
import type { Instruction, IrFunction, IrModule } from "../ir/ir.ts";
import { type Access, type Region, type Scalar, scalarOf } from "../ir/memory.ts";
import { pausableCallables, withRole } from "../ir/pausable.ts";
import { cached } from "../support/memo.ts";
import type { Global } from "./code.ts";
import { Image } from "./image.ts";

export class ModuleContext {
  readonly image: Image;
  /** While a thread's frames are being saved or restored, the address of the word that says where. Otherwise 0. */
  readonly cursor: Global = { region: { name: "frame_cursor", kind: "global" }, type: "i32" };
  /** Makes room to save a frame. */
  readonly reserve: IrFunction | undefined;
  private readonly globals = new Map<Region | Scalar, Global>();
  private readonly pausable: ReadonlySet<Callable>;

  constructor(ir: IrModule) {
    this.image = new Image(ir);
    this.pausable = pausableCallables(ir);
    this.reserve = withRole(ir, "reserve");
  }

  /** The top of a thread's stack has no frame to save: it is simply entered twice. */
  isPausable(fn: IrFunction): boolean {
    return this.pausable.has(fn) && fn.stackRole !== "top";
  }

  pauses(each: Instruction): boolean {
    if (each.op === "call") return this.pausable.has(each.callee);
    return each.op === "callIndirect" && this.pausable.has(each.signature);
  }

  globalFor({ region, type }: Access): Global {
    return cached(this.globals, region, () => ({ region, type: scalarOf(type) }));
  }

  /** It is exported, so no optimiser can remove what passes through it. */
  opaqueGlobal(type: Scalar): Global {
    const region = { name: `mux_keep_${type}`, kind: "global" } as const;
    return cached(this.globals, type, () => ({ region, type, isExported: true }));
  }
}
