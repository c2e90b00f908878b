// The commands and flags that need a build or several for each thing that they do.
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test, vi } from "vitest";
import { launchChromium } from "../support/chromium.ts";
import { muxc, muxcPath, outcomeOf, startMuxc, startProcess } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";

vi.setConfig({ testTimeout: 120_000 });

const read = (...steps: string[]) => fs.readFileSync(path.join(...steps), "utf8");

describe("init", () => {
  /** Gives the commands that it suggests, as words. */
  async function start(...flags: string[]) {
    const cwd = scratchFolder({ "README.md": "mine" });
    const { stdout } = await muxc(["init", ...flags], { cwd });
    expect(read(cwd, "README.md")).toBe("mine");
    expect(await muxc(["format", "--check"], { cwd })).toEqual({ status: 0, stdout: "", stderr: "" });
    const lines = stdout.split("Try it:")[1].trim().split(/\n */);
    return { cwd, commands: lines.map((line) => line.split(" ").slice(1)) };
  }

  test("a program runs, passes its tests, and is never overwritten", async () => {
    const { cwd, commands } = await start();
    expect(await muxc(commands[0], { cwd })).toMatchObject({ status: 0, stdout: expect.stringContaining("2 passed") });
    expect(await muxc(commands[1], { cwd })).toEqual({ status: 0, stdout: "Hello, world!\n", stderr: "" });
    expect(await muxc(["init", "--lib"], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/exists/),
    });
    expect(fs.existsSync(path.join(cwd, "example.mjs"))).toBe(false);
  });

  test("a write that fails leaves no file to stand in the way of another try", async () => {
    const cwd = scratchFolder({});
    const limited = ["-c", `ulimit -f 0; trap '' XFSZ; exec "$@"`, "sh", process.execPath, muxcPath];
    expect(await outcomeOf(startProcess("sh", [...limited, "init"], { cwd }))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("file too large"),
    });
    expect((await muxc(["init"], { cwd })).status).toBe(0);
  });

  test("a library is called from JavaScript", async () => {
    const { cwd, commands } = await start("--lib");
    expect(await muxc(commands[1], { cwd })).toEqual({ status: 0, stdout: "", stderr: "" });
    expect((await outcomeOf(startProcess(process.execPath, commands[2], { cwd }))).stdout).toBe("Hello, JavaScript!\n");
  });

  test("a web project serves a page that runs Mux", async () => {
    const { cwd, commands } = await start("--web");
    await muxc(commands[1], { cwd });
    const [line] = await once(startMuxc([...commands[2], "-d", "-O0", "--", "0"], { cwd }).stdout, "data");
    const address = String(line).replace("Open ", "").trim();
    expect(await (await fetch(`${address}/hello/Ada`)).text()).toBe("Hello, Ada!");
    const second = await muxc([...commands[2], "-d", "-O0", "--", new URL(address).port], { cwd });
    expect(second).toMatchObject({ status: 1, stderr: expect.stringContaining("To choose a port") });
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      await page.goto(address);
      await page.getByLabel("Your name").fill("Grace");
      await expect.poll(() => page.textContent("h1"), { timeout: 30_000 }).toBe("Hello, Grace!");
    } finally {
      await browser.close();
    }
  });
});

test("--deny-warnings fails each command, from the cache too, and nothing is written or run", async () => {
  const cwd = scratchFolder({ "a.mux": '1 + 1\nprint("ran")\ntest "t" {}\n' });
  expect(await muxc(["run", "a.mux", "-o", "out/a.wasm", "-i"], { cwd })).toMatchObject({ status: 0, stdout: "ran\n" });
  expect((await muxc(["run", "out/a.wasm"], { cwd })).stdout).toBe("ran\n");
  expect(read(cwd, "out/a.ir")).toMatch(/^func /m);
  for (const words of [
    "run a.mux -d",
    "-d check a.mux",
    "build --deny-warnings a.mux",
    "test a.mux -d",
    "fix a.mux -d",
  ]) {
    const { status, stdout, stderr } = await muxc(words.split(" "), { cwd });
    expect([status, stdout.includes("ran"), stderr.includes("--deny-warnings")], words).toEqual([1, false, true]);
  }
  expect(fs.existsSync(path.join(cwd, "a.wasm"))).toBe(false);
});

test("version and doctor", async () => {
  expect((await muxc(["version"])).stdout).toContain(`muxc ${(await muxc(["--version"])).stdout}`);
  const { status, stdout } = await muxc(["doctor", "--dev"], { env: { PATH: "" } });
  expect(status).toBe(1);
  expect(stdout).toMatch(/^ok +muxc .* runs a program.*FAIL +curl/s);
});

describe("test", () => {
  const files = {
    "src/signs.mux": `func sign(int n) returns int {
    if n < 0 { return -1 }
    return match n {
        0 { 0 }
        _ { 1 }
    }
}

func unused() returns void { print("never") }
`,
    "tests/a.mux": `import signs.sign
// mux:test tags=slow,net timeout=1
// It never ends.
test "spins" { while true {} }
// mux:test tags=quick
test "<&\\"\\u{1}>" {
    print("]]>")
    assert(sign(0) == 5)
}
test "positive" { assert(sign(3) == 1) }
`,
    "tests/b.mux": 'import signs.sign\ntest "large" { assert(sign(99) == 1) }\n',
  };
  async function summaryOf(cwd: string, ...flags: string[]) {
    const { stdout } = await muxc(["test", "--format", "json", "--timeout", "1h", "--coverage", ...flags], { cwd });
    return JSON.parse(stdout);
  }

  test("tags, limits, jobs, stopping early and coverage", async () => {
    const cwd = scratchFolder(files);
    const all = await summaryOf(cwd, "-j", "3");
    expect(all.tests.map(({ name }) => name)).toEqual(["spins", '<&"\x01>', "positive", "large"]);
    expect(all.tests[0]).toMatchObject({ tags: ["slow", "net"], failure: { message: "timed out after 1 s" } });
    expect(read(cwd, "lcov.info").split("\n").join(" ")).toBe(
      "SF:src/signs.mux BRDA:2,5,0,0 BRDA:2,5,1,3 BRDA:3,12,0,1 BRDA:3,12,1,2 BRF:4 BRH:3 " +
        "DA:2,3 DA:3,3 DA:4,1 DA:5,2 DA:9,0 LF:5 LH:4 end_of_record ",
    );
    expect(await summaryOf(cwd, "--tag", "quick", "--tag", "other")).toMatchObject({ failed: 1, filteredOut: 3 });
    expect(await summaryOf(cwd, "--fail-fast", "--filter", "i")).toMatchObject({ passed: 0, stoppedEarly: true });
  });

  test("jobs run at the same time", async () => {
    const meet = (own: string, other: string) =>
      `test "${own}" {\n _ = fs.write_file("${own}", "")\n while fs.read_file("${other}").is_err() {}\n}\n`;
    const cwd = scratchFolder({ "tests/a.mux": `import std.fs\n${meet("x", "y")}${meet("y", "x")}` });
    expect((await muxc(["test", "-O0", "-j2", "--timeout", "60"], { cwd })).stdout).toContain("2 passed");
  });

  test("JUnit", async () => {
    const cwd = scratchFolder({ ...files, "tests/b.mux": 'test "broken" { nothing }' });
    const { status, stdout } = await muxc(["test", "--format", "junit", "--tag", "quick"], { cwd });
    expect(status).toBe(1);
    expect(stdout.replace(/ time="[\d.]+"/g, "")).toMatchInlineSnapshot(`
      "<?xml version="1.0" encoding="UTF-8"?>
      <testsuites tests="2" failures="1" errors="1">
        <testsuite name="tests/a.mux" tests="1" failures="1" errors="0">
          <testcase name="&#60;&#38;&#34;\\u{1}&#62;" classname="tests/a.mux" file="tests/a.mux" line="6">
            <failure message="assertion failed: assert condition was false">assertion failed: assert condition was false
       left: 0
      right: 5
      --&#62; tests/a.mux:8:5</failure>
            <system-out>]]&#62;
      </system-out>
          </testcase>
        </testsuite>
        <testsuite name="tests/b.mux" tests="1" failures="0" errors="1">
          <testcase name="build" classname="tests/b.mux" file="tests/b.mux">
            <error message="the file did not compile">tests/b.mux:1:17: error: unknown name 'nothing'</error>
          </testcase>
        </testsuite>
      </testsuites>
      "
    `);
  });

  test.each(["timeout=0", "timeout=1.5", "tags=a,", "tags=a tags=b", "slow"])(
    "'mux:test %s' stops the run",
    async (text) => {
      const cwd = scratchFolder({ "tests/a.mux": 'test "a" {}', "tests/b.mux": `// mux:test ${text}\ntest "b" {}` });
      const stderr = expect.stringContaining("tests/b.mux:1:1: this 'mux:test' comment is malformed");
      expect(await muxc(["test"], { cwd })).toEqual({ status: 2, stdout: "", stderr });
    },
  );
});

test("bench --fail-on-slowdown", async () => {
  const cwd = scratchFolder({ "a.mux": 'import std.bench.keep\nbench "sum" { keep(range(0, keep(100))) }' });
  await muxc(["bench", "a.mux", "--save", "base.json"], { cwd });
  const baseline = JSON.parse(read(cwd, "base.json"));
  const against = (change: object, ...flags: string[]) => {
    const benchmarks = [{ ...baseline.benchmarks[0], ...change }];
    fs.writeFileSync(path.join(cwd, "base.json"), JSON.stringify({ ...baseline, benchmarks }));
    return muxc(["bench", "a.mux", "--compare", "base.json", "--fail-on-slowdown", ...flags], { cwd });
  };
  const instant = { low: 0.001, median: 0.001, high: 0.001 };
  expect(await against(instant)).toMatchObject({ status: 1, stderr: 'error: "sum" is slower than its baseline\n' });
  expect((await against(instant, "--threshold", `${10 ** 15}%`)).status).toBe(0);
  expect((await against({ name: "other" })).status).toBe(2);
});
