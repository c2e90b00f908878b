// std.cli as its users meet it: through the grep example, and in the shells that its completion scripts are for.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { run } from "mux-wasm/runtime";
import { beforeAll, describe, expect, test } from "vitest";
import { Dice, times } from "../stdlib/support.ts";
import { build, runMux } from "../support/mux.ts";
import { inFolder, projectRoot, scratchFolder } from "../support/scratch.ts";

describe("the grep example", () => {
  let wasm: Uint8Array;
  beforeAll(async () => {
    wasm = await build(fs.readFileSync(path.join(projectRoot, "examples/grep.mux")));
  });

  function grep(args: string[], more: Record<string, string | Buffer> = {}) {
    const folder = scratchFolder();
    fs.mkdirSync(path.join(folder, "notes"));
    const files = { "notes/a": "\ufeffRye 12\r\nryegrass\r\n\r\noats 7 and 8", "notes/b": "a.c\nabc\n", ...more };
    for (const [name, content] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), content);
    return inFolder(folder, () => run(wasm, { args, stdin: "in 1\nout\n", grants: { dirs: [folder] } }));
  }

  test.each([
    ["-in ^rye notes/a", 0, "1:Rye 12\n2:ryegrass\n"],
    ["-iw rye notes/a", 0, "Rye 12\n"],
    ["-o \\d+$ notes/a -", 0, "notes/a:12\nnotes/a:8\n(standard input):1\n"],
    ["-rc a notes", 0, "notes/a:2\nnotes/b:2\n"],
    ["-F a.c notes/b", 0, "a.c\n"],
    ["-v \\d", 0, "out\n"],
    ["barley", 1, ""],
    ["--version", 0, "grep 1.0\n"],
    ["-h", 0, expect.stringContaining("Output:\n  --line-number, -n\n")],
  ])("grep %s", async (line, status, stdout) => {
    expect(await grep(line.split(" "))).toMatchObject({ status, stdout, stderr: "" });
  });

  test.each([
    ["-n", "grep: missing required positional 'pattern'\nTry 'grep --help'.\n"],
    ["-w a(", "grep: invalid regex: unclosed group at position 1\n"],
    ["x absent", expect.stringContaining("'absent': No such file")],
    ["x latin", "grep: latin:2: reader line is not valid UTF-8\n"],
  ])("grep %s fails", async (line, stderr) => {
    expect(await grep(line.split(" "), { latin: Buffer.from("a\né\n", "latin1") })).toMatchObject({
      status: 2,
      stderr,
    });
  });

  test("a response file may be UTF-16, and a damaged one is read or refused", async () => {
    const text = "# flags\r\n-i --count\r\n'rye|oats 7' \"notes/a\"\r\n";
    expect(await grep(["@list"], { list: Buffer.from(`\ufeff${text}`, "utf16le") })).toMatchObject({ stdout: "3\n" });
    const dice = new Dice(8);
    for (const at of times(40, () => dice.below(text.length))) {
      const list =
        text.slice(0, at) + dice.text([..."'\"\\#@-= \n\0é", "@list", " -- "], 3) + text.slice(at + dice.below(4));
      const { status, stderr } = await grep(["@list"], { list });
      expect(stderr, list).toMatch(status === 2 ? /^grep: / : /^$/);
    }
  });
});

describe("completion", () => {
  const ODD = "a'$(:>made)`:>made`\\%O\";*";
  const scripts: Record<string, string> = {};
  const SESSIONS: Record<string, (script: string, words: string) => string> = {
    bash: (script, words) =>
      `${script}\nCOMP_WORDS=(tool ${words} ''); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _complete_tool
      for word in "\${COMPREPLY[@]}"; do eval "printf '%s\\n' $word"; done`,
    zsh: (script, words) =>
      `compdef() { :; }; compadd() { shift; print -rl -- "$@"; }\n${script}\nwords=(tool ${words} ''); CURRENT=$#words; _complete_tool`,
    fish: (script, words) => `${script}\nfunction commandline; string join -- \\n tool ${words}; end; _complete_tool`,
  };

  beforeAll(async () => {
    const { stdout } = await runMux(`import std.cli
      auto parser = CliParser.new()
      parser.set_program("tool")
      parser.add_option(${JSON.stringify(ODD)}, "x", false, false).value()
      parser.add_subcommand(${JSON.stringify(ODD)}, "").value()
      parser.add_subcommand("remote", "").value().add_subcommand("add", "").value().add_option("url", "", true, false).value()
      for shell in ${JSON.stringify(Object.keys(SESSIONS))} { print(parser.completion(shell).value() + "\\0") }`);
    for (const [index, shell] of Object.keys(SESSIONS).entries()) scripts[shell] = stdout.split("\0")[index];
  });

  test.each(Object.keys(SESSIONS))("%s offers the words of each command, and runs none of them", (shell) => {
    const cwd = scratchFolder();
    const offers = (words: string) =>
      spawnSync(shell, ["-c", SESSIONS[shell](scripts[shell], words)], { cwd, encoding: "utf8" });
    expect(offers("")).toMatchObject({ stdout: `--${ODD}\n-x\n${ODD}\nremote\n`, stderr: "" });
    expect(offers("-x remote").stdout).toBe("add\n");
    expect(offers("remote add").stdout).toBe("--url\n");
    expect(fs.readdirSync(cwd)).toEqual([]);
  });
});
