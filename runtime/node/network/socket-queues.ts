// What the system holds for a connection, which Node has no call for. Linux lists it in /proc.
import fs from "node:fs";
import type { Socket } from "node:net";
import { descriptorOf } from "../loan.ts";

const TABLES = ["/proc/net/tcp", "/proc/net/tcp6"];
/** How the IPv6 table starts an IPv4 address. */
const MAPPED_PREFIX = /\b0{16}FFFF0{4}/g;
/** In these states our FIN is in the queue, where it counts as a byte. */
const STATES_WITH_FIN = ["04", "09", "0B"];

export interface Queues {
  /** Bytes that the peer's system has not acknowledged. */
  readonly unsent: number;
  /** Bytes that it has, but that the peer has not read. Only a peer on this machine shows them. */
  readonly unread: number;
}

/** Gives a way to look a socket up, or undefined if the system does not tell. */
export async function readQueues(): Promise<((socket: Socket) => Queues | undefined) | undefined> {
  const tables = await Promise.all(TABLES.map((path) => fs.promises.readFile(path, "latin1").catch(() => "")));
  if (tables[0] === "") return undefined;
  const byInode = new Map<number, { readonly unsent: number; readonly peerEnds: string }>();
  const unreadByEnds = new Map<string, number>();
  for (const row of tables.join("").replace(MAPPED_PREFIX, "").split("\n")) {
    const [, local, remote, state, queues = "", , , , , inode] = row.trim().split(/ +/);
    const [sending, received] = queues.split(":").map((digits) => Number.parseInt(digits, 16));
    if (received === undefined) continue;
    const unsent = Math.max(0, sending - Number(STATES_WITH_FIN.includes(state)));
    byInode.set(Number(inode), { unsent, peerEnds: `${remote} ${local}` });
    unreadByEnds.set(`${local} ${remote}`, received);
  }
  return (socket): Queues | undefined => {
    const descriptor = descriptorOf(socket);
    const own = descriptor === undefined ? undefined : byInode.get(fs.fstatSync(descriptor).ino);
    return own && { unsent: own.unsent, unread: unreadByEnds.get(own.peerEnds) ?? 0 };
  };
}
