// Large programs, through the whole pipeline. The front end's own limits are tested beside it.
import { compile } from "mux-wasm";
import { run } from "mux-wasm/runtime";
import { expect, test } from "vitest";
import { times } from "./check/support.ts";
import { runMux } from "./support/mux.ts";

test("programs as large as people generate compile and run", async () => {
  const each = (count: number, item: (index: number) => string) => times(count, item, ", ");
  const source = `
    auto one = read_line().length()
    func sum(int x) returns int { return ${times(5000, () => "x", " + ")} }
    func choose(int x) returns int { ${times(1000, (i) => `if x * x == ${i} { return ${2 * i} } else`)} { return -1 } }
    auto table = [${each(100_000, String)}]
    enum Big { ${each(1000, (i) => `V${i}(int)`)} }
    func open(Big big) returns int { return match big { ${times(1000, (i) => `V${i}(n) { n + ${i} }`)} } }
    print([sum(one), choose(one * 31), table[-one], open([V0(0), V999(one)][one])].to_string())`;
  expect(await runMux(source, { stdin: "x" })).toMatchObject({ stdout: "[5000, 1922, 99999, 1000]\n", status: 0 });
});

test("a literal of computed items becomes a loop over data", async () => {
  const count = 20_000;
  const source = `auto one = read_line().length()\nprint([${times(count, (i) => `one + ${i}`, ", ")}][-one].to_string())`;
  const { wasm } = await compile(source);
  // A constant and a place take 16 bytes.
  expect(wasm?.length).toBeLessThan(17 * count);
  expect(await run(wasm, { stdin: "x" })).toMatchObject({ stdout: `${count}\n` });
});

test("a call can pass and return more values than engines allow", async () => {
  const count = 1100;
  const each = (item: (index: number) => string) => times(count, item, ", ");
  const source = `
    class Row { ${times(10, (i) => `int f${i}`)} }
    func rotate(int turns, ${each((i) => `&int a${i}`)}) returns void {
        *a${count - 1} += *a0
        if turns > 0 { rotate(turns - 1, ${each((i) => `a${(i + 1) % count}`)}) }
    }
    func main() returns void {
        ${times(count, (i) => `auto v${i} = ${i + 1}`)}
        rotate(1, ${each((i) => `&v${i}`)})
        auto row = Row.new()
        row.f9 = v${count - 1}
        auto readers = [func(${times(110, (i) => `Row r${i}`, ", ")}) returns int { return r109.f9 }]
        print([v0, readers[read_line().length()](${times(110, () => "row", ", ")})].to_string())
    }`;
  expect(await runMux(source, {}, { optimize: "none" })).toMatchObject({ stdout: "[3, 1101]\n", status: 0 });
});

test("too many variables are refused at the first that is too many", async () => {
  const { diagnostics } = await compile(`func main() returns void {\n${times(60_000, (i) => `auto v${i} = 1`, "\n")}}`);
  expect(diagnostics).toMatchObject([{ code: "E0905", line: 3002 }]);
});

test("too long a function is refused where it passes the limit", async () => {
  const sum = `x = ${times(9000, () => "x", "+")}`;
  const { diagnostics } = await compile(`auto x = 1\n${times(18, () => sum, "\n")}`);
  expect(diagnostics).toMatchObject([{ code: "E0905", line: 18 }]);
});
