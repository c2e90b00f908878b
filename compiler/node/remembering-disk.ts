// For a process that reads the same files at every keystroke. It still asks the disk, but only whether they have changed.
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import type { DirectoryEntry, SourceContent, SourceProvider } from "../modules/provider.ts";
import { cached } from "../support/memo.ts";
import { disk, identityOf, unlessFailing } from "./disk.ts";

/** A file system's clock may be this coarse, so a newer file may change again and keep its times. */
const CLOCK_STEP_MS = 2000;

export class RememberingDisk implements SourceProvider {
  private readonly contents = new Map<string, { readonly stamp: string; readonly content: SourceContent }>();
  /** Kept only until the work in hand is done. */
  private readonly stats = new Map<string, fs.BigIntStats | undefined>();

  read(path: string): SourceContent | undefined {
    const stats = this.statsOf(path);
    if (!stats?.isFile()) return disk.read(path);
    const stamp = `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`;
    const known = this.contents.get(path);
    if (known?.stamp === stamp) return known.content;
    const content = asText(disk.read(path));
    if (content !== undefined && Date.now() - Number(stats.ctimeMs) > CLOCK_STEP_MS)
      this.contents.set(path, { stamp, content });
    return content;
  }

  list(path: string): readonly DirectoryEntry[] | undefined {
    return disk.list(path);
  }

  identify(path: string): string | undefined {
    const stats = this.statsOf(path);
    return stats?.isFile() && stats.ino !== 0n ? identityOf(stats) : stats && disk.identify?.(path);
  }

  linkTarget(path: string): string | undefined {
    return this.statsOf(path)?.isSymbolicLink() ? disk.linkTarget?.(path) : undefined;
  }

  private statsOf(path: string): fs.BigIntStats | undefined {
    if (this.stats.size === 0) queueMicrotask(() => this.stats.clear());
    return cached(this.stats, path, () =>
      unlessFailing(() => fs.lstatSync(path, { bigint: true, throwIfNoEntry: false })),
    );
  }
}

/** The workspace need neither copy a string nor compare it byte by byte. Other encodings are left to the decoder. */
function asText(content: SourceContent | undefined): SourceContent | undefined {
  return typeof content === "object" && isUtf8(content) && !content.includes(0)
    ? Buffer.from(content).toString()
    : content;
}
