// Binaryen's builders, found by the names that instructions have in the text format.
import binaryen from "binaryen";
import type { Access, ValueType } from "../ir/memory.ts";
import { scalarOf } from "../ir/memory.ts";

export type Expression = binaryen.ExpressionRef;

type Build = (...operands: number[]) => Expression;

export function wasmType(type: ValueType): binaryen.Type {
  return binaryen[scalarOf(type)];
}

export function tupleType(values: readonly { readonly type: ValueType }[]): binaryen.Type {
  return binaryen.createType(values.map(({ type }) => wasmType(type)));
}

/** Binaryen spells `i64.trunc_sat_f64_s` as `i64.trunc_s_sat.f64`, and `i32.wrap_i64` as `i32.wrap`. */
function pathOf(name: string): string[] {
  const [, type, operation, saturating, source, sign] =
    /^(\w+)\.(\w+?)(_sat)?_([if]32|[if]64)(_[su])?$/.exec(name) ?? [];
  if (!operation) return name.split(".");
  const takesSource = operation === "trunc" || operation === "convert";
  return [type, `${operation}${sign ?? ""}${saturating ?? ""}`, ...(takesSource ? [source] : [])];
}

export class Instructions {
  private readonly builders = new Map<string, Build>();

  constructor(readonly module: binaryen.Module) {}

  named(name: string, ...operands: number[]): Expression {
    if (name === "select") return this.module.select(operands[2], operands[0], operands[1]);
    const build = this.builders.get(name) ?? this.find(name);
    this.builders.set(name, build);
    return build(...operands);
  }

  constant(type: ValueType, value: bigint | number): Expression {
    const { module } = this;
    switch (scalarOf(type)) {
      case "i32":
        return module.i32.const(Number(value));
      case "i64":
        return module.i64.const(BigInt(value));
      case "f64":
        return module.f64.const(Number(value));
      case "v128":
        return module.v128.const(new Array(16).fill(0));
    }
  }

  load(access: Access, address: Expression): Expression {
    const sign = access.signed ? "_s" : "_u";
    const width = narrowWidth(access);
    const load = this.named(`${scalarOf(access.type)}.load${width && width + sign}`, access.offset, 0, address);
    // Binaryen marks a full-width load as signed, and keeps the mark when it merges a zero extension into the load.
    Reflect.get(binaryen, "Load").setSigned(load, access.signed === true);
    return load;
  }

  store(access: Access, address: Expression, value: Expression): Expression {
    return this.named(`${scalarOf(access.type)}.store${narrowWidth(access)}`, access.offset, 0, address, value);
  }

  private find(name: string): Build {
    const found = pathOf(name).reduce<unknown>((table, key) => Reflect.get(Object(table), key), this.module);
    if (typeof found !== "function") throw new Error(`Binaryen has no instruction ${name}`);
    return found as Build;
  }
}

function narrowWidth({ type, bytes }: Access): string {
  return bytes * 8 < Number(scalarOf(type).slice(1)) ? String(bytes * 8) : "";
}
