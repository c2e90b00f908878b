import type { TypeParameter } from "../../check/symbols.ts";
import { type NamedType, partsOf, resolve, type Type, VOID } from "../../check/types.ts";
import { memberType } from "../../check/typing/shapes.ts";
import { headOf } from "../../check/typing/unify.ts";

/** Gives each concrete type one object and one number, so that types can be compared and used as keys. */
export class TypeTable {
  private readonly byKey = new Map<string, Type>();
  private readonly ids = new Map<object, number>();

  intern(type: Type): Type {
    const resolved = resolve(type);
    if (this.ids.has(resolved)) return resolved;
    const each = (types: readonly Type[]): Type[] => types.map((part) => this.intern(part));
    switch (resolved.kind) {
      case "primitive":
        return this.canonical(resolved.name, resolved);
      case "named":
      case "dyn": {
        const args = each(resolved.args);
        return this.canonical(`${this.idOf(resolved.symbol)}<${this.keyOf(args)}`, { ...resolved, args });
      }
      case "function": {
        const [result, ...params] = each([resolved.result, ...resolved.params]);
        return this.canonical(`(${this.keyOf([result, ...params])}`, { kind: "function", params, result });
      }
      case "reference": {
        const target = this.intern(resolved.target);
        return this.canonical(`&${this.idOf(target)}`, { kind: "reference", target });
      }
      default:
        // A parameter that nothing settles, as in `Basket.material()`, is never used.
        return this.intern(VOID);
    }
  }

  /** For interned types, and for symbols. */
  idOf(thing: object): number {
    const id = this.ids.get(thing) ?? this.ids.size;
    this.ids.set(thing, id);
    return id;
  }

  keyOf(types: readonly Type[]): string {
    return types.map((type) => this.idOf(type)).join();
  }

  /** A type written inside a class or an enum, as it is in one instance. */
  within(owner: NamedType, type: Type): Type {
    return this.intern(memberType(owner, type));
  }

  /** Extends `found` so that `pattern` becomes the interned type `actual`, if it can. */
  unify(pattern: Type, actual: Type, found: Map<TypeParameter, Type>): boolean {
    const wanted = resolve(pattern);
    if (wanted.kind === "parameter") {
      if (!found.has(wanted.parameter)) found.set(wanted.parameter, actual);
      return found.get(wanted.parameter) === actual;
    }
    const parts = partsOf(wanted);
    const actualParts = partsOf(actual);
    return (
      headOf(wanted) === headOf(actual) &&
      parts.length === actualParts.length &&
      parts.every((part, index) => this.unify(part, actualParts[index], found))
    );
  }

  private canonical(key: string, type: Type): Type {
    const known = this.byKey.get(key);
    if (known) return known;
    this.byKey.set(key, type);
    this.idOf(type);
    return type;
  }
}

/** Whether the stdlib's generic code, given this type, could end up running the program's own. */
export function involvesUserCode(type: Type): boolean {
  const resolved = resolve(type);
  if (resolved.kind === "primitive") return false;
  return resolved.kind !== "named" || !resolved.symbol.span.file.isStdlib || resolved.args.some(involvesUserCode);
}
