// Writes runtime/library into a TypeScript module, one top-level declaration at a time, so that the compiler can give
// each library's bindings just the host code that they use.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const absWorkingDir = fileURLToPath(new URL("..", import.meta.url));

async function bundle(entry, options) {
  const settings = { absWorkingDir, bundle: true, platform: "node", target: "es2022", logLevel: "error", write: false };
  return (await build({ ...settings, entryPoints: [entry], ...options })).outputFiles[0].text;
}

const [library, networkThread] = await Promise.all([
  bundle("runtime/library/index.ts", { format: "esm", charset: "utf8" }),
  bundle("runtime/node/network/thread.ts", { format: "cjs", minify: true, supported: { "dynamic-import": false } }),
]);

// esbuild starts a line with a letter only where a top-level statement starts.
const statements = library
  .replace(/^\/\/ .*\n/gm, "")
  .trim()
  .split(/\n+(?=[a-z])/i);
const declarations = new Map();
const links = [];
for (const statement of statements) {
  const [, name] = /^(?:var|function|async function) ([\w$]+)/.exec(statement) ?? [];
  const [, imported, builtin] = /^import (.*) from ("node:.*");$/.exec(statement) ?? [];
  if (name) declarations.set(name, statement);
  else if (imported) linkLater(imported, builtin);
  else if (!statement.startsWith("export {") || statement.includes(" as ")) {
    throw new Error(`runtime/library must hold only declarations, and export none whose name is taken:\n${statement}`);
  }
}

/** An import of Node would break in a browser, so it becomes a variable that is set only in Node. */
function linkLater(imported, builtin) {
  const pattern = imported.replaceAll(" as ", ": ");
  for (const name of pattern.match(/[\w$]+(?![\w$:])/g)) declarations.set(name, `var ${name};`);
  links.push(`  (${pattern} = await importBuiltin(${builtin}));\n`);
}

declarations.set("linkBuiltins", `async function linkBuiltins() {\n${links.join("")}}`);

const table = [...declarations].map(([name, text]) => {
  // A word in a plain string or after a dot names nothing. One that only looks like a use costs some bytes, and no more.
  const words = new Set(text.replace(/"[\w ]*"|(?<!\.)\.[\w$]+/g, " ").match(/[\w$]+/g));
  const uses = [...words].filter(
    (word) => word !== name && (declarations.has(word) || word === "NETWORK_THREAD_SOURCE"),
  );
  return { name, uses, text };
});
table.push({
  name: "NETWORK_THREAD_SOURCE",
  uses: [],
  text: `var NETWORK_THREAD_SOURCE = ${JSON.stringify(networkThread)};`,
});

const type = "readonly { readonly name: string; readonly uses: readonly string[]; readonly text: string }[]";
fs.writeFileSync(
  new URL("../compiler/bindings/host.generated.ts", import.meta.url),
  `export const hostDeclarations: ${type} = ${JSON.stringify(table, null, 2)};\n`,
);
