// The library alters some values on their way. It cuts text at a NUL, in both directions; it binds a real that is
// whole, or nearly so, as an integer; and it binds a named parameter only by name. So each such value crosses in a form
// that survives, and the statement is rewritten to turn it back.
import { encodeText } from "../../core/memory.ts";
import type { NativeValue } from "./library.ts";
import { findOutermost, type Outline, type Token } from "./outline.ts";
import { decodeText, type SqlValue } from "./values.ts";

/** No table of a user's is likely to be hidden by this name. */
export const RESULTS = '"mux results"';

export interface Binding {
  readonly value: NativeValue;
  /** What follows the parameter, in an expression that restores the value and, like a parameter, has no affinity. */
  readonly remedy?: string;
}

export function bindingOf(value: SqlValue): Binding {
  if (typeof value === "number") {
    if (Number.isInteger(value)) return Object.is(value, -0) ? { value, remedy: "* -1.0" } : { value, remedy: "* 1.0" };
    return value - Math.floor(value) < Number.EPSILON ? { value: -value, remedy: "* -1.0" } : { value };
  }
  if (value === null || typeof value === "bigint") return { value };
  if ("blob" in value) return { value: value.blob };
  const text = decodeText(value.text);
  return text.includes("\0") ? { value: JSON.stringify(text), remedy: "->> '$'" } : { value: text };
}

export function resultOf(value: NativeValue, isQuoted: boolean): SqlValue {
  if (typeof value === "string") return { text: encodeText(isQuoted ? JSON.parse(value) : value) };
  return value instanceof Uint8Array ? { blob: value } : value;
}

/** The text of a run of tokens, with each parameter numbered and given its remedy. */
export function spell(sql: string, tokens: readonly Token[], bindings: readonly Binding[]): string {
  let text = "";
  let done = tokens[0]?.start ?? 0;
  for (const { start, end, parameter } of tokens) {
    if (parameter === undefined) continue;
    const remedy = bindings[parameter - 1]?.remedy;
    text += sql.slice(done, start) + (remedy ? `(?${parameter} ${remedy})` : `?${parameter}`);
    done = end;
  }
  return text + sql.slice(done, tokens.at(-1)?.end ?? 0);
}

/** The statement, with the text in its results quoted as JSON. Undefined unless it is a query or has RETURNING. */
export function withQuotedResults(
  { sql, tokens, verb }: Outline,
  columns: readonly string[],
  bindings: readonly Binding[],
): string | undefined {
  if (!verb || columns.length === 0 || ["EXPLAIN", "PRAGMA"].includes(verb.text)) return undefined;
  const text = (part: readonly Token[]): string => spell(sql, part, bindings);
  const returning = findOutermost(tokens, ["RETURNING"]);
  if (returning) {
    const at = tokens.indexOf(returning) + 1;
    const items = expandWildcards(splitAtCommas(tokens.slice(at)).map(text), columns);
    return `${text(tokens.slice(0, at))} ${items.map((item) => `(${quoting(`SELECT ${item}`, 1)})`).join(", ")}`;
  }
  if (!findOutermost(tokens, ["UNION", "EXCEPT", "INTERSECT", "VALUES"])) return quoting(text(tokens), columns.length);
  // As a subquery, a compound gives every row the affinity of its first part, so it gets a first part that has none.
  const neutral = `SELECT ${columns.map(() => "CAST(NULL AS BLOB)").join(", ")} WHERE 0 UNION ALL`;
  const at = tokens.indexOf(verb);
  return quoting(`${text(tokens.slice(0, at))} ${neutral} ${text(tokens.slice(at))}`, columns.length);
}

/** The OFFSET keeps SQLite from flattening the query, which would evaluate each column more than once. */
function quoting(query: string, width: number): string {
  const names = Array.from({ length: width }, (_, at) => `c${at}`);
  const results = names.map((name) => `iif(typeof(${name}) = 'text', json_quote(${name} || ''), ${name})`);
  return `WITH ${RESULTS}(${names}) AS (${query}) SELECT ${results} FROM (SELECT * FROM ${RESULTS} LIMIT -1 OFFSET 0)`;
}

function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === "," && token.depth === 0) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

function expandWildcards(items: readonly string[], columns: readonly string[]): string[] {
  const wildcards = items.filter((item) => item === "*").length;
  const width = (columns.length - items.length) / wildcards + 1;
  const first = items.indexOf("*");
  return items.flatMap((item) => (item === "*" ? columns.slice(first, first + width).map(quoteName) : item));
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
