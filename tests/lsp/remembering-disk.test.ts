import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { disk } from "../../compiler/node/disk.ts";
import { RememberingDisk } from "../../compiler/node/remembering-disk.ts";
import { scratchFolder } from "../support/scratch.ts";

test("an old file is read once, and again when it has changed", async () => {
  const file = path.join(scratchFolder({ "a.mux": "one" }), "a.mux");
  onTestFinished(() => void vi.restoreAllMocks());
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 60_000);
  const read = vi.spyOn(disk, "read");
  const files = new RememberingDisk();
  for (const _turn of [1, 2]) expect(await files.read(file)).toBe("one");
  expect(read).toHaveBeenCalledTimes(1);
  fs.writeFileSync(file, "three");
  expect(files.read(file)).toBe("three");
  fs.symlinkSync(file, `${file}.link`);
  expect(files.identify(`${file}.link`)).toBe(files.identify(file));
});
