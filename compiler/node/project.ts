// The one reader of mux-project.json. A fault in it gives a warning and the default, and never stops a command.
import fs from "node:fs";
import path from "node:path";
import { didYouMean } from "../diagnostics/suggest.ts";
import { EDITIONS, type Edition } from "../driver/options.ts";
import { type FormatOptions, readFormatOptions } from "../format/options.ts";
import { causeOf } from "./errors.ts";

export const PROJECT_FILE = "mux-project.json";
const KEYS = ["edition", "format"];
const MAX_BYTES = 1 << 20;

export interface Project {
  /** Absent if there is no such file. */
  readonly path?: string;
  readonly edition?: Edition;
  readonly format: FormatOptions;
  /** Each starts with the file's path. */
  readonly warnings: readonly string[];
}

/** The nearest project file from a folder upwards. */
export function readProject(folder = "."): Project {
  const file = findProjectFile(path.resolve(folder));
  if (file === undefined) return { format: readFormatOptions(), warnings: [] };
  const warnings: string[] = [];
  const warn = (fault: string): void => void warnings.push(`${path.relative(".", file)}: ${fault}`);
  const settings = readSettings(file, warn);
  for (const key of Object.keys(settings).filter((each) => !KEYS.includes(each))) {
    warn(
      `the key ${JSON.stringify(key)} is ignored; ${didYouMean(key, KEYS) ?? `the keys are ${listed(KEYS, "and")}`}`,
    );
  }
  const edition = EDITIONS.find((each) => each === settings.edition);
  if (!edition && settings.edition !== undefined) {
    warn(`"edition" is ignored; it must be ${listed(EDITIONS, "or")}, with the quotes`);
  }
  return { path: file, edition, format: readFormatOptions(settings.format, warn), warnings };
}

/** The search ends at the top of a repository, and before the root of the disk. */
function findProjectFile(start: string): string | undefined {
  for (let folder = start; folder !== path.dirname(folder); folder = path.dirname(folder)) {
    if (fs.existsSync(path.join(folder, PROJECT_FILE))) return path.join(folder, PROJECT_FILE);
    if (fs.existsSync(path.join(folder, ".git"))) break;
  }
  return undefined;
}

function readSettings(file: string, warn: (fault: string) => void): Readonly<Record<string, unknown>> {
  try {
    const settings: unknown = JSON.parse(readText(file));
    if (typeof settings === "object" && settings !== null && !Array.isArray(settings)) return { ...settings };
    warn('it is ignored, as it holds no object; write one such as { "edition": "0.14" }');
  } catch (error) {
    // The parser's message quotes the text, which may hold anything.
    const cause = causeOf(error).replace(/\p{Cc}+/gu, " ");
    warn(`it is ignored, as it ${error instanceof SyntaxError ? "is not JSON" : "cannot be read"}: ${cause}`);
  }
  return {};
}

/** UTF-8, or UTF-16 with a byte-order mark, as a source file is. */
function readText(file: string): string {
  const stats = fs.statSync(file);
  if (!stats.isFile()) throw new Error("it is not a regular file");
  if (stats.size > MAX_BYTES) throw new Error("it is larger than 1 MiB");
  const bytes = fs.readFileSync(file);
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}

function listed(words: readonly string[], conjunction: string): string {
  return words.map((word) => `"${word}"`).join(` ${conjunction} `);
}
