// The notices of other people's work that dist/ holds. A package without a licence file stops the build.
import fs from "node:fs";
import path from "node:path";

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice|third-?party-?notices)/i;

/** The standard library's tables of Unicode data, and the packages that scripts/tables reads for each. */
const UNICODE_TABLES = {
  "stdlib/core/unicode/case_tables.mux": [],
  "stdlib/std/_unicode/idna_tables.mux": ["tr46"],
  "stdlib/std/_unicode/property_tables.mux": ["unicode-property-aliases", "unicode-property-value-aliases"],
};

function section(title, text) {
  return `${"=".repeat(80)}\n${title}\n${"=".repeat(80)}\n\n${text.trim()}\n`;
}

function packageSection(folder) {
  const read = (file) => fs.readFileSync(path.join(folder, file), "utf8");
  const { name, version, license } = JSON.parse(read("package.json"));
  const files = fs.readdirSync(folder).filter((file) => NOTICE_FILE.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but has no licence file`);
  return section(`${name} ${version} (${license})`, files.sort().map(read).join("\n"));
}

/** `inputs` are the files that esbuild read for the bundles. */
export function noticesFor(inputs) {
  const bundled = inputs.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []);
  const tables = Object.keys(UNICODE_TABLES);
  for (const table of tables) fs.accessSync(table);
  const sources = Object.values(UNICODE_TABLES).flatMap((names) => names.map((name) => `node_modules/${name}`));
  const folders = new Set([...bundled, ...sources].map((folder) => fs.realpathSync(folder)));
  const unicode = fs.readFileSync("scripts/tables/UNICODE-LICENSE.txt", "utf8");
  return [
    "The files in this folder hold the following works, or data derived from them.\n",
    ...[...folders].sort().map(packageSection),
    section("Unicode data (Unicode-3.0)", `In ${tables.join(",\n")},\nand in modules that use them.\n\n${unicode}`),
  ].join("\n");
}
