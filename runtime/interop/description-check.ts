// Damage that leaves "mux.externs" valid JSON would otherwise show only in mid-run, as a fault of the imports.
import type { Description } from "./described.ts";

/** The sum is the 64-bit FNV-1a of the other members' JSON. */
export function checkSum({ checksum, ...rest }: Description): void {
  if (checksum === undefined && rest.version === 1) return;
  const step = (sum: bigint, unit: string): bigint =>
    BigInt.asUintN(64, (sum ^ BigInt(unit.charCodeAt(0))) * 0x100000001b3n);
  const sum = JSON.stringify(rest).split("").reduce(step, 0xcbf29ce484222325n);
  if (checksum !== sum.toString(16)) throw new Error("it is damaged, since its checksum does not match");
}

/** Version 1 has no checksum, so this is all that guards it. */
export function checkDescription({ usesWire, usesTasks, externs, types }: Description): void {
  if (typeof usesWire !== "boolean" || typeof usesTasks !== "boolean" || ![externs, types].every(Array.isArray))
    throw new Error("a member is missing");
  const isType = (index: number): boolean => Number.isInteger(index) && index in types;
  const isField = ({ name, type }: { name: string; type: number }): boolean => typeof name === "string" && isType(type);
  for (const { name, rawName, protocol, catches, params, result } of externs) {
    const isNamed = typeof name === "string" && typeof rawName === "string";
    const isCallable = ["direct", "wire", "async"].includes(protocol) && typeof catches === "boolean";
    if (!isNamed || !isCallable || !params?.every(isType) || !isType(result))
      throw new Error("an extern function is described wrongly");
  }
  for (const { kind, parts = [], fields, variants } of types) {
    const isWhole =
      typeof kind === "string" &&
      parts.every(isType) &&
      (kind !== "record" || fields?.every(isField)) &&
      (kind !== "union" || variants?.every((each) => typeof each.name === "string" && each.fields?.every(isField)));
    if (!isWhole) throw new Error("a type is described wrongly");
  }
}
