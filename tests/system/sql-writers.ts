// Processes that commit to one database at once, while they are killed and replaced.
import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { once } from "node:events";
import readline from "node:readline";
import { Random } from "../fuzz/generator/random.ts";

const PARTS = 20;
export const LEDGER = [
  "CREATE TABLE parts (id, filler)",
  "CREATE INDEX ids ON parts (id)",
  "CREATE TABLE total AS SELECT 0 AS n",
];
export const WHOLE_COMMITS = `SELECT id FROM parts GROUP BY id HAVING count(*) = ${PARTS}`;
/** Each is the number of whole commits, unless one is partial or an update was lost. */
export const COMMIT_COUNTS = ["SELECT count(DISTINCT id) FROM parts", "SELECT n FROM total"];

type Start = () => ChildProcessWithoutNullStreams;

/** With so small a cache, pages reach the file before the commit. */
const SETTINGS = "PRAGMA busy_timeout = 60000;\nPRAGMA cache_size = 2;\n";
const transaction = (id: string) => `BEGIN IMMEDIATE;
WITH RECURSIVE s(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM s LIMIT ${PARTS}) INSERT INTO parts SELECT '${id}', randomblob(1000) FROM s;
UPDATE total SET n = n + 1;
COMMIT;
SELECT 'committed ${id}';
`;

/** Keeps two writers of each kind at work. Gives the ids of the commits that they reported. */
export async function writeAndKill(kills: number, seed: number, [program, shell]: Start[]) {
  const reported: string[] = [];
  const failures: string[] = [];
  const random = new Random(seed);
  let ids = 0;

  async function live(start: Start) {
    const child = start();
    const closed = once(child, "close");
    const commit = () => child.stdin.write(transaction(`c${++ids}`));
    child.stdin.write(SETTINGS);
    commit();
    child.stderr.on("data", (text) => failures.push(String(text)));
    let isDoomed = false;
    for await (const line of readline.createInterface(child.stdout)) {
      if (line.includes("failed")) failures.push(line);
      const [, id] = /committed (c\d+)/.exec(line) ?? [];
      if (!id) continue;
      reported.push(id);
      // Without a pause, the others would seldom get a turn.
      setTimeout(commit, random.between(0, 10));
      if (!isDoomed) setTimeout(() => child.kill("SIGKILL"), random.between(0, 200));
      isDoomed = true;
    }
    await closed;
  }

  // A shell starts far sooner than a program, so shells come and go until the last program has been killed.
  let left = kills;
  let programs = 2;
  const keepPrograms = async () => {
    while (left-- > 0) await live(program);
    programs--;
  };
  const keepShells = async () => {
    while (programs > 0) await live(shell);
  };
  await Promise.all([keepPrograms(), keepPrograms(), keepShells(), keepShells()]);
  if (failures.length > 0) throw new Error(failures.join("\n"));
  return reported;
}
