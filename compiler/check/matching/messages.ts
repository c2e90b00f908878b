// What is said of a match that misses values, or is too large.
import { writeText } from "../../syntax/literals.ts";
import { checkLimits } from "../limits.ts";
import type { LiteralValue } from "../tree.ts";
import { isPrimitive, type Type } from "../types.ts";
import { builtinOf } from "../typing/shapes.ts";
import { quoteAll } from "../wording.ts";

export const TOO_COMPLEX = {
  message: `this match is too complex: it needs over ${checkLimits.matchSteps} tests, or ${checkLimits.matchDepth} in a row`,
  help: "split it into nested matches",
} as const;

/** What a match misses, and the arms that would take it. */
export function describeMissing(missing: readonly string[]): { values: string; fix: string } {
  if (missing.length === 1 && missing[0] === "_") return { values: "every value", fix: "add a last arm '_ { … }'" };
  const arms = missing.length > 1 ? "arms for them" : "an arm for it";
  return { values: quoteAll(missing), fix: `add ${arms}, or a last arm '_ { … }'` };
}

export function formatLiteral(value: LiteralValue, type: Type): string {
  if (builtinOf(type) === "bytes") {
    const escaped = (letter: string): string => `\\x${letter.charCodeAt(0).toString(16).padStart(2, "0")}`;
    return `b"${String(value).replace(/[^ -~]|["\\]/g, escaped)}"`;
  }
  if (typeof value === "string") return writeText(value, '"');
  if (typeof value !== "number") return `${value}`;
  if (isPrimitive(type, "char")) return writeText(String.fromCodePoint(value), "'");
  return Number.isInteger(value) ? value.toFixed(1) : `${value}`;
}
