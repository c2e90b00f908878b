// Writes runtime/interop into a TypeScript module, one top-level declaration at a time, so that the compiler can give
// each library's bindings just the host code that they use.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { parse } from "acorn";
import { simple as walk } from "acorn-walk";
import { build } from "esbuild";

const absWorkingDir = fileURLToPath(new URL("..", import.meta.url));

async function bundle(entry, options) {
  const settings = { absWorkingDir, bundle: true, platform: "node", target: "es2022", logLevel: "error", write: false };
  return (await build({ ...settings, entryPoints: [entry], ...options })).outputFiles[0].text;
}

function statementsOf(source) {
  return parse(source, { ecmaVersion: 2022, sourceType: "module" }).body;
}

/** Every variable that the code reads or sets. esbuild gives no local the name of a top-level one, so scopes are moot. */
function variablesIn(source) {
  const names = new Set();
  const note = ({ name }) => names.add(name);
  for (const statement of statementsOf(source)) walk(statement, { Identifier: note, VariablePattern: note });
  return names;
}

/** The name that a statement declares, if it declares exactly one. */
function nameOf({ type, id, declarations }) {
  if (type === "FunctionDeclaration" || type === "ClassDeclaration") return id.name;
  return type === "VariableDeclaration" && declarations.length === 1 ? declarations[0].id.name : undefined;
}

/** An import of Node would break in a browser, so it becomes assignments that run only in Node. */
function assignmentsFor({ source, specifiers }) {
  const module = `await importBuiltin(${source.raw})`;
  return specifiers.map(({ imported, local }) =>
    imported ? `  ${local.name} = (${module}).${imported.name};\n` : `  ${local.name} = ${module};\n`,
  );
}

/** Each declaration's text, by name and in order. */
function declarationsOf(source) {
  const declarations = new Map();
  const assignments = [];
  for (const statement of statementsOf(source)) {
    const text = source.slice(statement.start, statement.end);
    const name = nameOf(statement);
    if (name) {
      declarations.set(name, text);
    } else if (statement.type === "ImportDeclaration" && statement.source.value.startsWith("node:")) {
      for (const { local } of statement.specifiers) declarations.set(local.name, `var ${local.name};`);
      assignments.push(...assignmentsFor(statement));
    } else if (!keepsNames(statement)) {
      throw new Error(`runtime/interop must hold only declarations, and export none whose name is taken:\n${text}`);
    }
  }
  return declarations.set("linkBuiltins", `async function linkBuiltins() {\n${assignments.join("")}}`);
}

/** Whether it is a list of exports, each under the name that it was declared with. */
function keepsNames({ type, specifiers }) {
  return type === "ExportNamedDeclaration" && specifiers.every(({ local, exported }) => local.name === exported.name);
}

const [library, networkThread] = await Promise.all([
  bundle("runtime/interop/index.ts", { format: "esm", charset: "utf8", inject: ["runtime/interop/stand-ins.ts"] }),
  bundle("runtime/node/network/thread.ts", { format: "cjs", minify: true, supported: { "dynamic-import": false } }),
]);

const declarations = declarationsOf(library);
declarations.set("NETWORK_THREAD_SOURCE", `var NETWORK_THREAD_SOURCE = ${JSON.stringify(networkThread)};`);
const table = [...declarations].map(([name, text]) => {
  const uses = [...variablesIn(text)].filter((used) => used !== name && declarations.has(used));
  return { name, uses, text };
});

const type = "readonly { readonly name: string; readonly uses: readonly string[]; readonly text: string }[]";
fs.writeFileSync(
  new URL("../compiler/bindings/host.generated.ts", import.meta.url),
  `export const hostDeclarations: ${type} = ${JSON.stringify(table, null, 2)};\n`,
);
