// The entry of `muxc`. A command's code is loaded only when it runs, because start-up time is most of a short command.
import { Command, CommanderError, Option } from "commander";
import { EDITIONS } from "../driver/options.ts";
import { VERSION } from "../node/build-info.ts";
import { claimProcess } from "../node/v8-flags.ts";
import type { BenchFlags } from "./bench/index.ts";
import type { BuildFlags } from "./build-command.ts";
import type { CheckFlags } from "./check-command.ts";
import type { DoctorFlags } from "./doctor-command.ts";
import { reportFailure, Status } from "./failure.ts";
import type { FixFlags } from "./fix-command.ts";
import type { FormatFlags } from "./format-command.ts";
import type { InitFlags } from "./init/index.ts";
import {
  collect,
  denyOption,
  editionOption,
  formatOption,
  intermediateOption,
  type WatchFlags,
  watchOption,
  withCompileFlags,
  withRunFlags,
} from "./options.ts";
import { parseDuration, parseJobs, parsePercentage } from "./quantities.ts";
import type { RunFlags } from "./run-command.ts";
import { STDERR, STDOUT, write } from "./terminal.ts";
import type { TestFlags } from "./test/index.ts";

/** `finish` takes the status of whichever command runs. */
function describeCommands(finish: (status: number) => void): Command {
  const muxc = new Command("muxc")
    .description("Compile Mux programs to WebAssembly, and run them.")
    .version(VERSION)
    .configureOutput({
      writeOut: (text: string): void => write(STDOUT, text),
      writeErr: (text: string): void => write(STDERR, text),
    })
    .showHelpAfterError("Run 'muxc help' for usage.")
    .exitOverride()
    // It goes with any command, before its name or after.
    .addOption(denyOption().hideHelp())
    .hook("preAction", (root, command) => void command.setOptionValue("denyWarnings", root.opts().denyWarnings));

  muxc
    .command("init")
    .description("start a project, with a test")
    .argument("[folder]", "where, which is created if need be", ".")
    .option("--lib", "a library for JavaScript")
    .addOption(new Option("--web", "a page that runs Mux, and a server for it").conflicts("lib"))
    .action(async (folder: string, flags: InitFlags) => {
      finish((await import("./init/index.ts")).initCommand(folder, flags));
    });

  withRunFlags(muxc.command("run"))
    .description("compile a program, or take a built one, and run it")
    .usage("[options] <file> [-- args...]")
    .argument("<file>", "a .mux or .wasm file")
    .argument("[args...]", "what env.args() returns")
    .option("-o, --output <file>", "also keep the module")
    .addOption(intermediateOption())
    .option("--timeout <time>", "stop the program after this long, such as 10s", parseDuration)
    .addOption(watchOption())
    .showHelpAfterError("Run 'muxc help run' for usage. Arguments for the program go after '--'.")
    .action(async (file: string, args: string[], flags: RunFlags & WatchFlags) => {
      if (flags.watch) return (await import("./watch/index.ts")).watchRun(file, args, flags);
      finish(await (await import("./run-command.ts")).runCommand(file, args, flags));
    });

  withCompileFlags(muxc.command("build"))
    .description("compile a program to a .wasm file")
    .argument("<file>", "a .mux file")
    .option("-o, --output <file>", "where to write (default: beside the source, as .wasm)")
    .addOption(intermediateOption().conflicts("emit"))
    .option("--lib", "build a library, with a .mjs and a .d.mts for JavaScript to import")
    .addOption(
      new Option("--int <type>", "what a library's ints come out as (default: bigint)").choices(["bigint", "number"]),
    )
    .addOption(
      new Option("--lists <form>", "what a library's lists of numbers come out as (default: array)").choices([
        "array",
        "typed",
      ]),
    )
    .option("--no-embed", "leave the copy of the module out of a library's script, for a page that is not bundled")
    .addOption(new Option("--html", "also write a page that runs the program").conflicts(["emit", "lib"]))
    .addOption(new Option("--emit <stage>", "print this stage instead").choices(["ir", "wat"]))
    .addOption(watchOption())
    .action(async (file: string, flags: BuildFlags & WatchFlags) => {
      if (flags.watch) return (await import("./watch/index.ts")).watchBuild(file, flags);
      finish(await (await import("./build-command.ts")).buildCommand(file, flags));
    });

  muxc
    .command("check")
    .description("report a program's errors and warnings without building it")
    .argument("<file>", "a .mux file")
    .addOption(editionOption())
    .addOption(denyOption())
    .addOption(formatOption())
    .addOption(watchOption())
    .action(async (file: string, flags: CheckFlags & WatchFlags) => {
      if (flags.watch) return (await import("./watch/index.ts")).watchCheck(file, flags);
      finish(await (await import("./check-command.ts")).checkCommand(file, flags));
    });

  muxc
    .command("fix")
    .description("apply the safe fixes to source files, and to those that they import")
    .argument("[paths...]", ".mux files, or folders to search", ["."])
    .option("--dry-run", "change nothing, and show a diff")
    .addOption(editionOption())
    .addOption(denyOption())
    .addOption(formatOption())
    .action(async (paths: string[], flags: FixFlags) => {
      finish((await import("./fix-command.ts")).fixCommand(paths, flags));
    });

  muxc
    .command("format")
    .description("lay out source files in the project's style")
    .argument("[paths...]", ".mux files, folders to search, or - for standard input", ["."])
    .option("-c, --check", "change nothing, and fail if a file would change")
    .addOption(new Option("--stdlib", "the files are the standard library's").hideHelp())
    .action(async (paths: string[], flags: FormatFlags) => {
      finish((await import("./format-command.ts")).formatCommand(paths, flags));
    });

  muxc
    .command("explain")
    .description("explain an error or a warning, with an example and its fix")
    .argument("<code>", "such as E0400")
    .action(async (code: string) => {
      finish((await import("./explain-command.ts")).explainCommand(code));
    });

  withRunFlags(muxc.command("test"))
    .description("run the test blocks of some files, each in a fresh instance")
    .argument("[paths...]", ".mux files, or folders to search", ["tests"])
    .option("--filter <text>", "only the tests whose titles contain this")
    .addOption(
      new Option("--timeout <time>", "fail a test after this long").argParser(parseDuration).default(10_000, "10s"),
    )
    .option("--tag <tag>", "only the tests with this tag; may be repeated", collect)
    .option("-j, --jobs <count>", "how many tests run at once", parseJobs, 1)
    .option("--fail-fast", "start no test after one has failed")
    .option("--coverage", "show which statements and branches ran, and write lcov.info")
    .addOption(formatOption("junit"))
    .addOption(watchOption())
    .action(async (paths: string[], flags: TestFlags & WatchFlags) => {
      if (flags.watch) return (await import("./watch/index.ts")).watchTests(paths, flags);
      finish(await (await import("./test/index.ts")).testCommand(paths, flags));
    });

  withRunFlags(muxc.command("bench"))
    .description("time the bench blocks of a file")
    .argument("<file>", "a .mux file")
    .option("--filter <text>", "only the benchmarks whose titles contain this")
    .option("--timeout <time>", "fail a benchmark after this long, all its runs together", parseDuration)
    .option("--json", "print the results as JSON")
    .option("--save <file>", "keep the results as a baseline")
    .option("--compare <file>", "compare the results with a baseline")
    .option("--fail-on-slowdown", "fail if a benchmark is slower than its baseline")
    .option("--threshold <percent>", "the smallest change that counts (default: 5%)", parsePercentage)
    .action(async (file: string, flags: BenchFlags) => {
      finish(await (await import("./bench/index.ts")).benchCommand(file, flags));
    });

  muxc
    .command("version")
    .description("show the versions of muxc, the editions that it has, and Node")
    .action(() => write(STDOUT, `muxc ${VERSION}\neditions ${EDITIONS.join(", ")}\nnode ${process.versions.node}\n`));

  muxc
    .command("doctor")
    .description("check that muxc works on this machine")
    .option("--dev", "also look for the programs that the compiler's own tests use")
    .action(async (flags: DoctorFlags) => {
      finish(await (await import("./doctor-command.ts")).doctorCommand(flags));
    });

  muxc
    .command("lsp")
    .description("serve an editor, by the Language Server Protocol on standard input and output")
    // Clients pass these unasked. The server's library reads the second.
    .addOption(new Option("--stdio").hideHelp())
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .action(async () => (await import("./lsp-command.ts")).lspCommand());

  return muxc;
}

function statusAfter(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? Status.ok : Status.misused;
  return reportFailure(error);
}

claimProcess();
// All output has been written by then, and nothing that is still open should hold the process.
describeCommands((status) => process.exit(status))
  .parseAsync()
  .catch((error) => process.exit(statusAfter(error)));
