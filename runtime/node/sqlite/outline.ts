// As much of SQL's syntax as it takes to find a statement's end, its parameters and its results. SQLite checks the rest.

const NAME_CHARACTER = String.raw`[\w$\u0080-\uffff]`;
const BLANK = String.raw`[ \t\n\v\f\r\ufeff]+|--[^\n\0]*|/\*[^]*?(?:\*/|$)`;
const PARAMETER = String.raw`\?\d*|[:@$#]${NAME_CHARACTER}+(?:::${NAME_CHARACTER}*)*(?:\([^\s)]*\))?`;
const QUOTED = String.raw`'[^']*'?|"[^"]*"?|\x60[^\x60]*\x60?|\[[^\]]*\]?`;
const TOKEN = new RegExp(`(${BLANK})|(${PARAMETER})|(${NAME_CHARACTER}+)|${QUOTED}|[^]`, "g");
const TRIGGER = /^(EXPLAIN (QUERY PLAN )?)?CREATE (TEMP |TEMPORARY )?TRIGGER /;
/** The words that may follow a WITH clause. REPLACE can also be a name, so it is known by its INTO. */
const VERBS = ["SELECT", "VALUES", "INSERT", "INTO", "UPDATE", "DELETE"];
const BEFORE_ALL_COLUMNS = ["SELECT", "DISTINCT", "ALL", "RETURNING", ",", "."];

export interface Token {
  /** A word is in capitals. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** The number of parentheses around it. */
  readonly depth: number;
  /** Which parameter it is, from 1. */
  readonly parameter: number | undefined;
}

export interface Outline {
  readonly sql: string;
  /** Those of the first statement, without its semicolon. */
  readonly tokens: readonly Token[];
  /** The word that says what it does: the first, or the one after a WITH clause. */
  readonly verb: Token | undefined;
  readonly parameterCount: number;
  /** Whether a `*` stands for a table's columns. */
  readonly hasWildcard: boolean;
  /** Where a second statement starts, if there is one. */
  readonly secondStatement: number | undefined;
}

export function outlineOf(sql: string): Outline {
  const tokens: Token[] = [];
  const named = new Map<string, number>();
  let parameterCount = 0;
  let depth = 0;
  let hasEnded = false;
  let secondStatement: number | undefined;

  const numberOf = (name: string): number => {
    const number = name === "?" ? undefined : name.startsWith("?") ? Number(name.slice(1)) : named.get(name);
    if (number === undefined) named.set(name, parameterCount + 1);
    parameterCount = Math.max(parameterCount, number ?? parameterCount + 1);
    return number ?? parameterCount;
  };
  for (const { 0: text, 1: blank, 2: name, 3: word, index: start } of sql.matchAll(TOKEN)) {
    if (blank) continue;
    if (text === ";" && !isInTriggerBody(tokens)) {
      hasEnded = tokens.length > 0;
      continue;
    }
    // SQLite stops reading at a NUL.
    if (hasEnded || text === "\0") {
      secondStatement = start;
      break;
    }
    if (text === ")") depth--;
    const parameter = name ? numberOf(name) : undefined;
    tokens.push({ text: word ? word.toUpperCase() : text, start, end: start + text.length, depth, parameter });
    if (text === "(") depth++;
  }
  const verb = tokens[0]?.text === "WITH" ? findOutermost(tokens, VERBS) : tokens.at(0);
  const hasWildcard = tokens.some(({ text }, at) => text === "*" && BEFORE_ALL_COLUMNS.includes(tokens[at - 1]?.text));
  return { sql, tokens, verb, parameterCount, hasWildcard, secondStatement };
}

/** The statements of a script. A NUL and all after it stay with the statement that it is in, for that to be refused. */
export function statementsOf(script: string): string[] {
  const statements: string[] = [];
  for (let rest = script; ; ) {
    const { tokens, secondStatement } = outlineOf(rest);
    if (secondStatement === undefined) return tokens.length > 0 ? [...statements, rest] : statements;
    if (rest[secondStatement] === "\0") return [...statements, rest];
    statements.push(rest.slice(0, secondStatement));
    rest = rest.slice(secondStatement);
  }
}

/** Each parameter as it is first written, in order. */
export function parametersOf(sql: string): string[] {
  const names = new Map<number, string>();
  for (const { parameter, text } of outlineOf(sql).tokens) {
    if (parameter !== undefined && !names.has(parameter)) names.set(parameter, text);
  }
  return [...names.values()];
}

/** The first of these words that is in no parentheses. */
export function findOutermost(tokens: readonly Token[], words: readonly string[]): Token | undefined {
  return tokens.find(({ text, depth }) => depth === 0 && words.includes(text));
}

export function lastParameterOf(tokens: readonly Token[]): number {
  return tokens.reduce((last, { parameter = 0 }) => Math.max(last, parameter), 0);
}

function isInTriggerBody(tokens: readonly Token[]): boolean {
  const spell = (some: readonly Token[]): string => some.map(({ text }) => text).join(" ");
  return TRIGGER.test(spell(tokens.slice(0, 7))) && spell(tokens.slice(-2)) !== "; END";
}
