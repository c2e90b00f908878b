// Addresses as sums: a constant, and multiples of values. All of it is modulo 2^32, as an address is.
import type { Value } from "../../ir/ir.ts";
import { OPCODES } from "../../ir/opcodes.ts";
import { integerOf, resolved } from "../../ir/values.ts";

export interface Affine {
  readonly terms: ReadonlyMap<Value, number>;
  readonly constant: number;
}

const MAX_STEPS = 40;

/** Takes a value apart as far as it is made of unchecked sums and constant multiples, or until `isTerm` says. */
export function affineOf(value: Value, isTerm?: (value: Value) => boolean): Affine {
  const terms = new Map<Value, number>();
  let constant = 0;
  const parts: [Value, number][] = [[resolved(value), 1]];
  for (const [part, factor] of parts) {
    const number = wordOf(part);
    const inner = number !== undefined || parts.length > MAX_STEPS || isTerm?.(part) ? undefined : partsOf(part);
    if (number !== undefined) constant = (constant + Math.imul(number, factor)) | 0;
    else if (inner) for (const [next, scale] of inner) parts.push([next, Math.imul(factor, scale)]);
    else terms.set(part, ((terms.get(part) ?? 0) + factor) | 0);
  }
  return { terms, constant };
}

/** The same for two sums that differ only in their constants. */
export function termsKeyOf({ terms }: Affine): string {
  const named = [...terms].map(([{ id }, factor]) => `${factor}*${id}`);
  return named.sort().join();
}

function wordOf(value: Value): number | undefined {
  const constant = integerOf(value);
  return constant === undefined ? undefined : Number(BigInt.asIntN(32, constant));
}

function partsOf({ definition }: Value): [Value, number][] | undefined {
  if (definition?.op !== "primitive") return undefined;
  const [a, b] = definition.args.map(resolved);
  const { family, operator } = OPCODES[definition.opcode];
  if (family !== "i32" && family !== "i64") return undefined;
  if (operator === "wrap_i64" || operator === "extend_i32_u") return [[a, 1]];
  if (operator === "add" || operator === "sub") {
    return [
      [a, 1],
      [b, operator === "add" ? 1 : -1],
    ];
  }
  const factor = operator === "mul" ? wordOf(b) : undefined;
  return factor === undefined ? undefined : [[a, factor]];
}
