// Highlighting, a token at a time. The names returned are those of @lezer/highlight's tags.
import { type IndentContext, StreamLanguage, type StringStream } from "@codemirror/language";

const words = (text: string): Set<string> => new Set(text.split(" "));

const KEYWORDS = words(
  "as auto break class common const continue else enum for func if import in interface is match return returns self while",
);
/** These are ordinary names, but for where what follows fits. */
const CONTEXTUAL: Readonly<Record<string, RegExp>> = {
  use: /^\s+[\w(]/,
  where: /^\s*\{/,
  dyn: /^</,
  test: /^\s+"/,
  bench: /^\s+"/,
};
const SIMPLE_TYPES = words("bool byte bytes char float int string void");
const GENERIC_TYPES = words("list map optional result set tuple");
const ATOMS = words("true false none");

/** By what opens it: the rest of a token that may span lines. */
const CLOSERS: Readonly<Record<string, RegExp>> = {
  "/*": /^.*?\*\//,
  '"""': /^(?:\\.|[^\\])*?"{3,}/,
  '"': /^(?:\\.|[^\\"])*"/,
};

interface State {
  opener: string | undefined;
  depth: number;
}

function muxToken(stream: StringStream, state: State): string | null {
  if (state.opener === undefined) {
    if (!stream.match(/^(?:\/\*|"""|b?")/)) return singleLineToken(stream, state);
    state.opener = stream.current().replace("b", "");
  }
  const style = state.opener === "/*" ? "comment" : "string";
  if (stream.match(CLOSERS[state.opener])) state.opener = undefined;
  else stream.skipToEnd();
  return style;
}

function singleLineToken(stream: StringStream, state: State): string | null {
  if (stream.eatSpace()) return null;
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match(/^'(?:\\.|[^\\'])*'/)) return "string";
  if (stream.match(/^(?:0[xb]\w+|\.?\d[\d_]*(?:\.\d[\d_]*)?(?:e[+-]?\d+)?)/i)) return "number";
  if (stream.match(/^[A-Za-z_]\w*/)) return wordStyle(stream.current(), stream.string.slice(stream.pos));
  const mark = stream.next() ?? "";
  if ("([{".includes(mark)) state.depth++;
  if (")]}".includes(mark) && state.depth > 0) state.depth--;
  return null;
}

function wordStyle(word: string, rest: string): string | null {
  if (KEYWORDS.has(word) || (Object.hasOwn(CONTEXTUAL, word) && CONTEXTUAL[word].test(rest))) return "keyword";
  if (ATOMS.has(word) || /^[A-Z][A-Z\d_]+$/.test(word)) return "atom";
  if (SIMPLE_TYPES.has(word) || /^[A-Z]/.test(word)) return "typeName";
  if (GENERIC_TYPES.has(word) && rest.startsWith("<")) return "typeName";
  return rest.startsWith("(") ? "labelName" : null;
}

export const mux = StreamLanguage.define<State>({
  name: "mux",
  startState: (): State => ({ opener: undefined, depth: 0 }),
  token: muxToken,
  indent: ({ opener, depth }: State, after: string, { unit }: IndentContext): number | null =>
    opener === undefined ? Math.max(0, depth - Number(/^[)\]}]/.test(after))) * unit : null,
  languageData: { commentTokens: { line: "//" }, indentOnInput: /^\s*[)\]}]$/ },
});

const WAT_TOKENS: readonly (readonly [RegExp, string])[] = [
  [/^(?:;;.*|\(;.*?;\))/, "comment"],
  [/^"(?:\\.|[^\\"])*"/, "string"],
  [/^\$[^\s()]+/, "labelName"],
  [/^-?\d[\w.+-]*/, "number"],
  [/^(?:[if](?:32|64)|v128|funcref)(?![\w.])/, "typeName"],
  [/^[a-z_]+(?![\w.=])/, "keyword"],
];

export const wat = StreamLanguage.define({
  name: "wat",
  token(stream: StringStream): string | null {
    const found = WAT_TOKENS.find(([pattern]) => stream.match(pattern));
    if (!found && !stream.match(/^[\w.]+/)) stream.next();
    return found?.[1] ?? null;
  },
});
