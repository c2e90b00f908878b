import { toJson } from "../../compiler/diagnostics/diagnostic.ts";
import { parseContent } from "../../compiler/syntax/parse.ts";

export function parseText(content: string | Uint8Array) {
  return parseContent("main.mux", content);
}

/** Each as "LINE:COLUMN CODE MESSAGE". */
export function errorsOf(content: string | Uint8Array) {
  return parseText(content)
    .diagnostics.map(toJson)
    .map(({ line, column, code, message }) => `${line}:${column} ${code} ${message}`);
}

/** A tree in brief: `(kind parts…)`, without spans, what was skipped, or parts that are absent, empty or false. */
export function sketch(node: unknown): string {
  if (Array.isArray(node)) return `[${node.map(sketch).join(" ")}]`;
  if (node === "") return "?";
  if (typeof node !== "object" || node === null) return String(node);
  const { kind, ...rest } = node as Record<string, unknown>;
  const parts = Object.entries(rest)
    .filter(([key, value]) => key === "value" || (value !== false && !(Array.isArray(value) && value.length === 0)))
    .filter(([key, value]) => value !== undefined && !/spans?$|^skipped|^partial$/i.test(key))
    .map(([key, value]) => (value === true && key !== "value" ? key : sketch(value)));
  if (kind === "string") return JSON.stringify(rest.value);
  if (parts.length === 1 && [undefined, "name", "int", "bool", "expression"].includes(kind as string)) return parts[0];
  return `(${[...(kind === undefined || kind === "binary" || kind === "unary" ? [] : [kind]), ...parts].join(" ")})`;
}
