import fs from "node:fs";
import { SourceMap } from "node:module";
import path from "node:path";
import { compile } from "mux-wasm";
import { run } from "mux-wasm/runtime";
import { expect, test } from "vitest";
import { build } from "../support/mux.ts";
import { muxc } from "../support/muxc.ts";
import { scratchFolder } from "../support/scratch.ts";
import { importLibrary, thrownBy } from "./support.ts";

const files = {
  "main.mux": `import std.env
import shapes

func descend(int depth) returns int {
    if depth == 0 {
        return 1 +
            [0].map(func(int n) returns int { return shapes.share(n) })[0]
    }
    return 1 + descend(depth - 1)
}

func main() returns void {
    match env.args()[0] {
        "exit" { env.exit(1) }
        "deep" { print(descend(-1).to_string()) }
        _ { print(descend(3).to_string()) }
    }
}
`,
  "shapes.mux": "// é\nfunc share(int parts) returns int {\n    return 360 / parts\n}\n",
};

const STACK = `    at share (shapes.mux:3:18)
    at descend.lambda (main.mux:7:54)
    at descend (main.mux:7:13)
    at descend (main.mux:9:16), 3 times
`;

test.each(["speed", "none"] as const)("a panic shows the Mux call stack, optimised for %s", async (optimize) => {
  const wasm = await build(files["main.mux"], { files, optimize, debug: true });
  expect(await run(wasm, { args: ["divide"] })).toEqual({
    status: 1,
    stdout: "",
    stderr: `panic: division by zero\n--> shapes.mux:3:18\n${STACK}    at main (main.mux:16:19)\n`,
  });
  expect(await run(wasm, { args: ["exit"] })).toEqual({ status: 1, stdout: "", stderr: "" });
  if (optimize === "speed") return;
  const { stderr } = await run(wasm, { args: ["deep"] });
  expect(stderr).toMatch(/^panic: stack overflow\n.* {4}at descend \(main.mux:9:16\), \d+ times\n {4}and more\n$/s);
});

test("a MuxPanic's stack has the Mux calls, and then the JavaScript ones", async () => {
  const library = await importLibrary(await compile(files["main.mux"], { files, lib: true, debug: true }));
  const m = await library.load();
  const { stack } = thrownBy(function caller() {
    m.descend(3);
  });
  expect(stack).toContain(`MuxPanic: division by zero\n${STACK}`);
  expect(stack).toContain("at caller");
});

test("build -g writes names, and a source map that holds its sources", async () => {
  const cwd = scratchFolder(files);
  expect(await muxc(["build", "main.mux", "-g", "-O0", "-o", "out/app.wasm"], { cwd })).toMatchObject({ status: 0 });
  const wasm = fs.readFileSync(path.join(cwd, "out/app.wasm"));
  const section = (name: string) =>
    WebAssembly.Module.customSections(new WebAssembly.Module(wasm), name).map((bytes) => Buffer.from(bytes).toString());
  expect(section("sourceMappingURL")).toEqual(["\x0capp.wasm.map"]);
  expect(section("name")[0]).toContain("descend.lambda");

  const map = JSON.parse(fs.readFileSync(path.join(cwd, "out/app.wasm.map"), "utf8"));
  const contents = Object.fromEntries(map.sources.map((source, index) => [source, map.sourcesContent[index]]));
  expect(contents).toEqual({ "../main.mux": files["main.mux"], "../shapes.mux": files["shapes.mux"] });
  // i64.const 360
  const offset = wasm.indexOf(Buffer.of(0x42, 0xe8, 0x02));
  expect(new SourceMap(map).findEntry(0, offset)).toMatchObject({ originalSource: "../shapes.mux", originalLine: 2 });
  expect((await muxc(["run", "out/app.wasm", "--", "divide"], { cwd })).stderr).toContain(STACK);
});
