// The entry of a second thread in SQLite's process, which can act while the first is in an endless statement.
import fs from "node:fs";
import net from "node:net";
import { workerData } from "node:worker_threads";
import { OUT_OF_MEMORY, WATCHDOG_FD } from "./protocol.ts";

const POLL_MS = 5;
const maxResidentBytes: number | undefined = workerData;

function die(): void {
  process.kill(process.pid, "SIGKILL");
}

// The pipe closes when the parent ends, however it ends.
new net.Socket({ fd: WATCHDOG_FD }).on("error", die).on("end", die).resume();

if (maxResidentBytes !== undefined) {
  setInterval(() => {
    if (process.memoryUsage.rss() <= maxResidentBytes) return;
    fs.writeSync(WATCHDOG_FD, OUT_OF_MEMORY);
    die();
  }, POLL_MS);
}
