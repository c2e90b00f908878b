import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { expect, test } from "vitest";
import { muxcPath, startProcess } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";
import { reader, saveIn, startWatching } from "../support/watching.ts";

const value = (result: unknown) => `func value() returns int { return ${result} }\n`;
/** Standard error is not buffered. */
const say = (text: string) => `_ = io.stderr().write((${text} + "\\n").to_bytes())`;
const program = (imports: string[], ...lines: string[]) =>
  `${["io", ...imports].map((name) => `import std.${name}\n`).join("")}${lines.join("\n")}\n`;
const shell = (line: string) => `_ = Command.shell(${JSON.stringify(line)}).value().status()`;

test("run stops a loop, a reader and a child before the next run, and passes on arguments", async () => {
  const { child, save, stdout, stderr, round } = startWatching(["run", "-O0", "--watch", "main.mux", "--", "--watch"], {
    "main.mux": program(["env"], say("env.args().to_string()"), "while true {}"),
  });
  expect(await stderr(/\n/)).toBe("[--watch]\n");
  const echo = (name: string) => program([], say(`"${name} reads"`), `print("${name}: " + read_line())`);
  save("main.mux", echo("first"));
  await stderr(/first reads/);
  save("main.mux", echo("second"));
  await stderr(/second reads/);
  child.stdin.write("line\n");
  expect(await stdout(/\n/)).toBe("second: line\n");
  expect(await round()).toContain("ended with status 0");
  save("main.mux", program(["process.(Command)"], shell("echo started; sleep 600")));
  await stdout(/started/);
  save("main.mux", 'panic("no")\n');
  expect(await round()).toContain("ended with status 1");
  child.kill("SIGINT");
  // This waits for every process that has its pipes.
  expect(await once(child, "close")).toEqual([null, "SIGINT"]);
});

test("a server goes on through an error, frees its port for the next, and does not outlive a killed watcher", async () => {
  const server = (address: string, answer: string) =>
    program(
      ["net"],
      `auto listener = TcpListener.bind("${address}").value()`,
      say('"at " + listener.local_addr().value()'),
      `while true { _ = listener.accept().value().write(b"${answer}") }`,
    );
  const { child, save, stderr, round } = startWatching(["run", "-O0", "-w", "main.mux"], {
    "main.mux": server("127.0.0.1:0", "one"),
  });
  const port = Number((await stderr(/:\d+\n/)).split(":").pop());
  const ask = async () => String(await once(net.connect(port, "127.0.0.1"), "data"));
  save("main.mux", "mistake(\n");
  expect(await round()).toContain("the last run goes on");
  expect(await ask()).toBe("one");
  save("main.mux", server(`127.0.0.1:${port}`, "two"));
  await stderr(/at 127/);
  expect(await ask()).toBe("two");
  child.kill("SIGKILL");
  await once(child, "close");
  await expect(ask()).rejects.toThrow("ECONNREFUSED");
});

test("build keeps its output through an error, and survives the loss of the working directory", async () => {
  const main = "import a\nprint(a.value().to_string())\n";
  const { folder, save, round } = startWatching(["build", "-O0", "--watch", "main.mux"], {
    "main.mux": main,
    "a.mux": value(1),
  });
  const output = () => fs.readFileSync(path.join(folder, "main.wasm"));
  expect(await round()).toMatch(/^muxc: built in/);
  const first = output();
  save("a.mux", value("oops"));
  expect(await round()).toMatch(/^muxc: a.mux changed\nerror.*muxc: failed/s);
  expect(output()).toEqual(first);
  fs.rmSync(folder, { recursive: true });
  expect(await round()).toContain("cannot read 'main.mux'");
  fs.renameSync(scratchFolder({ "main.mux": main, "a.mux": value(1) }), folder);
  expect(await round()).toContain("muxc: built in");
  expect(output()).toEqual(first);
});

test("test follows imports, finds new files, and stops a test that never ends", async () => {
  const { save, stdout, round } = startWatching(["test", "-O0", "--watch", "--timeout", "1h"], {
    "tests/one.mux": 'import a\ntest "one" { if a.value() != 1 { panic("wrong") } }\n',
    "src/a.mux": value(1),
  });
  expect(await round()).toContain("muxc: passed");
  save("src/a.mux", value(2));
  expect(await round()).toContain("muxc: failed");
  const more = (body: string) => `test "before the loop" {}\ntest "last" { ${body} }\n`;
  save("tests/new/more.mux", more("while true {}"));
  await stdout(/before the loop/);
  save("tests/new/more.mux", more(""));
  expect(await round()).toContain("muxc: failed");
  await stdout(/2 passed, 1 failed/);
});

test.runIf(process.platform === "linux")("a terminal is put back after a run that changed it", async () => {
  const meddler = (modes: string) => program(["process.(Command)"], shell(`stty ${modes}; echo changed it; sleep 600`));
  const folder = scratchFolder({ "main.mux": meddler("raw -echo") });
  const line = `trap : INT; stty -g; "${process.execPath}" "${muxcPath}" run -O0 -w main.mux; echo "status $?"; stty -g`;
  const terminal = startProcess("script", ["-qc", line, "/dev/null"], { cwd: folder, env: { SHELL: "/bin/sh" } });
  const screen = reader(terminal.stdout);
  const before = await screen(/\n/);
  await screen(/changed it/);
  saveIn(folder, "main.mux", meddler("-echo"));
  await screen(/changed it/);
  // In raw mode this would be a character like any other.
  terminal.stdin.write("\x03");
  await screen(/status 130\r\n/);
  expect(await screen(/\n/)).toBe(before);
});
