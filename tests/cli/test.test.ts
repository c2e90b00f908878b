import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { findTestFiles } from "../../compiler/node/test-files.ts";
import { muxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";

const PROJECT = {
  "src/sums.mux": `func add(int a, int b) returns int { return a + b }
test "is not run for its importer" { panic("no") }`,
  "tests/sums.mux": `import std.assert.assert_eq
import std.(env, io)
import sums.add
auto runs = 0
func main() returns void { panic("main ran") }
func deep(int n) returns int { return deep(n + 1) / 2 + deep(n + 2) }
test "Fresh one" { runs++ assert(runs == 1) print("unseen") }
test "fresh two" { runs++ assert(runs == 1) }
test "adds \\u{1B}[2J" {
    print("working")
    io.eprint("panic: only a word")
    assert_eq(add(2, 2), 5)
}
test "compares" { assert([add(1, 1)] == [3], "the sums differ") }
test "exits" { env.exit(0) }
test "recurses" { deep(0) }
test "spins" { print("started") while true {} }
test "follows a spin" { assert(read_line() == "") }
test "locks twice" { auto lock = Mutex.new() lock.lock() lock.lock() }`,
  "tests/helpers/unused.mux": "this is not Mux, and has no blocks",
  "broken/wrong.mux": 'test "is mistaken" { print(1) }',
};

let cwd: string;
const muxcTest = (...words: string[]) => {
  cwd ??= scratchFolder(PROJECT);
  return muxc(["test", "-O0", ...words], { cwd });
};

test("each test has a fresh instance, and one that passes shows no output", async () => {
  const { status, stdout } = await muxcTest("--filter", "FRESH");
  expect(stdout).toMatch(
    /^tests\/sums\.mux\n {2}ok +Fresh one.*\n {2}ok +fresh two.*\n\n2 passed, 0 failed, 7 filtered out in /,
  );
  expect(status).toBe(0);
});

test("a failure shows its place, both values and what was printed", async () => {
  const { status, stdout } = await muxcTest("--filter", "adds");
  expect(stdout).toContain(`FAIL adds \\u{1B}[2J (tests/sums.mux:9:6)
  assertion failed: expected 5, got 4
  --> tests/sums.mux:12:5
  12 |     assert_eq(add(2, 2), 5)
  standard output:
    working
  standard error:
    panic: only a word
`);
  expect(status).toBe(1);
});

test("--format json has every way to fail, and a file that does not compile stops no other", async () => {
  const outcomes = async (...words: string[]) => JSON.parse((await muxcTest("--format", "json", ...words)).stdout);
  expect(await outcomes("broken", "tests", "tests/sums.mux", "--filter", "es", "--timeout", "60s")).toMatchObject({
    passed: 2,
    failed: 2,
    filteredOut: 5,
    brokenFiles: 1,
    diagnostics: [{ severity: "error", file: "broken/wrong.mux", line: 1 }],
    tests: [
      { name: "Fresh one", file: "tests/sums.mux", line: 7, status: "passed", stdout: "unseen\n" },
      { name: "fresh two", status: "passed" },
      { status: "failed", failure: { message: "assertion failed: the sums differ\n left: [2]\nright: [3]", line: 14 } },
      { failure: { message: "stack overflow" }, stderr: "" },
    ],
  });
  const deadlock = {
    message: expect.stringMatching(/^deadlock\n.*waits for a Mutex/),
    file: "tests/sums.mux",
    line: 19,
  };
  expect((await outcomes("--filter", "twice")).tests[0].failure).toMatchObject(deadlock);
  expect((await outcomes("--filter", "exits")).tests[0].failure.message).toContain("exited with status 0");
  expect((await outcomes("--filter", "spin", "--timeout", "1s")).tests).toMatchObject([
    { failure: { message: "timed out after 1 s" }, stdout: "started\n" },
    { status: "passed", stdout: "" },
  ]);
});

test.each([
  [["--filter", "absent"], "no test has 'absent' in its title"],
  [["tests/helpers"], "there are no tests in 'tests/helpers'"],
  [["absent"], "cannot read 'absent': no such file or directory"],
])("running no test is not a success: %j", async (words, message) => {
  expect(await muxcTest(...words)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("a file whose only test is mistaken is built, so that it fails", () => {
  const mistaken = [
    "test 'single' {}",
    "test “curly” {}",
    "\uFEFFtest unquoted words {}",
    "test title\n{\n}",
    'test("called") {}',
    'test("closure", func() {})',
    "test {}",
    'Test "capital" {}',
    'tset "misspelt" {}',
    "test python:\n    assert(true)",
  ];
  const others = ["// test nothing {\nfunc test(", "test = {1: 2}", 'match "a" {', 'bench "b" {}'];
  const texts = [...mistaken, ...others];
  const folder = scratchFolder(Object.fromEntries(texts.map((text, index) => [`${index}.mux`, text])));
  expect(findTestFiles([folder]).map((file) => texts[Number(path.basename(file, ".mux"))])).toEqual(mistaken);
});

test("-g adds the call stack to a failure", async () => {
  const cwd = scratchFolder({ "t.mux": 'func share(int n) returns int { return 6 / n }\ntest "t" { share(0) }' });
  const { stdout } = await muxc(["test", "-O0", "-g", "t.mux"], { cwd });
  expect(stdout).toMatch(/division by zero\n.*at share \(t\.mux:1:.*--> t\.mux:1:/s);
});

test("check finds the imports that test finds", async () => {
  const cwd = scratchFolder(PROJECT);
  expect(await muxc(["check", "tests/sums.mux"], { cwd })).toMatchObject({ status: 0 });
});

test("a link to a folder is no test file, and a link to nothing is named", async () => {
  const cwd = scratchFolder({ "tests/a.mux": 'test "a" {}' });
  fs.symlinkSync("..", `${cwd}/tests/folder.mux`);
  expect(findTestFiles([`${cwd}/tests`])).toEqual([path.join(cwd, "tests/a.mux")]);
  fs.symlinkSync("absent.mux", `${cwd}/tests/gone.mux`);
  const stderr = "error: cannot read 'tests/gone.mux': no such file or directory\n";
  expect(await muxc(["test"], { cwd })).toMatchObject({ status: 2, stderr });
});
