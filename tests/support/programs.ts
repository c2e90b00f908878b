// A test program is NAME.mux, or a folder with a main.mux and the files that it imports. It must print NAME.out when
// given NAME.in. A comment at the end of a line asks for something else:
//
//   // error[: TEXT]    checking fails, with an error on each such line and on no other, and TEXT in its message or help
//   // panic: MESSAGE   after printing NAME.out, it panics with that message at that line
import fs from "node:fs";
import path from "node:path";
import { check } from "mux-wasm";
import type { RunResult } from "mux-wasm/runtime";
import { describe, expect, type TestContext, test } from "vitest";
import { PASS_NAMES } from "./dist/internals.mjs";
import { type BuildOptions, build, describeDiagnostic, runMux } from "./mux.ts";
import { inFolder, projectRoot, scratchFolder } from "./scratch.ts";
import { isPlainWasi, runOnWasmer, WASMER_FAULTS } from "./wasmer.ts";

const PROGRAMS = path.join(projectRoot, "tests/programs");
type Builds = Record<string, BuildOptions>;

const AREAS_OF_THE_LANGUAGE = ["core", "optimizer", "regressions", "semantics"];
/** A program of the language is built without each of this many passes, a different few for each program. */
const PASSES_PER_PROGRAM = 3;
const PANICS_WITHOUT_A_PLACE = ["stack overflow", "out of memory"];
const OPTIMISED: Builds = { optimised: {} };
const QUICK: Builds = { "-O0": { optimize: "none" } };
const SMALL: Builds = { "-Os": { optimize: "size" } };
const HEAP_CHECKING: Builds = { "heap-checking": { checkHeap: true, verify: true } };

/** `npm run test:passes` asks for the builds that would take too long in every run. */
function buildsFor(file: string, number: number): Builds {
  const [area] = path.relative(PROGRAMS, file).split(path.sep);
  if (import.meta.env.MODE !== "passes") return { ...(!file.startsWith(PROGRAMS) && OPTIMISED), ...HEAP_CHECKING };
  const chosen = process.env.MUX_TEST_WITHOUT;
  if (chosen) return { [`without ${chosen}`]: { disabledPasses: [chosen] } };
  if (!AREAS_OF_THE_LANGUAGE.includes(area)) return { ...OPTIMISED, ...(number % 2 === 0 ? QUICK : SMALL) };
  const without = Array.from({ length: PASSES_PER_PROGRAM }, (_, index) => {
    const pass = PASS_NAMES[(number * PASSES_PER_PROGRAM + index) % PASS_NAMES.length];
    return [`without ${pass}`, { disabledPasses: [pass] }];
  });
  return { ...OPTIMISED, ...QUICK, ...SMALL, ...Object.fromEntries(without) };
}

function findPrograms(place: string): string[] {
  if (!fs.statSync(place).isDirectory()) return place.endsWith(".mux") ? [place] : [];
  const main = path.join(place, "main.mux");
  if (fs.existsSync(main)) return [main];
  return fs
    .readdirSync(place)
    .sort()
    .flatMap((name) => findPrograms(path.join(place, name)));
}

/** The file, with the modules beside it if it is a folder's main.mux, in the form that `compile` takes. */
export function loadProgram(file: string) {
  const folder = path.dirname(file);
  const fileName = path.basename(file);
  const names = fileName === "main.mux" ? fs.readdirSync(folder, { recursive: true, encoding: "utf8" }) : [fileName];
  const files: Record<string, Uint8Array> = {};
  for (const name of names.filter((each) => each.endsWith(".mux"))) {
    files[name.replaceAll(path.sep, "/")] = fs.readFileSync(path.join(folder, name));
  }
  return { source: files[fileName], fileName, files };
}

type Program = ReturnType<typeof loadProgram>;

function marks({ files }: Program, kind: string) {
  const pattern = new RegExp(`// ${kind}(?:: (.*))?$`);
  return Object.entries(files).flatMap(([name, bytes]) =>
    Buffer.from(bytes)
      .toString()
      .split("\n")
      .flatMap((line, index) => {
        const found = pattern.exec(line.trimEnd());
        return found ? [{ place: `${name}:${index + 1}:`, text: found[1] ?? "" }] : [];
      }),
  );
}

function sibling(file: string, extension: string) {
  const name = file.replace(/\.mux$/, extension);
  return fs.existsSync(name) ? fs.readFileSync(name) : Buffer.alloc(0);
}

async function expectErrors(program: Program) {
  const { source, ...options } = program;
  const wanted = marks(program, "error");
  const { diagnostics } = await check(source, options);
  const errors = diagnostics.filter(({ severity }) => severity === "error").map(describeDiagnostic);
  const unwanted = errors.filter((error) => !wanted.some(({ place }) => error.startsWith(place)));
  const missed = wanted.filter(
    ({ place, text }) => !errors.some((error) => error.startsWith(place) && error.slice(place.length).includes(text)),
  );
  expect({ unwanted, missed }, errors.join("\n")).toEqual({ unwanted: [], missed: [] });
  expect(diagnostics.map(({ code }) => code)).not.toContain("E0900");
}

async function expectRun(file: string, program: Program, buildOptions: BuildOptions) {
  const { source, ...options } = program;
  const folder = scratchFolder();
  const grants = { dirs: [folder], net: true, run: true, env: { NO_COLOR: "1" } };
  const outcome = await inFolder(folder, () =>
    runMux(source, { stdin: sibling(file, ".in"), grants }, { ...options, ...buildOptions }),
  );
  expectOutcome(file, program, outcome);
}

async function expectRunOnWasmer(file: string, program: Program, { skip }: TestContext) {
  const { source, ...options } = program;
  const wasm = await build(source, options);
  skip(!isPlainWasi(wasm), "it needs our host");
  expectOutcome(file, program, await runOnWasmer(wasm, sibling(file, ".in")));
}

function expectOutcome(file: string, program: Program, { status, stdout, stderr }: RunResult) {
  expect(stdout, stderr).toBe(sibling(file, ".out").toString());

  const [panic] = marks(program, "panic");
  if (panic) {
    const place = PANICS_WITHOUT_A_PLACE.includes(panic.text) ? "" : `--> ${panic.place}`;
    expect(stderr).toContain(`panic: ${panic.text}\n${place}`);
  }
  expect(status, stderr).toBe(panic ? 1 : 0);
}

/** Declares the tests of one program: its errors, or a run in each build. */
export function testProgram(file: string, number = 0) {
  const program = loadProgram(file);
  describe(path.relative(file.startsWith(PROGRAMS) ? PROGRAMS : projectRoot, file), () => {
    if (marks(program, "error").length > 0) {
      test("errors", () => expectErrors(program));
      return;
    }
    if (import.meta.env.MODE === "wasmer") {
      const fails = path.relative(PROGRAMS, file) in WASMER_FAULTS;
      test("wasmer", { fails }, (context) => expectRunOnWasmer(file, program, context));
      return;
    }
    for (const [name, options] of Object.entries(buildsFor(file, number)))
      test(name, () => expectRun(file, program, options));
  });
}

/** Every `count`th program, so that several files can share them out among the cores. */
export function testShard(number: number, count: number) {
  for (const [index, file] of findPrograms(PROGRAMS).entries()) {
    if (index % count === number - 1) testProgram(file, index);
  }
}
