// Database files. tests/programs/sql has the statements and values.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { type RunOptions, run } from "mux-wasm/runtime";
import { beforeAll, expect, test } from "vitest";
import { build } from "../support/mux.ts";
import { muxc, outcomeOf, startMuxc, startProcess } from "../support/muxc.ts";
import { projectRoot, scratchFolder } from "../support/scratch.ts";

const SETUP = ["CREATE TABLE t (n, filler)", "INSERT INTO t VALUES (1, 'committed')"];
const NUMBERS = (count: number) => `WITH RECURSIVE s(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM s LIMIT ${count})`;
/** With so small a cache, uncommitted pages reach the database file. */
const SPILL = [
  "PRAGMA cache_size = 2",
  "BEGIN",
  "UPDATE t SET filler = 'uncommitted'",
  `${NUMBERS(200)} INSERT INTO t SELECT i, zeroblob(5000) FROM s`,
];
const INTACT = { statements: ["SELECT * FROM t", "PRAGMA integrity_check"], answers: ["[[1, committed]]", "[[ok]]"] };

let wasm: Uint8Array;
let wasmFile: string;
beforeAll(async () => {
  wasm = await build(fs.readFileSync(path.join(import.meta.dirname, "sql-shell.mux")), { optimize: "none" });
  wasmFile = path.join(scratchFolder({ "shell.wasm": wasm }), "shell.wasm");
});

const newDatabase = () => path.join(scratchFolder(), "a.db");
const beside = (file: string) => fs.readdirSync(path.dirname(file)).sort();
const sqlite3 = (file: string, ...commands: string[]) =>
  execFileSync("sqlite3", [file, ...commands], { encoding: "utf8" });

async function ask(file: string, statements: string[], options: RunOptions = {}) {
  const grants = { dirs: [path.dirname(file)] };
  const { stdout } = await run(wasm, { args: [file], stdin: statements.join("\n"), grants, ...options });
  return stdout.trimEnd().split("\n");
}

/** Gives the process once it has answered every statement, and waits for more. */
async function startShell(file: string, statements: string[]) {
  const child = startMuxc(["run", wasmFile, "--", file]);
  child.stdin.write(`${statements.join("\n")}\n`);
  let answers = 0;
  for await (const line of readline.createInterface(child.stdout)) {
    expect(line).toBe("[]");
    if (++answers === statements.length) break;
  }
  return child;
}

test("files pass to and from the sqlite3 shell, in WAL mode too", async () => {
  const file = newDatabase();
  await ask(file, ["CREATE TABLE t (n, filler)", "INSERT INTO t VALUES (9007199254740993, 'é')"]);
  expect(beside(file)).toEqual(["a.db"]);
  const commands = ["PRAGMA integrity_check", "SELECT * FROM t", "PRAGMA journal_mode = WAL", "UPDATE t SET n = n + 2"];
  expect(sqlite3(file, ...commands)).toBe("ok\n9007199254740993|é\nwal\n");
  expect(await ask(file, ["UPDATE t SET n = n + 2 RETURNING n"])).toEqual(["[[9007199254740997]]"]);
  expect(sqlite3(file, "SELECT n FROM t")).toBe("9007199254740997\n");
});

test("a live writer keeps others out, and a killed one leaves only what it committed", async () => {
  const file = newDatabase();
  const writer = await startShell(file, [...SETUP, ...SPILL]);
  expect(fs.readFileSync(file).includes("uncommitted")).toBe(true);
  expect((await ask(file, ["PRAGMA busy_timeout = 0", "SELECT * FROM t"]))[1]).toContain("database is locked");

  writer.kill("SIGKILL");
  await once(writer, "exit");
  expect(beside(file)).toEqual(["a.db", "a.db-journal", "a.db-locks"]);
  expect(await ask(file, INTACT.statements)).toEqual(INTACT.answers);
  expect(beside(file)).toEqual(["a.db"]);
  expect(fs.readFileSync(file).includes("uncommitted")).toBe(false);
});

test("a panic, a timeout inside a statement and an abort each roll back and unlock", async () => {
  const file = newDatabase();
  await ask(file, [...SETUP, ...SPILL, "panic"]);
  expect(beside(file)).toEqual(["a.db"]);
  const endless = [...SPILL, `${NUMBERS(-1)} SELECT max(i) FROM s`];
  const options = { args: [file], stdin: endless.join("\n"), grants: { dirs: true }, timeoutMs: 1000 };
  expect(await run(wasm, options)).toMatchObject({ status: 124 });
  expect(await ask(file, INTACT.statements)).toEqual(INTACT.answers);

  const controller = new AbortController();
  let answers = 0;
  const stdout = () => ++answers === SPILL.length && controller.abort();
  await expect(ask(file, endless, { stdout, signal: controller.signal })).rejects.toThrow("aborted");
  expect(await ask(file, INTACT.statements)).toEqual(INTACT.answers);
});

test("a second connection reads what is committed, and cannot write meanwhile", async () => {
  const during = ["2>PRAGMA busy_timeout = 0", "2>SELECT n FROM t", "2>UPDATE t SET n = 3"];
  const answers = await ask(newDatabase(), [...SETUP, "BEGIN", "UPDATE t SET n = 2", ...during, "COMMIT", during[1]]);
  expect(answers.slice(-4)).toEqual(["[[1]]", "sql query failed: database is locked", "[]", "[[2]]"]);
});

test("processes that write at once lose nothing", async () => {
  const file = newDatabase();
  await ask(file, SETUP);
  const input = `PRAGMA synchronous = OFF\nPRAGMA busy_timeout = 60000\n${"UPDATE t SET n = n + 1\n".repeat(50)}`;
  const writers = await Promise.all([1, 2, 3].map(() => startShell(file, ["SELECT 1 WHERE 0"])));
  for (const { stdin } of writers) stdin.end(input);
  await Promise.all(writers.map(outcomeOf));
  expect(sqlite3(file, "SELECT n FROM t", "PRAGMA integrity_check")).toBe("151\nok\n");
});

test("a lock from another machine holds until it has been silent for a while", async () => {
  const folder = scratchFolder({ "a.db-locks/exclusive-0123-1-20-4567": "" });
  const attempt = () => ask(path.join(folder, "a.db"), ["PRAGMA busy_timeout = 0", SETUP[0]]);
  expect((await attempt())[1]).toContain("database is locked");
  const earlier = new Date(Date.now() - 31_000);
  fs.utimesSync(path.join(folder, "a.db-locks/exclusive-0123-1-20-4567"), earlier, earlier);
  expect((await attempt())[1]).toBe("[]");
});

test("every file that SQLite opens must be granted", async () => {
  const [inside, outside] = [newDatabase(), newDatabase()];
  const link = path.join(path.dirname(inside), "link.db");
  fs.symlinkSync(outside, link);
  const refusal = "access to this path is not granted";
  const { stdout } = await muxc(["run", wasmFile, "--allow-dir", path.dirname(inside), "--", outside]);
  expect(stdout).toContain(`sqlite connect failed: ${refusal}`);
  const escapes = [`ATTACH '${link}' AS other`, `ATTACH 'file:${outside}' AS other`, `VACUUM INTO '${outside}'`];
  expect(await ask(inside, escapes)).toEqual(escapes.map(() => expect.stringContaining(refusal)));
  expect(beside(outside)).toEqual([]);
  expect(await ask(inside, [...SETUP, "VACUUM", `VACUUM INTO '${inside}.copy'`])).toEqual(["[]", "[]", "[]", "[]"]);
  expect(sqlite3(`${inside}.copy`, "SELECT filler FROM t")).toBe("committed\n");
});

test("a missing folder, a file of another kind and the memory limit are errors that say so", async () => {
  const folder = scratchFolder({ "notes.txt": "not a database\n".repeat(100) });
  expect(await ask(path.join(folder, "absent/a.db"), [], { grants: { dirs: true } })).toEqual([
    "sqlite connect failed: No such file or directory (os error 2)",
  ]);
  expect(await ask(path.join(folder, "notes.txt"), [])).toEqual(["sqlite connect failed: file is not a database"]);
  expect(await ask(newDatabase(), ["SELECT length(randomblob(50000000))"], { maxMemory: 1 << 24 })).toEqual([
    "sql query failed: out of memory",
  ]);
});

test("without the optional package, connecting says what is missing", async () => {
  const copy = scratchFolder();
  for (const name of ["muxc.cjs", "program-thread.cjs"])
    fs.copyFileSync(path.join(projectRoot, "dist", name), path.join(copy, name));
  const { stdout } = await outcomeOf(
    startProcess(process.execPath, [path.join(copy, "muxc.cjs"), "run", wasmFile, "--", ":memory:"]),
  );
  expect(stdout).toContain("the optional package @sqlite.org/sqlite-wasm is not installed");
});
