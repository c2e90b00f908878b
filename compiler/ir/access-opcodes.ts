// WebAssembly's loads and stores. The IR holds one as an `Access`, which also has a region and an offset; this table
// takes the standard library's `@wasm` there, and the emitter back.
import { type Access, type Scalar, scalarOf } from "./memory.ts";

export interface AccessInfo {
  readonly direction: "load" | "store";
  readonly type: Scalar;
  readonly operator: string;
  readonly bytes: number;
  readonly signed: boolean;
}

function load(type: Scalar, operator: string, bytes: number, signed = false): AccessInfo {
  return { direction: "load", type, operator, bytes, signed };
}

function store(type: Scalar, operator: string, bytes: number): AccessInfo {
  return { direction: "store", type, operator, bytes, signed: false };
}

export const ACCESS_OPCODES = {
  "i32.load": load("i32", "load", 4),
  "i32.load8_u": load("i32", "load8_u", 1),
  "i32.load8_s": load("i32", "load8_s", 1, true),
  "i32.load16_u": load("i32", "load16_u", 2),
  "i32.load16_s": load("i32", "load16_s", 2, true),
  "i64.load": load("i64", "load", 8),
  "i64.load8_u": load("i64", "load8_u", 1),
  "i64.load8_s": load("i64", "load8_s", 1, true),
  "i64.load16_u": load("i64", "load16_u", 2),
  "i64.load16_s": load("i64", "load16_s", 2, true),
  "i64.load32_u": load("i64", "load32_u", 4),
  "i64.load32_s": load("i64", "load32_s", 4, true),
  "f64.load": load("f64", "load", 8),
  "v128.load": load("v128", "load", 16),
  "v128.load32_zero": load("v128", "load32_zero", 4),
  "v128.load64_zero": load("v128", "load64_zero", 8),

  "i32.store": store("i32", "store", 4),
  "i32.store8": store("i32", "store8", 1),
  "i32.store16": store("i32", "store16", 2),
  "i64.store": store("i64", "store", 8),
  "i64.store8": store("i64", "store8", 1),
  "i64.store16": store("i64", "store16", 2),
  "i64.store32": store("i64", "store32", 4),
  "f64.store": store("f64", "store", 8),
  "v128.store": store("v128", "store", 16),
} satisfies Record<string, AccessInfo>;

export type AccessOpcode = keyof typeof ACCESS_OPCODES;

export function isAccessOpcode(name: string): name is AccessOpcode {
  return Object.hasOwn(ACCESS_OPCODES, name);
}

export const SCALAR_BYTES: Readonly<Record<Scalar, number>> = { i32: 4, i64: 8, f64: 8, v128: 16 };

const NAMES = Object.keys(ACCESS_OPCODES).filter(isAccessOpcode);

export function accessOpcodeOf(direction: AccessInfo["direction"], access: Access): AccessOpcode {
  const type = scalarOf(access.type);
  const bytes = Math.min(access.bytes, SCALAR_BYTES[type]);
  const signed = direction === "load" && access.signed === true && bytes < SCALAR_BYTES[type];
  const found = NAMES.find((name) => {
    const row = ACCESS_OPCODES[name];
    return row.type === type && row.bytes === bytes && row.direction === direction && row.signed === signed;
  });
  if (!found) throw new Error(`there is no ${direction} of an ${type} in ${bytes} bytes`);
  return found;
}
