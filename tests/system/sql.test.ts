// Database files. tests/programs/sql has the statements and values.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { type RunOptions, run } from "mux-wasm/runtime";
import { beforeAll, expect, test } from "vitest";
import { storedPath } from "../release/support.ts";
import { build } from "../support/mux.ts";
import { outcomeOf, startMuxc, startProcess } from "../support/muxc.ts";
import { projectRoot, scratchFolder } from "../support/scratch.ts";
import { COMMIT_COUNTS, LEDGER, WHOLE_COMMITS, writeAndKill } from "./sql-writers.ts";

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
const ENDLESS = `${NUMBERS(-1)} SELECT max(i) FROM s`;
const NOT_GRANTED = "access to this path is not granted";

let wasm: Uint8Array;
let wasmFile: string;
beforeAll(async () => {
  wasm = await build(fs.readFileSync(path.join(import.meta.dirname, "sql-shell.mux")), { optimize: "none" });
  wasmFile = path.join(scratchFolder({ "shell.wasm": wasm }), "shell.wasm");
});

const newDatabase = () => path.join(scratchFolder(), "a.db");
const beside = (file: string) => fs.readdirSync(path.dirname(file)).sort();
const sqlite3 = (file: string, ...commands: string[]) =>
  execFileSync("sqlite3", [file, ...commands], { encoding: "utf8", stdio: "pipe" });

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
  const statements = ["UPDATE t SET n = n + 2 RETURNING n", "PRAGMA synchronous"];
  expect(await ask(file, statements)).toEqual(["[[9007199254740997]]", "[[2]]"]);
  expect(beside(file)).toEqual(["a.db"]);
  expect(sqlite3(file, "SELECT n FROM t")).toBe("9007199254740997\n");
});

test("a writer keeps others out even after reading its own file, and if killed leaves what it committed", async () => {
  const file = newDatabase();
  const writer = await startShell(file, [...SETUP, ...SPILL, "read the file"]);
  writer.stdin.write(`${ENDLESS}\n`);
  expect(fs.readFileSync(file).includes("uncommitted")).toBe(true);
  expect(() => sqlite3(file, "SELECT * FROM t")).toThrow("database is locked");
  expect((await ask(file, ["PRAGMA busy_timeout = 0", "SELECT * FROM t"]))[1]).toContain("database is locked");

  writer.kill("SIGKILL");
  await once(writer, "exit");
  expect(beside(file)).toEqual(["a.db", "a.db-journal"]);
  expect(await ask(file, INTACT.statements)).toEqual(INTACT.answers);
  expect(beside(file)).toEqual(["a.db"]);
  expect(fs.readFileSync(file).includes("uncommitted")).toBe(false);
});

test.each(["journal.db", "wal.db"])(
  "%s, as version 0.1.0 left it when killed in a transaction, recovers",
  async (name) => {
    const folder = scratchFolder();
    fs.cpSync(storedPath("databases/killed"), folder, { recursive: true });
    const statements = [...INTACT.statements, "UPDATE t SET n = 2"];
    expect(await ask(path.join(folder, name), statements)).toEqual([...INTACT.answers, "[]"]);
  },
);

test("a panic, a timeout inside a statement and an abort each roll back, and unlock before `run` ends", async () => {
  const file = newDatabase();
  const expectIntact = () => expect(sqlite3(file, ...INTACT.statements)).toBe("1|committed\nok\n");
  await ask(file, [...SETUP, ...SPILL, "panic"]);
  expect(beside(file)).toEqual(["a.db"]);
  const endless = [...SPILL, ENDLESS];
  const options = { args: [file], stdin: endless.join("\n"), grants: { dirs: true }, timeoutMs: 1000 };
  expect(await run(wasm, options)).toMatchObject({ status: 124 });
  expectIntact();

  const controller = new AbortController();
  let answers = 0;
  const stdout = () => ++answers === SPILL.length && controller.abort();
  await expect(ask(file, endless, { stdout, signal: controller.signal })).rejects.toThrow("aborted");
  expectIntact();
});

test("a caller can exit while its program is in an endless statement", async () => {
  const script = `import fs from "node:fs"; import { run } from "mux-wasm/runtime";
    const stdout = () => setTimeout(process.exit, 100, 7);
    await run(fs.readFileSync(process.argv[1]), { args: [":memory:"], stdin: "SELECT 1\\n${ENDLESS}", stdout });`;
  const caller = startProcess(process.execPath, ["--input-type=module", "-e", script, wasmFile], { cwd: projectRoot });
  expect(await outcomeOf(caller)).toMatchObject({ status: 7, stderr: "" });
});

test("a timeout ends a wait for a lock", async () => {
  const stdin = ["BEGIN EXCLUSIVE", "2>PRAGMA busy_timeout = 1000000000", "2>BEGIN EXCLUSIVE"].join("\n");
  const options = { args: [newDatabase()], stdin, grants: { dirs: true }, timeoutMs: 1000 };
  expect(await run(wasm, options)).toMatchObject({ status: 124 });
});

test("a second connection reads what is committed, and cannot write meanwhile", async () => {
  const during = ["2>PRAGMA busy_timeout = 0", "2>SELECT n FROM t", "2>UPDATE t SET n = 3"];
  const answers = await ask(newDatabase(), [...SETUP, "BEGIN", "UPDATE t SET n = 2", ...during, "COMMIT", during[1]]);
  expect(answers.slice(-4)).toEqual(["[[1]]", "sql query failed: database is locked", "[]", "[[2]]"]);
});

test("a query of every column survives another connection's change to them", async () => {
  const changes = ["2>ALTER TABLE t ADD extra DEFAULT 7", "SELECT * FROM t", "SELECT * FROM t"];
  const answers = await ask(newDatabase(), [...SETUP, ...changes]);
  expect(answers.slice(-2)).toEqual(["[[1, committed]]", "[[1, committed, 7]]"]);
});

// MUX_SQL_KILLS=200 runs this for longer, and MUX_SQL_SEED=7 differently.
const KILLS = Number(process.env.MUX_SQL_KILLS ?? 4);
test.each(["delete", "wal"])(
  "programs and shells that write at once and are killed at random lose nothing, in %s mode",
  async (mode) => {
    const file = newDatabase();
    sqlite3(file, `PRAGMA journal_mode = ${mode}`, ...LEDGER);
    const reported = await writeAndKill(KILLS, Number(process.env.MUX_SQL_SEED ?? 1), [
      () => startMuxc(["run", wasmFile, "--", file]),
      () => startProcess("sqlite3", ["-bail", file]),
    ]);
    const whole = new Set(sqlite3(file, WHOLE_COMMITS).trimEnd().split("\n"));
    expect(reported.length).toBeGreaterThanOrEqual(KILLS);
    expect(reported.filter((id) => !whole.has(id))).toEqual([]);
    expect(sqlite3(file, ...COMMIT_COUNTS, "PRAGMA integrity_check")).toBe(`${whole.size}\n${whole.size}\nok\n`);
  },
  60_000 + KILLS * 5000,
);

test("every file that SQLite opens must be granted", async () => {
  const [inside, outside] = [newDatabase(), newDatabase()];
  const [link, other] = ["link.db", "other.db"].map((name) => path.join(path.dirname(inside), name));
  fs.symlinkSync(outside, link);
  fs.symlinkSync(outside, `${other}-wal`);
  expect(await ask(outside, [], { grants: { dirs: [path.dirname(inside)] } })).toEqual([
    expect.stringContaining(`sqlite connect failed: ${NOT_GRANTED}`),
  ]);
  const escapes = [
    `ATTACH '${link}' AS other`,
    `ATTACH '${other}' AS other`,
    `ATTACH '${outside}' || '' AS other`,
    `ATTACH ? AS other <- ${outside}`,
    `ATTACH 'file:${outside}' AS other`,
    `ATTACH 'file:${path.dirname(inside)}/%2e%2E/${path.relative(path.join(inside, "../.."), outside)}' AS other`,
    `VACUUM INTO '${outside}'`,
    `VACUUM INTO :path <- ${outside}`,
    `PRAGMA temp_store_directory = '${path.dirname(outside)}'`,
  ];
  const native = ["SELECT load_extension('x')", "SELECT fts3_tokenizer('simple')"];
  const allowed = [...SETUP, "VACUUM", `VACUUM INTO '${inside}.copy'`, `ATTACH ? AS copy <- ${inside}.copy`];
  const others = [`ATTACH 'file:${inside}?vfs=unix-none' AS x`, "PRAGMA temp_store = FILE", "PRAGMA temp_store"];
  expect(await ask(inside, [...escapes, ...native, ...allowed, "SELECT filler FROM copy.t", ...others])).toEqual([
    ...escapes.map(() => expect.stringContaining(NOT_GRANTED)),
    ...native.map(() => expect.stringContaining("not authorized")),
    ...allowed.map(() => "[]"),
    "[[committed]]",
    ...["sql query failed: no such vfs: unix-none", "[]", "[[2]]"],
  ]);
  expect(beside(outside)).toEqual([]);
});

test("a journal cannot have SQLite delete a file that is not granted", async () => {
  const folder = scratchFolder();
  fs.cpSync(storedPath("databases/killed"), folder, { recursive: true });
  const outside = path.join(scratchFolder({ "notes.txt": "kept" }), "notes.txt");
  const name = Buffer.from(outside);
  const trailer = Buffer.from("0000000000000000d9d505f920a163d7", "hex");
  trailer.writeUInt32BE(name.length, 0);
  trailer.writeUInt32BE(
    name.reduce((sum, byte) => sum + byte, 0),
    4,
  );
  fs.appendFileSync(path.join(folder, "journal.db-journal"), Buffer.concat([name, trailer]));
  expect(await ask(path.join(folder, "journal.db"), INTACT.statements)).toEqual([expect.stringContaining(NOT_GRANTED)]);
  expect(fs.readFileSync(outside, "utf8")).toBe("kept");
});

test("a missing folder and a file of another kind are errors that say so", async () => {
  const folder = scratchFolder({ "notes.txt": "not a database\n".repeat(100) });
  expect(await ask(path.join(folder, "absent/a.db"), [], { grants: { dirs: true } })).toEqual([
    "sqlite connect failed: No such file or directory (os error 2)",
  ]);
  expect(await ask(path.join(folder, "notes.txt"), [])).toEqual(["sqlite connect failed: file is not a database"]);
});

test("the memory limit holds for a value, a database in memory and a sort", async () => {
  const statements = [
    "SELECT length(randomblob(50000000))",
    `CREATE TABLE big AS ${NUMBERS(-1)} SELECT zeroblob(5000) FROM s`,
    "SELECT 1",
    `${NUMBERS(200_000)} SELECT i, zeroblob(5000) || i FROM s ORDER BY -i`,
    "SELECT 1",
  ];
  const refusal = "sql query failed: out of memory";
  const answers = await ask(":memory:", statements, { maxMemory: 1 << 24 });
  expect(answers).toEqual([refusal, refusal, "[[1]]", refusal, "sql query prepare failed: out of memory"]);
});

test("without the optional package, connecting says what is missing", async () => {
  const copy = scratchFolder();
  for (const name of ["muxc.cjs", "program-thread.cjs", "sqlite-process.cjs", "sqlite-watchdog.cjs"])
    fs.copyFileSync(path.join(projectRoot, "dist", name), path.join(copy, name));
  const { stdout } = await outcomeOf(
    startProcess(process.execPath, [path.join(copy, "muxc.cjs"), "run", wasmFile, "--", ":memory:"]),
  );
  expect(stdout).toContain("the optional package @photostructure/sqlite is not installed");
});
