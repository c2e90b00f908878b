import { VERSION } from "../node/build-info.ts";
import { cacheFolder } from "../node/cache.ts";
import { causeOf } from "../node/errors.ts";
import { buildAndRun, findPackage, findProgram, writeToCache } from "../node/installation.ts";
import { Status } from "./failure.ts";
import { currentProject } from "./project.ts";
import { painterFor, STDOUT, write } from "./terminal.ts";

/** The other side of some of the compiler's own tests. */
const DEV_PROGRAMS = ["chromium", "curl", "openssl", "sqlite3"];

export interface DoctorFlags {
  readonly dev?: boolean;
}

interface Check {
  readonly subject: string;
  /** Most programs do without it. */
  readonly isOptional?: boolean;
  run(): unknown;
}

export async function doctorCommand({ dev }: DoctorFlags): Promise<number> {
  const paint = painterFor(STDOUT);
  const checks: Check[] = [
    { subject: `muxc ${VERSION} builds and runs a program on Node ${process.versions.node}`, run: buildAndRun },
    { subject: `the cache, in ${cacheFolder()}`, isOptional: true, run: writeToCache },
    { subject: "SQLite, for std.sql", isOptional: true, run: () => findPackage("@photostructure/sqlite") },
    ...(dev ? DEV_PROGRAMS : []).map((name) => ({ subject: name, run: () => findProgram(name) })),
  ];
  currentProject();
  let status: number = Status.ok;
  for (const { subject, isOptional, run } of checks) {
    try {
      await run();
      write(STDOUT, `${paint("good", "ok  ")}  ${subject}\n`);
    } catch (error) {
      write(STDOUT, `${isOptional ? paint("notable", "warn") : paint("bad", "FAIL")}  ${subject}: ${causeOf(error)}\n`);
      if (!isOptional) status = Status.failed;
    }
  }
  return status;
}
