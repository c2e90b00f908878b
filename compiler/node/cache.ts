import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { writeAtomically } from "./atomic-write.ts";
import { BUILD_ID } from "./build-info.ts";

const MAX_ENTRIES = 500;
const MAX_BYTES = 200 * 1024 * 1024;
const CHECKSUM_BYTES = 4;
const ENTRY_NAME = /^[0-9a-f]{8}\.entry$/;

export function cacheFolder(): string {
  const { MUX_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return MUX_CACHE_DIR || path.join(XDG_CACHE_HOME || LOCALAPPDATA || path.join(os.homedir(), ".cache"), "mux-wasm");
}

/** It only names files and finds damage, and `node:crypto` would take longer to load than a lookup takes. */
function checksum(bytes: Uint8Array): number {
  let hash = bytes.length;
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  new Uint8Array(words.buffer).set(bytes);
  for (let index = 0; index < words.length; index++) {
    hash = Math.imul(hash ^ words[index], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash >>> 0;
}

/**
 * One place in the cache. Its file is a checksum, the whole key, and the content. The key includes the compiler's
 * build, which therefore versions the format too. The cache never fails: whatever goes wrong with it is a miss.
 */
export class CacheSlot {
  private readonly key: Buffer;

  constructor(key: readonly unknown[]) {
    this.key = Buffer.from(`${JSON.stringify([BUILD_ID, ...key])}\n`);
  }

  private get file(): string {
    return path.join(cacheFolder(), `${checksum(this.key).toString(16).padStart(8, "0")}.entry`);
  }

  read(): Buffer | undefined {
    try {
      const stored = fs.readFileSync(this.file);
      const body = stored.subarray(CHECKSUM_BYTES);
      if (stored.readUInt32LE() !== checksum(body) || !this.key.equals(body.subarray(0, this.key.length)))
        return undefined;
      fs.utimes(this.file, new Date(), new Date(), () => {});
      return body.subarray(this.key.length);
    } catch {
      return undefined;
    }
  }

  write(...content: Uint8Array[]): void {
    const stored = Buffer.concat([new Uint8Array(CHECKSUM_BYTES), this.key, ...content]);
    stored.writeUInt32LE(checksum(stored.subarray(CHECKSUM_BYTES)));
    try {
      fs.mkdirSync(cacheFolder(), { recursive: true, mode: 0o700 });
      writeAtomically(this.file, stored);
      evictLeastRecentlyUsed(cacheFolder());
    } catch {
      // A full or read-only disk costs speed, nothing else.
    }
  }
}

function evictLeastRecentlyUsed(folder: string): void {
  const entries = fs
    .readdirSync(folder)
    .filter((name) => ENTRY_NAME.test(name))
    .map((name) => ({ file: path.join(folder, name), stats: fs.statSync(path.join(folder, name)) }))
    .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
  let bytes = 0;
  for (const [rank, { file, stats }] of entries.entries()) {
    bytes += stats.size;
    if (rank >= MAX_ENTRIES || bytes > MAX_BYTES) fs.rmSync(file, { force: true });
  }
}
