// The one place where an opcode comes from text: the standard library's `@wasm("i64.popcnt", "i64 -> i64")`.
import { ACCESS_OPCODES, isAccessOpcode } from "./access-opcodes.ts";
import type { Builder } from "./builder.ts";
import type { Value } from "./ir.ts";
import { RAW } from "./memory.ts";
import { isOpcode, OPCODES } from "./opcodes.ts";

/** Gives what emits the instruction. Throws unless a table has it, with the types that the declaration states. */
export function wasmInstruction(
  name: string,
  params: readonly string[],
  results: readonly string[],
): (code: Builder, args: Value[]) => Value[] {
  const expectTypes = (operands: readonly string[], result?: string): void => {
    const stated = [...params, "->", ...results].join(" ");
    const actual = [...operands, "->", ...(result ? [result] : [])].join(" ");
    if (stated !== actual) throw new Error(`@wasm("${name}") has the type "${actual}", not "${stated}"`);
  };
  if (isOpcode(name)) {
    expectTypes(OPCODES[name].operands, OPCODES[name].result);
    return (code, args) => code.apply(name, args);
  }
  if (!isAccessOpcode(name)) throw new Error(`@wasm("${name}") names no opcode; compiler/ir/opcodes.ts lists them`);
  const { direction, type, bytes, signed } = ACCESS_OPCODES[name];
  const access = { region: RAW, type, offset: 0, bytes, signed };
  if (direction === "load") {
    expectTypes(["i32"], type);
    return (code, [address]) => [code.field(address, access)];
  }
  expectTypes(["i32", type]);
  return (code, [address, value]) => {
    code.store(access, [address, address], value);
    return [];
  };
}
