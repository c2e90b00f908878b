// Binaryen's builders, found by the rows of the tables of opcodes.

import binaryen from "binaryen";
import { type AccessInfo, accessInfoOf } from "../ir/access-opcodes.ts";
import type { Access, ValueType } from "../ir/memory.ts";
import { scalarOf } from "../ir/memory.ts";
import { OPCODES, type Opcode } from "../ir/opcodes.ts";

export type Expression = binaryen.ExpressionRef;

type Build = (...operands: number[]) => Expression;

export function wasmType(type: ValueType): binaryen.Type {
  return binaryen[scalarOf(type)];
}

export function tupleType(values: readonly { readonly type: ValueType }[]): binaryen.Type {
  return binaryen.createType(values.map(({ type }) => wasmType(type)));
}

const LOW_HALVES = [0, 8, 16, 24].flatMap((first) => [first, first + 1, first + 2, first + 3]);

/** Binaryen has the rest at `module[family][operator]`. */
const IRREGULAR: Readonly<Partial<Record<Opcode, (module: binaryen.Module) => Build>>> = {
  select: (module) => (yes, no, condition) => module.select(condition, yes, no),
  "i32.wrap_i64": ({ i32 }) => i32.wrap,
  "i64.extend_i32_s": ({ i64 }) => i64.extend_s,
  "i64.extend_i32_u": ({ i64 }) => i64.extend_u,
  "i64.trunc_sat_f64_s": ({ i64 }) => i64.trunc_s_sat.f64,
  "i64.reinterpret_f64": ({ i64 }) => i64.reinterpret,
  "f64.reinterpret_i64": ({ f64 }) => f64.reinterpret,
  "i8x16.sub_sat_u": ({ i8x16 }) => i8x16.sub_saturate_u,
  "f64.convert_i64_s": ({ f64 }) => f64.convert_s.i64,
  "i32x4.wrap_i64x2": (module) => (a, b) => module.i8x16.shuffle(a, b, LOW_HALVES),
  "f64x2.extract_low": (module) => (vector) => module.f64x2.extract_lane(vector, 0),
  "f64x2.extract_high": (module) => (vector) => module.f64x2.extract_lane(vector, 1),
  "f64x2.replace_high": (module) => (vector, value) => module.f64x2.replace_lane(vector, 1, value),
  "i64x2.extract_low": (module) => (vector) => module.i64x2.extract_lane(vector, 0),
  "i64x2.extract_high": (module) => (vector) => module.i64x2.extract_lane(vector, 1),
};

export class Instructions {
  constructor(readonly module: binaryen.Module) {}

  apply(opcode: Opcode, ...operands: Expression[]): Expression {
    const { family, operator } = OPCODES[opcode];
    return (IRREGULAR[opcode]?.(this.module) ?? this.builder(family, operator))(...operands);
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
    const build = this.accessor(accessInfoOf("load", access));
    // A load of part of a vector is another kind of expression, which takes no 0 for its natural alignment.
    if (access.type === "v128") return build(access.offset, access.bytes, address);
    const load = build(access.offset, 0, address);
    // Binaryen marks a full-width load as signed, and keeps the mark when it merges a zero extension into the load.
    Reflect.get(binaryen, "Load").setSigned(load, access.signed === true);
    return load;
  }

  store(access: Access, address: Expression, value: Expression): Expression {
    return this.accessor(accessInfoOf("store", access))(access.offset, 0, address, value);
  }

  /** A block that something jumps to. Given its name at once, Binaryen would search all of it to find that out. */
  jumpTarget(name: string, children: Expression[]): Expression {
    const block = this.module.block(null, children, binaryen.none);
    Reflect.get(binaryen, "Block").setName(block, name);
    Reflect.get(binaryen, "Expression").setType(block, binaryen.none);
    return block;
  }

  private accessor({ type, operator }: AccessInfo): Build {
    return this.builder(type, operator);
  }

  private builder(family: string, operator: string): Build {
    return Reflect.get(Reflect.get(this.module, family), operator);
  }
}
