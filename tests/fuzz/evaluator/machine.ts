// The state of one run, and calls.
import type { FunctionSymbol, Variable } from "../../../compiler/check/symbols.ts";
import { bind, resolve, type Substitution, substitute, type Type } from "../../../compiler/check/types.ts";
import { Data } from "./data.ts";
import { Integers } from "./numbers.ts";
import { execute, Return } from "./statements.ts";
import { as, char, is, list, type Place, TooLong, tuple, type Value, VOID } from "./values.ts";

const DEEPEST_CALL = 60;
const ZEROS: Readonly<Record<string, Value>> = { int: 0n, float: 0, bool: false, string: "", char: char("\0") };

export function fresh(value: Value): Place {
  return { cell: { value }, steps: [] };
}

export class Frame {
  constructor(
    readonly machine: Machine,
    readonly types: Substitution,
    private readonly locals: Map<Variable, Place>,
  ) {}

  declare(variable: Variable, value: Value): void {
    if (variable.storage === "global") this.placeOf(variable).cell.value = value;
    else this.locals.set(variable, fresh(value));
  }

  placeOf(variable: Variable): Place {
    const { globals } = this.machine;
    if (variable.storage === "global" && !globals.has(variable)) globals.set(variable, fresh(VOID));
    const place = this.locals.get(variable) ?? globals.get(variable);
    if (!place) throw new Error(`'${variable.name}' is not declared`);
    return place;
  }

  concrete(type: Type): Type {
    return substitute(type, this.types);
  }
}

export class Machine {
  output = "";
  readonly globals = new Map<Variable, Place>();
  readonly integers: Integers;
  readonly data = new Data((object, name, args) => {
    const method = is(object, "object") && object.symbol?.methods.get(name);
    return method ? this.call(method, as(object, "object").types, args, fresh(object)) : undefined;
  });
  private depth = 0;

  constructor(
    readonly input: string,
    wraps: boolean,
  ) {
    this.integers = new Integers(wraps);
  }

  call(
    code: FunctionSymbol,
    types: Substitution,
    args: readonly Value[],
    self?: Place,
    captured?: ReadonlyMap<Variable, Place>,
  ): Value {
    const locals = new Map(captured);
    if (code.self && self) locals.set(code.self, self);
    for (const [index, param] of code.params.entries()) locals.set(param, fresh(args[index]));
    if (++this.depth > DEEPEST_CALL) throw new TooLong();
    try {
      execute(new Frame(this, types, locals), code.body());
      return VOID;
    } catch (thrown) {
      if (thrown instanceof Return) return thrown.value;
      throw thrown;
    } finally {
      this.depth--;
    }
  }

  apply(closure: Value, args: readonly Value[]): Value {
    const { code, types, captured } = as(closure, "closure");
    return this.call(code, types, args, undefined, captured);
  }

  /** Generated programs set every field before they read it, so a type without a zero value needs only a stand-in. */
  zero(given: Type): Value {
    const type = resolve(given);
    if (type.kind === "primitive") return ZEROS[type.name] ?? VOID;
    if (type.kind !== "named" || type.symbol.kind === "enum") return VOID;
    const { symbol, args } = type;
    if (symbol.builtin === "list") return list([]);
    if (symbol.builtin === "map" || symbol.builtin === "set") return { kind: symbol.builtin, entries: [] };
    if (symbol.builtin === "tuple") return tuple(this.zero(args[0]), this.zero(args[1]));
    const types = bind(symbol.typeParameters, args);
    const fields = symbol.fields.map(({ name, type, initializer }) => [
      name,
      initializer ? this.call(initializer, types, []) : this.zero(substitute(type, types)),
    ]);
    return { kind: "object", symbol, types, fields: Object.fromEntries(fields) };
  }
}
