import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ACCESS_OPCODES, accessOpcodeOf } from "../../compiler/ir/access-opcodes.ts";
import { Builder } from "../../compiler/ir/builder.ts";
import { newFunction, newValue } from "../../compiler/ir/ir.ts";
import { RAW } from "../../compiler/ir/memory.ts";
import { evaluate, mayTrap, OPCODES, oppositeOf } from "../../compiler/ir/opcodes.ts";
import { verifyModule } from "../../compiler/ir/verify.ts";
import { wasmInstruction } from "../../compiler/ir/wasm-instruction.ts";
import { emitWasm } from "../../compiler/wasm/index.ts";
import { textFormatOf } from "../../compiler/wasm/text-format.ts";
import { projectRoot } from "../support/scratch.ts";

const SAMPLES = {
  i32: [0n, 1n, -1n, 7n, 33n, 200n, -(2n ** 31n), 2n ** 31n - 1n],
  i64: [0n, 1n, -1n, 7n, 65n, 200n, 2n ** 31n, -(2n ** 63n), 2n ** 63n - 1n],
  f64: [0, -0, 1.5, -3, Number.POSITIVE_INFINITY, Number.NaN],
};

function moduleOf(functions) {
  return { functions, exports: new Map(functions.map((fn) => [fn.name, fn])), entries: [], shapes: [] };
}

/** A module that exports each opcode, loads and stores included, under its name. */
function emitAll() {
  const scalar = (type) => (type === "any" ? "i64" : type);
  const define = (name, params, results, emit) => {
    const fn = newFunction(name, params, results);
    return Builder.define(fn, (code) => emit(code, fn.params));
  };
  const operations = Object.entries(OPCODES).map(([name, { operands, result }]) =>
    define(name, operands.map(scalar), result ? [scalar(result)] : [], (code, args) => code.apply(name, args)),
  );
  const accesses = Object.entries(ACCESS_OPCODES).map(([name, { direction, type }]) => {
    const [params, results] = direction === "load" ? [["i32"], [type]] : [["i32", type], []];
    return define(name, params, results, wasmInstruction(name, params, results));
  });
  const module = moduleOf([...operations, ...accesses]);
  verifyModule(module, "building");
  return emitWasm(module, { optimize: "none", verify: true, names: true });
}

test("each opcode is written as the instruction of that name", async () => {
  const standsFor = {
    "i32x4.wrap_i64x2": "i8x16.shuffle",
    "i64x2.extract_low": "i64x2.extract_lane 0",
    "i64x2.extract_high": "i64x2.extract_lane 1",
    "f64x2.extract_low": "f64x2.extract_lane 0",
    "f64x2.extract_high": "f64x2.extract_lane 1",
    "f64x2.replace_high": "f64x2.replace_lane 1",
  };
  const functions = (await textFormatOf(emitAll())).split("\n  (func $").slice(1);
  expect(functions.length).toBe(Object.keys({ ...OPCODES, ...ACCESS_OPCODES }).length);
  for (const text of functions) {
    const [name] = text.split(" ");
    expect(text.split("\n")[1].trim().replace(/\)+$/, "").concat(" ")).toContain(`(${standsFor[name] ?? name} `);
  }
});

test("every row agrees with the engine on types, values, traps and laws", () => {
  const engine = new WebAssembly.Instance(new WebAssembly.Module(emitAll())).exports;
  let folded = 0;
  for (const [name, { operands, isPure, commutes, identity, absorbsZero }] of Object.entries(OPCODES)) {
    if (!isPure || !operands.every((type) => type in SAMPLES) || OPCODES[name].result === "v128") continue;
    const run = (opcode, ...args) => {
      const result = engine[opcode](...args.map((arg) => (operands[0] === "i32" ? Number(arg) : arg)));
      return OPCODES[opcode].result === "i32" ? BigInt(result) : result;
    };
    const samples = SAMPLES[operands[0]];
    for (const args of samples.flatMap((a) => (operands.length === 1 ? [[a]] : samples.map((b) => [a, b])))) {
      const values = args.map((arg) => newValue(operands[0], arg));
      const constant = evaluate(name, values)?.constant;
      if (constant === undefined && mayTrap(name, values)) continue;
      const [a, b] = args;
      const actual = run(name, ...args);
      const claims = [
        constant,
        commutes ? run(name, b, a) : undefined,
        identity !== undefined && b === identity ? a : undefined,
        absorbsZero && b === 0n ? 0n : undefined,
        oppositeOf(name) && 1n - run(oppositeOf(name), a, b),
      ];
      folded += Number(constant !== undefined);
      expect(
        claims.filter((claim) => claim !== undefined && !Object.is(claim, actual)),
        `${name} ${args}`,
      ).toEqual([]);
    }
  }
  expect(folded).toBeGreaterThan(3000);
});

test("each row is filed under its own name", () => {
  const { select, ...named } = OPCODES;
  for (const [name, { family, operator }] of Object.entries(named)) expect(`${family}.${operator}`).toBe(name);
  for (const [name, row] of Object.entries(ACCESS_OPCODES)) {
    expect(`${row.type}.${row.operator}`).toBe(name);
    expect(accessOpcodeOf(row.direction, { ...row, region: RAW, offset: 0 })).toBe(name);
  }
});

test("the verifier refuses operands of another type", () => {
  const fn = newFunction("f", ["i32", "i64"], ["i64"]);
  Builder.define(fn, (code) => [code.primitive("i64.add", ...fn.params)]);
  expect(() => verifyModule(moduleOf([fn]), "building")).toThrow("the values of i64.add do not fit");
});

test("@wasm must name an opcode, with its types", () => {
  expect(() => wasmInstruction("i64.popcount", ["i64"], ["i64"])).toThrow('@wasm("i64.popcount") names no opcode');
  expect(() => wasmInstruction("i64.lt_u", ["i64", "i64"], ["i64"])).toThrow('"i64 i64 -> i32", not "i64 i64 -> i64"');
});

test("every @wasm in the standard library does, reached or not", () => {
  const root = path.join(projectRoot, "stdlib");
  const marks = fs
    .readdirSync(root, { recursive: true })
    .filter((name) => name.endsWith(".mux"))
    .flatMap((name) => [
      ...fs.readFileSync(path.join(root, name), "utf8").matchAll(/@wasm\("(.*?)", "(.*?)->(.*?)"\)/g),
    ]);
  expect(marks.length).toBeGreaterThan(40);
  for (const [, name, ...sides] of marks) wasmInstruction(name, ...sides.map((side) => side.match(/\w+/g) ?? []));
});
