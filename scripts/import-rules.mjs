// Who may import whom. `npm run lint` checks it.
import path from "node:path";
import ts from "typescript";

/** Data moves one way: a stage may import those before it. */
const STAGES = [
  "support",
  "diagnostics",
  "syntax",
  "modules",
  "check",
  "ir",
  "lower",
  "optimize",
  "wasm",
  "bindings",
  "driver",
].map((stage) => `compiler/${stage}`);
const upTo = (stage) => STAGES.slice(0, STAGES.indexOf(`compiler/${stage}`) + 1);
const PORTABLE_RUNTIME = ["runtime/api.ts", "runtime/core"];

/**
 * A file follows the row with the longest path that holds it. It may import from under that path, and from the
 * folders, files and packages in the row. "node:" is all of Node; what lacks it does no I/O.
 */
const RULES = {
  ...Object.fromEntries(STAGES.map((stage, index) => [stage, STAGES.slice(0, index)])),
  "compiler/syntax": upTo("syntax"),
  "compiler/modules": [...upTo("modules"), "stdlib"],
  "compiler/wasm": [...upTo("wasm"), "@jridgewell/sourcemap-codec", "wabt"],
  "compiler/ide": [...upTo("check"), "compiler/driver", "compiler/format"],
  "compiler/format": [...upTo("syntax"), "prettier/doc"],
  "compiler/index.ts": STAGES,
  "compiler/node": [...STAGES, "compiler/format", "diff", "runtime", "node:"],
  "compiler/cli": [
    ...upTo("syntax"),
    "compiler/driver",
    "compiler/node",
    "runtime",
    "commander",
    "node:path",
    "node:url",
    "node:util",
  ],
  "compiler/cli/terminal.ts": ["runtime", "node:"],
  "compiler/plugins": ["compiler/driver", "compiler/node", "unplugin", "vite", "rollup", "esbuild", "node:"],
  "compiler/cli/lsp-command.ts": ["compiler/lsp/server.ts", "node:module"],
  "compiler/lsp": [
    ...upTo("modules"),
    "compiler/format",
    "compiler/ide",
    "compiler/node",
    "vscode-languageserver",
    "vscode-languageserver-textdocument",
    "node:url",
  ],
  "runtime/api.ts": [],
  "runtime/core": PORTABLE_RUNTIME,
  "runtime/browser": PORTABLE_RUNTIME,
  "runtime/browser/perform-with-imports.ts": [...PORTABLE_RUNTIME, "runtime/browser", "runtime/interop/program.ts"],
  "runtime/node": [...PORTABLE_RUNTIME, "runtime/interop", "node:", "@photostructure/sqlite"],
  "runtime/interop": [...PORTABLE_RUNTIME, "runtime/browser"],
  "runtime/interop/module-source.ts": ["runtime", "node:"],
  "runtime/interop/hosts.ts": ["runtime", "node:"],
  "playground/src": [
    ...STAGES,
    "compiler/ide",
    "compiler/format",
    "compiler/index.ts",
    "runtime/browser",
    "mux-wasm/runtime",
    "marked",
    "marked-gfm-heading-id",
    "@codemirror",
    "@lezer",
  ],
};

export const CHECKED_FOLDERS = ["compiler", "runtime", "playground/src"];

const holds = (prefix, name) => name === prefix || name.startsWith(prefix.endsWith(":") ? prefix : `${prefix}/`);

/** A message for each import that breaks the rules. `file` is a path from the project's root. */
export function violationsIn(file, text) {
  const [row] = Object.keys(RULES)
    .filter((prefix) => holds(prefix, file))
    .sort((a, b) => b.length - a.length);
  if (row === undefined) return [`${file}: no row of scripts/import-rules.mjs covers this file`];
  return importsOf(file, text).flatMap(({ specifier, line }) => {
    const bare = specifier.replace(/\?.*/, "");
    const target = bare.startsWith(".") ? path.posix.join(path.posix.dirname(file), bare) : bare;
    const isAllowed = [row, ...RULES[row]].some((prefix) => holds(prefix, target));
    return isAllowed ? [] : `${file}:${line}: ${row} may not import ${target}; see scripts/import-rules.mjs`;
  });
}

/** Of every form: static, dynamic, of types only, and re-exports. */
function importsOf(file, text) {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);
  const found = [];
  const visit = (node) => {
    const isDynamic = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
    const named = isDynamic
      ? node.arguments[0]
      : ts.isImportTypeNode(node)
        ? node.argument.literal
        : node.moduleSpecifier;
    if (named && ts.isStringLiteralLike(named)) {
      found.push({ specifier: named.text, line: source.getLineAndCharacterOfPosition(named.end).line + 1 });
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return found;
}
