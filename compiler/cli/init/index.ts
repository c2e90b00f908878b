import path from "node:path";
import { printable } from "../../diagnostics/excerpt.ts";
import { createFiles, isTaken } from "../../node/scaffold.ts";
import { Status, UsageError } from "../failure.ts";
import { STDOUT, write } from "../terminal.ts";
import { companionsOf, TEMPLATES } from "./templates.ts";

export interface InitFlags {
  readonly lib?: boolean;
  readonly web?: boolean;
}

export function initCommand(folder: string, { lib, web }: InitFlags): number {
  const template = TEMPLATES[lib ? "library" : web ? "web" : "program"];
  const placed = (files: Readonly<Record<string, string>>): [string, string][] =>
    Object.entries(files).map(([name, text]) => [path.join(folder, name), text]);
  const sources = placed(template.sources);
  const clash = sources.find(([file]) => isTaken(file));
  if (clash) throw new UsageError(printable(`'${clash[0]}' exists already, so nothing was created; name a new folder`));

  const title = printable(path.basename(path.resolve(folder))).replace(/[\\`*[\]<>&#]/g, "\\$&");
  const companions = placed(companionsOf(template, title));
  const created = new Map([...sources, ...companions.filter(([file]) => !isTaken(file))]);
  createFiles(created);
  const lines = [...sources, ...companions].map(([file]) => `${created.has(file) ? "created" : "kept   "} ${file}`);
  const isHere = path.resolve(folder) === path.resolve();
  const commands = [...(isHere ? [] : [`cd ${forShell(folder)}`]), "muxc test", ...template.commands];
  write(STDOUT, [...lines, "", "Try it:", ...commands.map((each) => `  ${each}`), ""].map(printable).join("\n"));
  return Status.ok;
}

function forShell(word: string): string {
  return /^[\w./][\w./-]*$/.test(word) ? word : `'${word.replace(/^-/, "./-").replaceAll("'", "'\\''")}'`;
}
