import { expect, test } from "vitest";
import { bindingCodes } from "../../compiler/bindings/codes.ts";
import { libraryWarnings } from "../../compiler/bindings/index.ts";
import { codes } from "../../compiler/check/codes.ts";
import { limitCodes } from "../../compiler/diagnostics/codes.ts";
import { EXPLANATIONS } from "../../compiler/diagnostics/explanations/index.ts";
import { analyze } from "../../compiler/driver/frontend.ts";
import { moduleCodes } from "../../compiler/modules/codes.ts";
import { MemoryProvider, type SourceProvider } from "../../compiler/modules/provider.ts";
import { syntaxCodes } from "../../compiler/syntax/codes.ts";
import { muxc } from "../support/muxc.ts";
import { series } from "../support/series.ts";

function filesOf(text: string | Uint8Array) {
  if (typeof text !== "string") return new MemoryProvider({ "main.mux": text });
  const [main, ...rest] = text.split(/^\/\/ (\w+\.mux)\n/m);
  const others = rest.flatMap((name, index) => (index % 2 === 0 ? [[name, rest[index + 1]]] : []));
  return new MemoryProvider({ "main.mux": main, ...Object.fromEntries(others) });
}

/** The examples that are shown with a "…", in full. */
const UNABRIDGED: Record<string, () => SourceProvider> = {
  E0101: () => filesOf(Buffer.from('print("café")', "latin1")),
  E0203: () => ({
    list: () => undefined,
    read(path) {
      if (path === "shapes.mux") throw new Error("permission denied");
      return path === "main.mux" ? "import shapes" : undefined;
    },
  }),
  E0901: () => filesOf(`auto primes = [${"104729, ".repeat(1_000_000)}]`),
  E0902: () => filesOf(`auto total = ${"(".repeat(300)}1${")".repeat(300)}`),
  E0903: () => filesOf(`auto total = ${series(20_000, () => "1", " + ")}`),
  E0904: () => filesOf(series(200, (i) => `let a${i} = 1`, "\n")),
  E0905: () => filesOf(`func main() returns void { ${series(4_000, (i) => `auto a${i} = ${i}`)} }`),
  W0902: () => filesOf(`func f(int x) returns void { ${series(16, () => `x = 1${"+1".repeat(9500)}`, "\n")} }`),
  E0910: () => {
    const arm = (i: number) => `[${series(60, (at) => (at % 30 === i ? "true" : "_"), ", ")}] { }`;
    return filesOf(`auto flags = [true]\nmatch flags { ${series(30, arm)} _ { } }`);
  },
  E0911: () => filesOf(`auto a0 = 1  ${series(20, (i) => `auto a${i + 1} = (a${i}, a${i})`)}`),
  E0912: () => filesOf(`auto text = ${'"a".replace("a", '.repeat(5)}"b"${`)${".trim()".repeat(200)}`.repeat(5)}`),
};

function codesIn(provider: SourceProvider, isStdlib: boolean) {
  const { program, diagnostics } = analyze("main.mux", provider);
  return [...diagnostics, ...(program && isStdlib ? libraryWarnings(program) : [])].map(({ code }) => code);
}

test("every code is explained, and all but the internal error by an example", () => {
  const all = [syntaxCodes, moduleCodes, codes, limitCodes, bindingCodes].flatMap(Object.values);
  expect(Object.keys(EXPLANATIONS).sort()).toEqual(all.sort());
  expect(all.filter((code) => !EXPLANATIONS[code].example)).toEqual([limitCodes.internalError]);
});

const examples = Object.entries(EXPLANATIONS).flatMap(([code, { example }]) => (example ? [[code, ...example]] : []));

test.each(examples)("%s: the example gives it, and the fix gives nothing", (code, wrong, right) => {
  const isStdlib = Object.values<string>(bindingCodes).includes(code);
  expect(codesIn(wrong.includes("…") ? UNABRIDGED[code]() : filesOf(wrong), isStdlib).at(-1)).toBe(code);
  expect(codesIn(filesOf(right), isStdlib)).toEqual([]);
});

test.each(["E0113", "113", "error[E0113]"])("muxc explain %s", async (code) => {
  const { status, stdout } = await muxc(["explain", code]);
  expect(stdout).toMatch(/^E0113: A statement ends.*\n {4}auto count = 1;\n.*\n {4}auto count = 1\n$/s);
  expect(status).toBe(0);
});

test("muxc explain refuses what is not a code", async () => {
  expect(await muxc(["explain", "E9999"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no code 'E9999'"),
  });
});
