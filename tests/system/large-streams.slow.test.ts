import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { runMux } from "../support/mux.ts";
import { scratchFolder } from "../support/scratch.ts";

const MIB = 1 << 20;
/** Past what 31 bits can count. */
const LINES = 2100;

const PROGRAM = `
import std.(encoding, env, io)
auto reader = Reader.from_file(env.args()[0]).value()
auto lines = 0
while reader.read_line().value().is_some() { lines++ }
auto sink = Writer.to_file("/dev/null").value()
reader.seek(0).value()
encoding.base64_encode_stream(reader, sink).value()
auto encoded = sink.position().value()
reader.seek(reader.position().value() - 4).value()
print([lines, encoded, reader.copy_to(io.stdout(), 9).value()].to_string())`;

test("a file of over 2 GiB is read by lines and encoded in 16 MiB of memory", { timeout: 120_000 }, async () => {
  const file = path.join(scratchFolder(), "large.txt");
  // It is nearly all holes, so it takes little of the disk.
  const fd = fs.openSync(file, "w");
  for (let line = 1; line <= LINES; line++) fs.writeSync(fd, "end\n", line * MIB - 4);
  fs.closeSync(fd);
  const outcome = await runMux(PROGRAM, {
    args: [file],
    grants: { dirs: true },
    maxMemory: 16 * MIB,
    timeoutMs: 110_000,
  });
  expect(outcome).toEqual({ status: 0, stdout: `end\n[${LINES}, ${(LINES * MIB * 4) / 3}, 4]\n`, stderr: "" });
});

test("an endless line is an err", { timeout: 120_000 }, async () => {
  const source = 'import std.io\nprint(Reader.from_file("/dev/zero").value().read_line().to_string())';
  const { stdout } = await runMux(source, { grants: { dirs: true } });
  expect(stdout).toBe("Err(invalid: reader cannot hold more than 1 GiB at once)\n");
});
