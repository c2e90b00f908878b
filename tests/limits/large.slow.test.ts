// Large programs, through the whole pipeline. The front end's own limits are tested beside it.
import path from "node:path";
import { compile } from "mux-wasm";
import { run } from "mux-wasm/runtime";
import { expect, test } from "vitest";
import { runMux } from "../support/mux.ts";
import { outcomeOf, startProcess } from "../support/muxc.ts";
import { projectRoot, scratchFolder } from "../support/scratch.ts";
import { series } from "../support/series.ts";

test("programs as large as people generate compile and run", async () => {
  const each = (count: number, item: (index: number) => string) => series(count, item, ", ");
  const source = `
    auto one = read_line().length()
    func sum(int x) returns int { return ${series(5000, () => "x", " + ")} }
    func choose(int x) returns int { ${series(1000, (i) => `if x * x == ${i} { return ${2 * i} } else`)} { return -1 } }
    auto table = [${each(100_000, String)}]
    enum Big { ${each(1000, (i) => `V${i}(int)`)} }
    func open(Big big) returns int { return match big { ${series(1000, (i) => `V${i}(n) { n + ${i} }`)} } }
    print([sum(one), choose(one * 31), table[-one], open([V0(0), V999(one)][one])].to_string())`;
  expect(await runMux(source, { stdin: "x" })).toMatchObject({ stdout: "[5000, 1922, 99999, 1000]\n", status: 0 });
});

test("a literal of computed items becomes a loop over data", async () => {
  const count = 20_000;
  const source = `auto one = read_line().length()\nprint([${series(count, (i) => `one + ${i}`, ", ")}][-one].to_string())`;
  const { wasm } = await compile(source);
  // A constant and a place take 16 bytes.
  expect(wasm?.length).toBeLessThan(17 * count);
  expect(await run(wasm, { stdin: "x" })).toMatchObject({ stdout: `${count}\n` });
});

test("a call can pass and return more values than engines allow", async () => {
  const count = 1100;
  const each = (item: (index: number) => string) => series(count, item, ", ");
  const source = `
    class Row { ${series(10, (i) => `int f${i}`)} }
    func rotate(int turns, ${each((i) => `&int a${i}`)}) returns void {
        *a${count - 1} += *a0
        if turns > 0 { rotate(turns - 1, ${each((i) => `a${(i + 1) % count}`)}) }
    }
    func main() returns void {
        ${series(count, (i) => `auto v${i} = ${i + 1}`)}
        rotate(1, ${each((i) => `&v${i}`)})
        auto row = Row.new()
        row.f9 = v${count - 1}
        auto readers = [func(${series(110, (i) => `Row r${i}`, ", ")}) returns int { return r109.f9 }]
        print([v0, readers[read_line().length()](${series(110, () => "row", ", ")})].to_string())
    }`;
  expect(await runMux(source, {}, { optimize: "none" })).toMatchObject({ stdout: "[3, 1101]\n", status: 0 });
});

test("too many variables are refused at the first that is too many", async () => {
  const { diagnostics } = await compile(
    `func main() returns void {\n${series(60_000, (i) => `auto v${i} = 1`, "\n")}}`,
  );
  expect(diagnostics).toMatchObject([{ code: "E0905", line: 3002 }]);
});

const sums = (lines: number) => series(lines, () => `x = ${series(9000, () => "x", "+")}`, "\n");

test("too long a top level is refused where it passes the limit, and for nothing else", async () => {
  const { diagnostics } = await compile(`auto x = 1\n${sums(18)}\nfunc get() returns int { return x }`);
  expect(diagnostics).toMatchObject([{ code: "E0905", line: 18 }]);
});

test("so is code that only lowering can count", async () => {
  const { diagnostics } = await compile(`auto x = 1\nif true {\n${sums(18)}\n}`);
  expect(diagnostics).toMatchObject([{ code: "E0905", line: 19 }]);
});

test("a function of nearly a million tokens is refused within 512 MB", async () => {
  const source = `func main() returns void {\nauto x = 1\nwhile true { if x > 0 {\n${sums(55)}\n} } }`;
  const script = `
    import fs from "node:fs";
    import { compile } from "mux-wasm";
    const { diagnostics } = await compile(fs.readFileSync(process.argv[1]));
    console.log(JSON.stringify({ diagnostics, kilobytes: process.resourceUsage().maxRSS }));`;
  const file = path.join(scratchFolder({ "main.mux": source }), "main.mux");
  const child = startProcess(process.execPath, ["--input-type=module", "-e", script, file], { cwd: projectRoot });
  const { diagnostics, kilobytes } = JSON.parse((await outcomeOf(child)).stdout);
  expect(diagnostics).toMatchObject([{ code: "W0902" }, { code: "E0905", line: 20 }]);
  expect(kilobytes).toBeLessThan(512 * 1024);
});

test.each([
  ["is never called", `func f(int x) returns void { ${sums(18)} }`],
  ["lies behind a constant condition", `func f(int x) returns void { if false { ${sums(18)} } }\nf(1)`],
])("long code that %s does not stop a build", async (_, source) => {
  expect(await runMux(`${source}\nprint("built")`, {}, { optimize: "none" })).toMatchObject({ stdout: "built\n" });
});

test("a function whose few expressions make too many instructions is refused at its name", async () => {
  // Each line checks two indexes, and copies and counts every field of a row.
  const source = `
    class Row { ${series(8, (i) => `string f${i}`)} }
    func pick(&list<Row> rows, int at) returns void { ${series(12_000, (i) => `rows[at] = rows[${i}]`, "\n")} }
    auto rows = [Row.new()]
    pick(&rows, read_line().length())`;
  const { diagnostics } = await compile(source, { optimize: "none" });
  expect(diagnostics).toMatchObject([{ code: "E0905", line: 3, message: expect.stringContaining("is too long") }]);
});

test("so is one that needs more locals than an engine allows", async () => {
  // Each field of each argument of the outer call waits in a local.
  const rows = series(2100, (i) => `rows[${i}]`, ", ");
  const source = `
    class Row { ${series(12, (i) => `int f${i}`)} }
    func last(${series(2100, (i) => `Row r${i}`, ", ")}, int n) returns int { return r2099.f0 + n }
    func twice(list<Row> rows) returns int { return last(${rows}, last(${rows}, 0)) }
    print(twice([]).to_string())`;
  const { diagnostics } = await compile(source, { optimize: "none" });
  expect(diagnostics).toMatchObject([{ code: "E0905", line: 4, message: expect.stringContaining("too many values") }]);
});
