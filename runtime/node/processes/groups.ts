// Each child leads a process group, which a terminal's Ctrl-C does not reach. So they are ended when this process is.
import { spawnSync } from "node:child_process";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const groups = new Set<number>();

/** Gives whether the group has any member. */
function signalGroup(leader: number, signal: "SIGKILL" | 0): boolean {
  try {
    return process.kill(-leader, signal);
  } catch {
    return false;
  }
}

function killAll(): void {
  for (const leader of groups) killGroup(leader);
}

function killAllAndEnd(signal: NodeJS.Signals): void {
  // Another listener means that the process may go on.
  if (process.listenerCount(signal) > 1) return;
  killAll();
  process.kill(process.pid, signal);
}

function listen(verb: "on" | "off"): void {
  const emitter: NodeJS.EventEmitter = process;
  emitter[verb]("exit", killAll);
  for (const signal of SIGNALS) emitter[verb](signal, killAllAndEnd);
}

function forget(leader: number): void {
  if (groups.delete(leader) && groups.size === 0) listen("off");
}

export function watchGroup(leader: number): void {
  if (groups.size === 0) listen("on");
  groups.add(leader);
}

/** The number of an empty group may be given to another, which must not be killed in its place. */
export function noteLeaderGone(leader: number): void {
  if (process.platform === "win32" || !signalGroup(leader, 0)) forget(leader);
}

export function killGroup(leader: number): void {
  if (!groups.has(leader)) return;
  if (process.platform === "win32") spawnSync("taskkill", ["/pid", String(leader), "/t", "/f"], { windowsHide: true });
  else signalGroup(leader, "SIGKILL");
  forget(leader);
}
