// What sets `byte` and `bytes` apart from the types that they resemble.
import type { Wording } from "../../diagnostics/diagnostic.ts";
import type { Expression, ExpressionOf } from "../tree.ts";
import { BYTE, isPrimitive, type Type } from "../types.ts";
import { findField } from "../typing/members.ts";
import { builtinOf } from "../typing/shapes.ts";

const LARGEST_BYTE = 255n;

function integerOf(value: Expression): bigint | undefined {
  return value.kind === "literal" && isPrimitive(value.type, "int") ? BigInt(value.value) : undefined;
}

/** An int literal is a byte wherever one is expected, if it is in range. */
export function asByte(value: Expression, expected: Type): ExpressionOf<"literal"> | undefined {
  const integer = isPrimitive(expected, "byte") ? integerOf(value) : undefined;
  if (integer === undefined || integer < 0n || integer > LARGEST_BYTE) return undefined;
  return { kind: "literal", span: value.span, type: BYTE, value: integer };
}

/** For an int literal that `asByte` has refused. */
export function byteRangeMistake(value: Expression, expected: Type): Wording | undefined {
  const integer = isPrimitive(expected, "byte") ? integerOf(value) : undefined;
  if (integer === undefined) return undefined;
  return { message: `${integer} is out of range for a byte`, help: `a byte is from 0 to ${LARGEST_BYTE}` };
}

/** A `bytes` is indexed and walked as the list that it holds. Any other value is left as it is. */
export function throughBytes(value: Expression): Expression {
  const items = builtinOf(value.type) === "bytes" && findField(value.type, "_items");
  return items ? { kind: "field", span: value.span, object: value, name: items.field.name, ...items } : value;
}
