import fs from "node:fs";
import path from "node:path";

export const projectRoot = path.join(import.meta.dirname, "../..");

/** A new folder with these files in it. It is removed when the test run ends. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}) {
  const folder = fs.mkdtempSync(path.join(String(process.env.MUX_TEST_SCRATCH), "case-"));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

export async function inFolder<T>(folder: string, work: () => Promise<T>) {
  const before = process.cwd();
  process.chdir(folder);
  try {
    return await work();
  } finally {
    process.chdir(before);
  }
}
