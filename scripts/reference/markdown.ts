// Lays out the pages of the library's reference.
import type { Page } from "./catalogue.ts";
import type { Entry } from "./editions.ts";

export interface MergedPage extends Omit<Page, "items"> {
  readonly entries: readonly Entry[];
}

const WIDTH = 120;
const BANNER = "<!-- Written by `npm run docs` from the doc comments in stdlib/. Edit those, not this page. -->";
const EDITION = "[edition](../../guides/migrating.md#editions)";

/** The pages written by hand that teach a module, or state rules too long for a comment. */
const FURTHER_READING: Readonly<Record<string, string>> = {
  "built-ins": "[reading classes](../data-formats.md#reading-classes)",
  string: "[what things cost](../costs.md#strings)",
  bytes: "[what things cost](../costs.md#bytes)",
  list: "[what things cost](../costs.md#lists)",
  map: "[what things cost](../costs.md#maps-and-sets)",
  set: "[what things cost](../costs.md#maps-and-sets)",
  "std.assert": "[the guide to tests](../../guides/tools.md#tests)",
  "std.bench": "[the guide to benchmarks](../../guides/tools.md#benchmarks)",
  "std.cli": "[the guide to commands](../../guides/commands.md#arguments)",
  "std.crypto": "[the formats of sealed data](../formats.md#sealed-data)",
  "std.data.csv": "[the guide to data](../../guides/data.md#csv) and [the rules of CSV](../data-formats.md#csv)",
  "std.data.json": "[the guide to data](../../guides/data.md#json) and [the rules of JSON](../data-formats.md#json)",
  "std.datetime": "[the tokens of patterns](../patterns.md#dates-and-times)",
  "std.fs": "[the guide to commands](../../guides/commands.md#files) and [grants](../cli.md#grants)",
  "std.io": "[the guide to commands](../../guides/commands.md#streams)",
  "std.log": "[the guide to commands](../../guides/commands.md#logs)",
  "std.net": "[the rules of sockets](../network.md#sockets)",
  "std.net.http": "[the guide to HTTP](../../guides/http.md) and [its rules](../network.md#http)",
  "std.net.tls": "[the guide to HTTP](../../guides/http.md#sockets-and-tls)",
  "std.net.websocket": "[the guide to HTTP](../../guides/http.md#websockets-and-events)",
  "std.process": "[the guide to commands](../../guides/commands.md#other-programs)",
  "std.regex": "[the syntax of patterns](../patterns.md#regular-expressions)",
  "std.sql": "[the guide to SQLite](../../guides/sql.md)",
  "std.sync": "[the guide to threads](../../guides/threads.md)",
};

export function renderIndex(pages: readonly MergedPage[]): string {
  const list = (ofModules: boolean): string =>
    pages
      .filter(({ name }) => name.startsWith("std.") === ofModules)
      .map(({ name, documentation = "" }) => wrap(`- [${name}](${name}.md): ${firstSentence(documentation)}`, "  "))
      .join("\n");
  return document([
    "# The library",
    wrap(
      "These pages show what an editor shows on hover. [Using the library](../library.md) explains imports, errors " +
        "and text forms, and the notes on editions and on our additions.",
    ),
    "## Built in",
    list(false),
    "## Modules",
    list(true),
  ]);
}

export function renderPage({ name, documentation = "", isNew, entries }: MergedPage): string {
  const own = entries.find((entry) => entry.name === name && entry.members.length > 0);
  const isOfErrors = (entry: Entry): number => Number(/Error(Kind)?$/.test(entry.name));
  const types = entries
    .filter((entry) => entry !== own && ["class", "enum", "interface"].includes(entry.kind))
    .sort((a, b) => isOfErrors(a) - isOfErrors(b));
  const loose = entries.filter((entry) => entry !== own && !types.includes(entry));
  const hasStringErrs = entries.some((entry) => [entry, ...entry.members].some((each) => each.hasStringErr));
  const notes = [
    isNew && `All of this is new in ${EDITION} 0.14.`,
    hasStringErrs && `In ${EDITION} 0.10, the err of a function marked † is a string: the error's message.`,
    FURTHER_READING[name] && `See also ${FURTHER_READING[name]}.`,
  ];
  return document([
    `# ${name}`,
    wrap(documentation),
    wrap(notes.filter(Boolean).join(" ")),
    ...(own ? [...variantsOf(own), "## Members", renderList(own.members, isNew)] : []),
    ...(loose.length > 0 ? ["## Functions", renderList(loose, isNew)] : []),
    ...types.flatMap((type) => [
      `## ${type.name}`,
      `\`${type.declaration}\`${type.olderDeclaration ? `, or in edition 0.10 \`${type.olderDeclaration}\`` : ""}`,
      wrap(textOf(type, isNew)),
      ...variantsOf(type),
      renderList(type.members, isNew || type.isNew),
    ]),
  ]);
}

function variantsOf({ members }: Entry): string[] {
  const variants = members.filter(({ kind }) => kind === "variant").map(({ declaration }) => `\`${declaration}\``);
  return variants.length > 0 ? [wrap(`Its variants are ${new Intl.ListFormat("en-GB").format(variants)}.`)] : [];
}

/** `isAllNew` says that whatever holds the entries has been called new already. */
function renderList(entries: readonly Entry[], isAllNew: boolean): string {
  return entries
    .filter(({ kind }) => kind !== "variant")
    .map((entry) => {
      // A code span may run over several lines. The backslash ends the line on the rendered page too.
      const pieces = `- \`${entry.declaration}\`${entry.hasStringErr ? " †" : ""}\\`.split(/(?<=,) | (?=returns )/);
      return `${fill(pieces, "", "    ")}\n${wrap(textOf(entry, isAllNew), "  ", "  ")}`;
    })
    .join("\n");
}

function textOf({ documentation = "", condition, onlyIn, isNew }: Entry, isAllNew: boolean): string {
  const edition = onlyIn ? `Only in edition ${onlyIn}.` : isNew && !isAllNew && "New in 0.14.";
  return [
    documentation,
    condition && `${condition.includes(" is ") ? "It needs" : "It is a method of"} \`${condition}\`.`,
    edition,
  ]
    .filter(Boolean)
    .join(" ");
}

function firstSentence(text: string): string {
  return text.split(/(?<=\.)\s/)[0];
}

/** Fills each paragraph, and keeps code spans and links whole. */
function wrap(text: string, indent = "", firstIndent = ""): string {
  return text
    .split("\n\n")
    .map((paragraph, at) => {
      const words = paragraph.replaceAll("\n", " ").match(/(?:`[^`]*`|\[[^\]]*\]\(|\S)+/g) ?? [];
      return fill(words, at === 0 ? firstIndent : indent, indent);
    })
    .join("\n\n");
}

function fill([first = "", ...rest]: readonly string[], firstIndent: string, indent: string): string {
  const lines = [firstIndent + first];
  for (const word of rest) {
    if (lines[lines.length - 1].length + 1 + word.length > WIDTH) lines.push(indent + word);
    else lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join("\n");
}

function document(blocks: readonly string[]): string {
  return `${[BANNER, ...blocks].filter(Boolean).join("\n\n")}\n`;
}
