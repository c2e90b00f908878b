// The flags that several commands share.
import { type Command, Option } from "commander";
import { EDITIONS } from "../driver/options.ts";
import { parseSize } from "./quantities.ts";

export function withCompileFlags(command: Command): Command {
  return command
    .addOption(
      new Option("-O <level>", "-O0 builds quickly, -Os builds small (default: fast code)").choices(["0", "s"]),
    )
    .addOption(
      new Option("--overflow <mode>", "what integer overflow does").choices(["panic", "wrap"]).default("panic"),
    )
    .addOption(editionOption())
    .addOption(denyOption())
    .option("-g", "add function names and a source map, and show a call stack on a panic");
}

/** For a command that compiles code and runs it. */
export function withRunFlags(command: Command): Command {
  return withCompileFlags(command)
    .option("--sandbox", "take away files, the network, the environment and processes")
    .option("--allow-dir <dir>", "grant a folder; may be repeated", collect)
    .option("--allow-net", "grant the network")
    .option("--allow-env", "grant the environment")
    .option("--allow-run", "grant starting other programs")
    .option("--imports <file>", "a JavaScript module that exports the extern functions")
    .option("--max-memory <size>", "panic rather than grow past this, such as 64M", parseSize)
    .option("--profile", "show where the time went and what was copied, and write a .cpuprofile");
}

export function editionOption(): Option {
  return new Option("--edition <edition>", "the library's edition (default: the one that the program fits)").choices(
    EDITIONS,
  );
}

export function formatOption(...more: string[]): Option {
  return new Option("--format <format>", "all but text go to standard output")
    .choices(["text", "json", ...more])
    .default("text");
}

export function denyOption(): Option {
  return new Option("-d, --deny-warnings", "fail if the program has a warning");
}

export function intermediateOption(): Option {
  return new Option("-i, --intermediate", "also keep the compiler's IR, in a .ir file");
}

export interface WatchFlags {
  readonly watch?: boolean;
}

export function watchOption(): Option {
  return new Option("-w, --watch", "do it again whenever a source file changes");
}

/** For a flag that may be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}
