// All that a module and JavaScript may call of each other. Lowering completes it, and bindings are made from it.
import type { ClassSymbol, Field, FunctionSymbol, Program } from "../../check/symbols.ts";
import { partsOf, resolve, type Type, VOID } from "../../check/types.ts";
import { obstacleTo } from "../../check/typing/crossing.ts";
import { type Crossing, type CrossingOf, Crossings, functionsGoingOut, type Held, isScalar } from "./crossing.ts";

export interface Parameter {
  readonly name: string;
  readonly crossing: Crossing;
  readonly fallback?: FunctionSymbol;
  /** Set if the callee works on the very object of a handle: `self`, or a reference. */
  readonly lent?: Held;
}

/** But for "call" and "new", each works on its first parameter. */
export type Action =
  | { readonly kind: "call"; readonly symbol: FunctionSymbol }
  | { readonly kind: "get" | "set"; readonly field: Field }
  | { readonly kind: "new" | "apply" };

/** Something that JavaScript can call. */
export interface Entry {
  readonly name: string;
  /** Its name among the module's exports. */
  readonly rawName: string;
  readonly action: Action;
  readonly params: readonly Parameter[];
  readonly result: Crossing;
  /** With WebAssembly's own values, or through the wire. Lowering makes it "async" if it can reach such an extern. */
  protocol: "direct" | "wire" | "async";
}

/** A class whose objects JavaScript can hold. */
export interface HeldClass {
  readonly held: Held;
  readonly name: string;
  /** `new`, and the `common` methods. */
  readonly statics: readonly Entry[];
  /** The other methods, and the getters and setters of the fields. */
  readonly members: readonly Entry[];
}

export interface Extern extends Pick<Entry, "name" | "rawName" | "protocol" | "result"> {
  readonly symbol: FunctionSymbol;
  readonly params: readonly Crossing[];
  /** Whether an exception becomes an `err`. */
  readonly catches: boolean;
  isUsed: boolean;
}

/** JavaScript gives these a meaning of its own: it would take whatever has a `then` for a promise. */
const TAKEN_NAMES = ["then", "constructor", "prototype"];

const isPublic = ({ name }: { name: string }): boolean => !name.startsWith("_");
const isMember = (member: { name: string }): boolean => isPublic(member) && !TAKEN_NAMES.includes(member.name);

export class Boundary {
  readonly exports: Entry[] = [];
  readonly skipped: { readonly symbol: FunctionSymbol; readonly reason: string }[] = [];
  readonly classes: readonly HeldClass[];
  readonly externs = new Map<FunctionSymbol, Extern>();
  /** For each type of function that goes out, what calls one. */
  readonly closures = new Map<Held, Entry>();
  usesWire = false;
  usesBytes = false;
  usesTasks = false;
  /** Whether the top-level statements, with `main` or a block, can reach an async extern. */
  startsAsync = false;
  private readonly crossings: Crossings;

  constructor(
    { modules }: Program,
    readonly isLibrary: boolean,
  ) {
    const { functions = [], classes = [] } = isLibrary ? modules[modules.length - 1] : {};
    const exposed = classes.filter((each) => isMember(each) && each.typeParameters.length === 0);
    this.crossings = new Crossings(exposed);
    for (const symbol of functions.filter((each) => isPublic(each) && !each.extern)) {
      const reason = this.obstacleToCalling(symbol);
      if (reason) this.skipped.push({ symbol, reason });
      else this.exports.push(this.exportOf(symbol));
    }
    this.classes = exposed.map((symbol) => this.classOf(symbol));
    for (const symbol of modules.flatMap((module) => module.functions)) if (symbol.extern) this.addExtern(symbol);
  }

  /** Whether a function may cross, and so a closure may be JavaScript's. */
  get hasFunctions(): boolean {
    return this.crossings.hasFunctions;
  }

  get usedExterns(): Extern[] {
    return [...this.externs.values()].filter(({ isUsed }) => isUsed);
  }

  get entries(): Entry[] {
    const ofClasses = this.classes.flatMap(({ statics, members }) => [...statics, ...members]);
    return [...this.exports, ...ofClasses, ...this.closures.values()];
  }

  /** The types whose values JavaScript may come to hold. */
  outgoingTypes(): Type[] {
    const [entries, externs] = [this.entries, [...this.externs.values()]];
    const outgoing = [...entries.map(({ result }) => result), ...externs.flatMap(({ params }) => params)];
    const given = entries.flatMap(({ params }) => params.map(({ crossing }) => crossing));
    const incoming = [...given, ...externs.map(({ result }) => result)];
    return [...this.classes.map(({ held }) => held.type), ...functionsGoingOut(outgoing, incoming)];
  }

  /** Notes that functions of this type go out. */
  addClosure({ held, type, params, result }: CrossingOf<"function">): void {
    if (this.closures.has(held)) return;
    const self = { name: "function", crossing: { kind: "handle", type, held } } as const;
    this.closures.set(held, {
      name: "closure",
      rawName: `mux_apply_${held.index}`,
      action: { kind: "apply" },
      params: [self, ...params.map((crossing, index) => ({ name: `arg${index}`, crossing }))],
      result,
      protocol: "wire",
    });
  }

  private obstacleToCalling({ name, typeParameters, params, result }: FunctionSymbol): string | undefined {
    if (typeParameters.length > 0) return "it is generic";
    if (name === "then") return "JavaScript would take a library with a 'then' for a promise";
    for (const param of params) {
      const obstacle = !this.lentBy(param.type) && this.obstacleIn(param.type);
      if (obstacle) return `in its parameter '${param.name}', ${obstacle}`;
    }
    const obstacle = this.obstacleIn(result);
    return obstacle && `in its result, ${obstacle}`;
  }

  private obstacleIn(type: Type): string | undefined {
    return obstacleTo(type, (part) => this.crossings.heldClass(part) !== undefined);
  }

  private lentBy(type: Type): Held | undefined {
    return resolve(type).kind === "reference" ? this.crossings.heldClass(partsOf(resolve(type))[0]) : undefined;
  }

  private paramsOf({ params, defaults }: FunctionSymbol): Parameter[] {
    return params.map(({ name, type }, index) => {
      const lent = this.lentBy(type);
      return lent ? lending(name, lent) : { name, crossing: this.crossings.of(type), fallback: defaults[index] };
    });
  }

  private exportOf(symbol: FunctionSymbol): Entry {
    const { name } = symbol;
    const params = this.paramsOf(symbol);
    const result = this.crossings.of(symbol.result);
    const isDirect = isScalar(result) && params.every(({ crossing, fallback }) => isPassed(crossing) && !fallback);
    const rawName = name === "memory" || name.startsWith("mux_") ? `mux_export_${name}` : name;
    return { name, rawName, action: { kind: "call", symbol }, params, result, protocol: isDirect ? "direct" : "wire" };
  }

  private classOf(symbol: ClassSymbol): HeldClass {
    const { crossings } = this;
    const type: Type = { kind: "named", symbol, args: [] };
    const held = crossings.held(type);
    const self = lending("this", held);
    const entry = (name: string, action: Action, params: Parameter[], result: Crossing): Entry => {
      const rawName = `${symbol.name}.${name}${action.kind === "set" ? "=" : ""}`;
      return { name, rawName, action, params, result, protocol: "wire" };
    };
    const statics = [entry("new", { kind: "new" }, [], crossings.of(type, held))];
    const members: Entry[] = [];
    for (const method of symbol.methods.values()) {
      if (!isMember(method) || this.obstacleToCalling(method)) continue;
      const params = [...(method.self ? [self] : []), ...this.paramsOf(method)];
      const made = entry(method.name, { kind: "call", symbol: method }, params, crossings.of(method.result, held));
      (method.self ? members : statics).push(made);
    }
    for (const field of symbol.fields) {
      if (!isMember(field) || this.obstacleIn(field.type)) continue;
      const crossing = crossings.of(field.type);
      members.push(entry(field.name, { kind: "get", field }, [self], crossing));
      if (field.isConst) continue;
      members.push(entry(field.name, { kind: "set", field }, [self, { name: "value", crossing }], crossings.of(VOID)));
    }
    return { held, name: symbol.name, statics, members };
  }

  private addExtern(symbol: FunctionSymbol): void {
    const { name } = symbol;
    const params = symbol.params.map(({ type }) => this.crossings.of(type));
    const result = this.crossings.of(symbol.result);
    const isResult = result.type.kind === "named" && result.type.symbol.builtin === "result";
    const catches = isResult && "alternatives" in result && result.alternatives[1].parts[0].crossing.kind === "string";
    const protocol =
      symbol.extern === "async" ? "async" : isScalar(result) && params.every(isPassed) ? "direct" : "wire";
    // Two files may each declare it.
    const namesakes = [...this.externs.keys()].filter((other) => other.name === name).length;
    const rawName = namesakes > 0 ? `${name}#${namesakes}` : name;
    this.externs.set(symbol, { symbol, name, rawName, params, result, protocol, catches, isUsed: false });
  }
}

function isPassed(crossing: Crossing): boolean {
  return isScalar(crossing) && crossing.kind !== "void";
}

function lending(name: string, held: Held): Parameter {
  return { name, crossing: { kind: "handle", type: held.type, held }, lent: held };
}
