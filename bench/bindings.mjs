// Times calls from JavaScript through Mux's bindings, through AssemblyScript's, and of a raw export. All run in this
// process, and take turns. A second table has Mux's other crossings, beside the same work in JavaScript.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { median } from "./support/samples.mjs";

const TURNS = 9;
const TURN_MS = 60;

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
const node = (...words) => execFileSync(process.execPath, words, { stdio: "inherit" });
node("../dist/muxc.cjs", "build", "bindings/calls.mux", "--lib", "-o", ".cache/bindings/mux.wasm");
node("../dist/muxc.cjs", "build", "bindings/boundary.mux", "--lib", "-o", ".cache/bindings/boundary.wasm");
const flags = ["-O3", "--noAssert", "--bindings", "esm", "-o", ".cache/bindings/as.wasm"];
node("../node_modules/assemblyscript/bin/asc.js", "bindings/calls.ts", ...flags);

const mux = await (await import("./.cache/bindings/mux.mjs")).load();
const assemblyScript = await import("./.cache/bindings/as.js");
const neverCalled = new Proxy({}, { get: () => assert.fail });
const { instance } = await WebAssembly.instantiate(fs.readFileSync(".cache/bindings/mux.wasm"), {
  wasi_snapshot_preview1: neverCalled,
});

const floats = (count) => Array.from({ length: count }, (_, index) => index / 4);
// Through bytes, so that the string is flat.
const text = (piece, count) => Buffer.from(piece.repeat(count)).toString();

const CASES = [
  { title: "two floats", name: "add", args: [1.5, 2.25], raw: instance.exports.add },
  { title: "a string of 12 ASCII characters, there and back", name: "echo", args: [text("hello, world", 1)] },
  { title: "a string of 12,000 ASCII characters, there and back", name: "echo", args: [text("hello, world", 1000)] },
  { title: "a string of 12,000 Greek characters, there and back", name: "echo", args: [text("γειάσουκόσμε", 1000)] },
  { title: "an array of 1,000 short strings", name: "word_count", args: [floats(1000).map((n) => `word${n}`)] },
  { title: "a Float64Array of 100,000", name: "total", peer: "total_typed", args: [Float64Array.from(floats(1e5))] },
  { title: "an array of 100,000 floats", name: "total", args: [floats(1e5)] },
  { title: "an array of 100,000 floats, there and back", name: "same", args: [floats(1e5)] },
];

/** Each contestant gets a loop of its own, as a caller's would be: one that has only ever called that function. */
function loopFor(target, args, label) {
  const names = args.map((_, index) => `arg${index}`).join(", ");
  const body = `// ${label}\nreturn (calls) => { for (let call = 0; call < calls; call++) target(${names}); };`;
  return new Function("target", names, body)(target, ...args);
}

async function nanosecondsPerCall(loop, calls) {
  const start = performance.now();
  await loop(calls);
  return ((performance.now() - start) * 1e6) / calls;
}

async function callsPerTurn(loop) {
  let calls = 1;
  while ((await nanosecondsPerCall(loop, calls)) * calls < TURN_MS * 1e6) calls *= 2;
  return calls;
}

const UNITS = [
  [5e6, 1e6, "ms"],
  [1e3, 1e3, "µs"],
  [0, 1, "ns"],
];

function format(time) {
  const [, size, unit] = UNITS.find(([least]) => time >= least);
  return `${(time / size).toFixed(1)} ${unit}`;
}

/** The median time of a call in each loop. */
async function race(loops) {
  const counts = [];
  for (const loop of loops) counts.push(await callsPerTurn(loop));
  const times = loops.map(() => []);
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [index, loop] of loops.entries()) times[index].push(await nanosecondsPerCall(loop, counts[index]));
  }
  return times.map((each) => format(median(each))).join(" | ");
}

console.log("| Call | Mux | AssemblyScript | Raw export |\n| --- | ---: | ---: | ---: |");
for (const { title, name, peer = name, args, raw } of CASES) {
  const targets = [mux[name], assemblyScript[peer], ...(raw ? [raw] : [])];
  for (const target of targets) assert.deepEqual(target(...args), targets[0](...args));
  const loops = targets.map((target, index) => loopFor(target, args, `${title} ${index}`));
  console.log(`| ${title} | ${await race(loops)} |${raw ? "" : " |"}`);
}

const imports = { half: (value) => value / 2, echo: (given) => given, later: async (value) => value };
const boundary = await (await import("./.cache/bindings/boundary.mjs")).load({ imports });
const frame = Uint8ClampedArray.from({ length: 1920 * 1080 * 4 }, (_, index) => index % 251);

function invertInPlace(pixels) {
  for (let index = 0; index < pixels.length; index++) pixels[index] = 255 - pixels[index];
}

// As in Mux, the frame that is given stays as it is.
function invertAll(pixels) {
  const inverted = new Uint8Array(pixels.length);
  for (let index = 0; index < pixels.length; index++) inverted[index] = 255 - pixels[index];
  return inverted;
}

function invert(pixels) {
  const inverted = new Uint8Array(pixels);
  for (let index = 0; index < pixels.length; index += 4) {
    inverted[index] = 255 - pixels[index];
    inverted[index + 1] = 255 - pixels[index + 1];
    inverted[index + 2] = 255 - pixels[index + 2];
  }
  return inverted;
}

const FRAME_CASES = [
  ["a 1080p frame, there and back", boundary.same, (pixels) => new Uint8Array(pixels)],
  ["inverting every byte of it", boundary.invert_all, invertAll],
  ["inverting its colours, and not its opacity", boundary.invert, invert],
];

function stepping(count) {
  const world = boundary.World.of(count);
  return loopFor(() => world.step(0), [], `step ${count}`);
}

async function awaiting(calls) {
  for (let call = 0; call < calls; call++) await imports.later(1);
}

console.log("\n| Work, with its crossing | Mux | JavaScript |\n| --- | ---: | ---: |");
for (const [title, ...targets] of FRAME_CASES) {
  assert.equal(Buffer.compare(targets[0](frame), targets[1](frame)), 0);
  console.log(
    `| ${title} | ${await race(targets.map((target, index) => loopFor(target, [frame], `${title} ${index}`)))} |`,
  );
}
for (const [title, ...loops] of [
  [
    "inverting every byte, where JavaScript does so in place",
    loopFor(boundary.invert_all, [frame], "copy"),
    loopFor(invertInPlace, [new Uint8Array(frame)], "in place"),
  ],
  ["a method that changes one item of a handle's 10", stepping(10)],
  ["the same, of 1,000,000", stepping(1e6)],
  ["calling an extern function of one float", boundary.halves],
  ["calling one with 12 characters, there and back", boundary.echoes],
  ["waiting for an async one", boundary.waits, awaiting],
]) {
  console.log(`| ${title} | ${await race(loops)} |${loops.length > 1 ? "" : " |"}`);
}
