// Rolldown watches only what exists, and a folder that held its output would set it off for ever. So a file of ours
// stands for the paths that a build found missing, and is rewritten when one of them appears.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import { isDirectory, isFile, unlessFailing } from "../node/disk.ts";
import { saveOutput } from "../node/outputs.ts";
import type { Build } from "./importer.ts";

const POLL_MS = 100;

export class Sentinels {
  private readonly timers = new Map<string, NodeJS.Timeout>();

  /** Has `file` stand for this build's missing paths, in place of an earlier build's. */
  post(file: string, { missing, folders }: Build): void {
    clearInterval(this.timers.get(file));
    if (!isFile(file)) saveOutput(file, new Uint8Array(0));
    const absentFolders = folders.filter((each) => !isDirectory(each));
    const look = (): void => {
      if (!missing.some(isFile) && !absentFolders.some(isDirectory)) return;
      clearInterval(this.timers.get(file));
      fs.writeFileSync(file, randomUUID());
    };
    this.timers.set(file, setInterval(() => unlessFailing(look), POLL_MS).unref());
  }

  close(): void {
    for (const timer of this.timers.values()) clearInterval(timer);
  }
}
