import type fs from "node:fs";
import type { FileKind, FileStatus } from "../../core/system.ts";

export const ANY_MAY_WRITE = 0o222;

export function kindOf(entry: fs.BigIntStats | fs.Dirent): FileKind {
  if (entry.isFile()) return "file";
  if (entry.isDirectory()) return "directory";
  return entry.isSymbolicLink() ? "link" : "other";
}

export function statusOf(stats: fs.BigIntStats): FileStatus {
  const isReadonly = (Number(stats.mode) & ANY_MAY_WRITE) === 0;
  const { dev: device, ino: inode, mtimeNs: modified } = stats;
  return { kind: kindOf(stats), size: Number(stats.size), isReadonly, device, inode, modified };
}
