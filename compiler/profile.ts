// Builds a program so that a sampling profiler, which sees only whole functions, can tell the user's apart.
import { type BackendOptions, buildIr, emit } from "./backend.ts";
import type { Program } from "./check/symbols.ts";
import { type Place, placeOf, type Span } from "./diagnostics/source.ts";
import type { IrFunction } from "./ir/ir.ts";
import type { SourceProvider } from "./modules/provider.ts";
import type { InlineObserver } from "./optimize/inline.ts";
import { type Stage, type Translation, translate } from "./pipeline.ts";

export interface ProfiledFunction {
  readonly name: string;
  /** Absent for the library's and the compiler's own. */
  readonly place?: Place;
  /** The user's functions that were inlined into it, and whose time it therefore has. */
  readonly inlined: readonly string[];
}

export interface ProfiledModule {
  readonly wasm: Uint8Array;
  /** The module names each function "f" and its index here. */
  readonly functions: readonly ProfiledFunction[];
}

/** Allows only the inlining of the user's functions that speed depends on, and keeps track of it. */
class Attribution implements InlineObserver {
  /** By span, which a specialised copy shares with its original. */
  private readonly absorbed = new Map<Span | IrFunction, Set<string>>();
  private readonly topLevels: Set<Span | undefined>;

  constructor(program: Program) {
    this.topLevels = new Set(program.modules.map(({ topLevel }) => topLevel.span));
  }

  keepsApart({ span }: IrFunction): boolean {
    return span !== undefined && !span.file.isLibrary && !this.topLevels.has(span);
  }

  noteInlined(caller: IrFunction, callee: IrFunction): void {
    const names = [...(this.keepsApart(callee) ? [callee.name] : []), ...this.inlinedInto(callee)];
    if (names.length > 0) this.absorbed.set(caller.span ?? caller, new Set([...this.inlinedInto(caller), ...names]));
  }

  inlinedInto(fn: IrFunction): string[] {
    return [...(this.absorbed.get(fn.span ?? fn) ?? [])].filter((name) => name !== fn.name);
  }
}

export function translateForProfile(
  entryPath: string,
  provider: SourceProvider,
  options: BackendOptions,
  onStage?: (stage: Stage) => void,
): Promise<Translation<ProfiledModule>> {
  const build = async (program: Program): Promise<ProfiledModule> => {
    const attribution = new Attribution(program);
    const functions: ProfiledFunction[] = [];
    const settings: BackendOptions = {
      ...options,
      names: true,
      inlineObserver: attribution,
      // It would move a function's loops out of it, and Node's runner has no need of it.
      disabledPasses: [...(options.disabledPasses ?? []), "resumable-loops"],
    };
    const module = buildIr(program, settings);
    const { topLevel } = program.modules[program.modules.length - 1];
    const rename = (fn: IrFunction): string => {
      const { name, span } = fn === module.start ? topLevel : fn;
      const place = span && !span.file.isLibrary ? placeOf(span) : undefined;
      return `f${functions.push({ name, place, inlined: attribution.inlinedInto(fn) }) - 1}`;
    };
    return { wasm: await emit(module, settings, rename), functions };
  };
  return translate(entryPath, provider, build, onStage);
}
