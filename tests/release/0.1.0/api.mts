// A user of the JavaScript API.
import * as compiler from "mux-wasm";
import type { CheckOptions, CheckResult, CompileOptions, CompileResult, Diagnostic, Source } from "mux-wasm";
import { type Grants, ModuleError, type RunOptions, type RunResult, run } from "mux-wasm/runtime";
import mux, { type MuxOptions } from "mux-wasm/vite";

const SOURCE = `import std.env
import words
auto line = read_line()
print(words.shout(line) + env.args().to_string() + env.get("WHO").value())
print((9223372036854775807 + line.length()).to_string())
while line == "spin" {}
env.exit(3)`;

export async function use(): Promise<unknown> {
  const words: Source = new TextEncoder().encode('func shout(string text) returns string { return text + "!" }');
  const where: CheckOptions = { fileName: "app/start.mux", files: { "app/words.mux": words } };
  const checked: CheckResult = await compiler.check("auto count = 1\nprint(cuont)", where);
  const [{ severity, code, message, help, file, line, column, endLine, endColumn }]: readonly Diagnostic[] =
    checked.diagnostics;
  const texts: (string | undefined)[] = [message, help];

  const how: CompileOptions = { ...where, optimize: "none", overflow: "wrap", debug: true };
  const { wasm, diagnostics }: CompileResult = await compiler.compile(SOURCE, how);
  if (!wasm) throw new Error(diagnostics[0].message);
  const grants: Grants = { dirs: [], net: false, env: { WHO: "Ada" } };
  const options: RunOptions = { args: ["x"], stdin: "hé\n", grants, maxMemory: 1 << 24, timeoutMs: 60_000 };
  const whole: RunResult = await run(wasm, options);
  const pieces: string[] = [];
  const keep = (text: string): void => void pieces.push(text);
  const watched = await run(wasm.buffer, { stdin: new Uint8Array([97]), stdout: keep, stderr: keep, grants });
  const late = await run(wasm, { stdin: "spin", grants, timeoutMs: 20 });
  const aborted = await run(wasm, { signal: AbortSignal.abort() }).catch((error) => error.name);
  const refused = await run(new Uint8Array(8)).catch((error) => error instanceof ModuleError);

  const library = await compiler.compile("func one() returns int { return 1 }", { lib: true, int: "number" });
  const generated: (string | undefined)[] = [library.bindings?.script, library.bindings?.declarations];
  const settings: MuxOptions = { optimize: "size", overflow: "panic", int: "bigint", debug: false, declarations: false };
  return {
    diagnostic: [severity, code, file, line, column, endLine, endColumn, ...texts.map((text) => typeof text)],
    failed: "wasm" in (await compiler.compile("print(")),
    runs: [whole, watched, pieces, late.status, aborted, refused],
    library: generated.map((text) => typeof text),
    plugin: mux(settings).name,
  };
}
