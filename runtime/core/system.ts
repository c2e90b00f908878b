// What a platform gives the portable core. Every method returns when its work is done, and fails by throwing an
// error that `errnoOf` knows.
import type { Ciphers } from "./imports/ciphers.ts";
import type { Zone } from "./imports/local-time.ts";
import type { GuestMemory } from "./memory.ts";

export interface Stream {
  /** Gives the count of bytes read, which is 0 only at the end. */
  read?(into: Uint8Array): number;
  /** Writes all the bytes. */
  write?(bytes: Uint8Array): void;
  /** Only files have these two. The position counts from the start. */
  seek?(position: number): void;
  status?(): FileStatus;
  close?(): void;
  readonly isTerminal?: boolean;
  /** For a child process to inherit, if it is one of this process's standard streams. */
  readonly descriptor?: number;
}

export type FileKind = "file" | "directory" | "link" | "other";

export interface FileStatus {
  readonly kind: FileKind;
  readonly size: number;
  readonly isReadonly: boolean;
  /** Together they tell one file from another. */
  readonly device: bigint;
  readonly inode: bigint;
  /** When it last changed, in nanoseconds since 1970, where that is known. */
  readonly modified?: bigint;
}

export interface OpenMode {
  readonly read: boolean;
  readonly write: boolean;
  readonly create: boolean;
  readonly exclusive: boolean;
  readonly truncate: boolean;
  readonly append: boolean;
}

/** Paths are absolute or relative to the working directory. Keeping to the grants is the implementation's job. */
export interface FileSystem {
  open(path: string, mode: OpenMode): Stream;
  status(path: string, followLink: boolean): FileStatus;
  list(path: string): readonly { readonly name: string; readonly kind: FileKind }[];
  makeDirectory(path: string): void;
  removeDirectory(path: string): void;
  removeFile(path: string): void;
  rename(from: string, to: string): void;
  readLink(path: string): Uint8Array;
  setReadonly(path: string, isReadonly: boolean): void;
  workingDirectory(): string;
}

export interface Interest {
  readonly handle: number;
  readonly direction: "read" | "write";
}

/** The `process_` calls of `mux_host_v1`. Their handles are the network's. */
export interface Processes {
  start(description: Uint8Array): number;
  pipe(child: number, stream: number): number;
  kill(child: number, wholeGroup: boolean): void;
  id(ofParent: boolean): number;
  executable(): string;
}

/** The network half of `mux_host_v1`, as docs/internals/host.md describes it. Only `wait` blocks. */
export interface Network {
  /** A browser has none. */
  readonly processes?: Processes;
  connect(address: string): number;
  listen(address: string): number;
  bindDatagrams(address: string): number;
  sendDatagram(socket: number, bytes: Uint8Array, address: string): number;
  startRequest(head: string, body: Uint8Array): number;
  startTransfer(head: string, body: Uint8Array): number;
  startTls(stream: number, settings: string, unread: Uint8Array): number;
  resolve(address: string): number;
  control(socket: number, order: string): number;
  /** Returns if the work that made the handle has succeeded. */
  outcome(handle: number): void;
  accept(listener: number): number;
  read(handle: number, into: Uint8Array): number;
  write(stream: number, bytes: Uint8Array): number;
  receiveDatagram(socket: number): { readonly bytes: Uint8Array; readonly sender: string };
  address(handle: number, end: "local" | "peer"): string;
  close(handle: number): void;
  /** For a library that has failed. */
  closeAll?(): void;
  /** Says which interests are ready, as soon as one is or the time has passed. */
  wait(interests: readonly Interest[], milliseconds: number): boolean[];
}

export interface System {
  readonly args: readonly string[];
  readonly env: Readonly<Record<string, string | undefined>>;
  /** The engine's, by default. */
  readonly timeZone?: Zone;
  readonly stdin: Stream;
  readonly stdout: Stream;
  readonly stderr: Stream;
  readonly files: FileSystem;
  readonly network: Network;
  /** A browser has none that can be waited for. */
  readonly ciphers?: Ciphers;
  /** The `sql_` calls of `mux_host_v1`, where there is SQLite. */
  sqlImports?(memory: GuestMemory): WebAssembly.ModuleImports;
  sleep(milliseconds: number): void;
}
