// A failed block, as people read it:
//
//   FAIL adds (tests/sums.mux:3:6)
//     assertion failed: expected 4, got 5
//     --> tests/sums.mux:5:5
//     5 |     assert_eq(add(2, 2), 4)
//     standard output:
//       adding

import { printable } from "../diagnostics/excerpt.ts";
import type { Block } from "../driver/blocks.ts";
import type { BlockOutcome, Failure } from "../node/block-runner.ts";
import { isFile, readEntry } from "../node/disk.ts";
import { decodeSource } from "../syntax/decode.ts";
import { describePlace } from "./blocks.ts";
import type { Paint } from "./terminal.ts";

const MAX_LINES = 50;

export function describeFailure(
  block: Omit<Block, "isIdle">,
  failure: Failure,
  { stdout, stderr }: Pick<BlockOutcome, "stdout" | "stderr">,
  paint: Paint,
): string {
  const heading = `${paint("bad", "FAIL")} ${paint("strong", printable(block.name))} (${printable(describePlace(block))})`;
  const lines = [
    ...failure.message.split("\n"),
    ...quotePlace(failure),
    ...quoteOutput("standard output", stdout),
    ...quoteOutput("standard error", stderr),
  ];
  return `${[heading, ...lines.map((line) => `  ${printable(line)}`)].join("\n")}\n`;
}

function quotePlace(failure: Failure): string[] {
  const { file, line } = failure;
  if (file === undefined || line === undefined) return [];
  const text = isFile(file) ? decodeSource(file, readEntry(file).bytes).source.text.split("\n")[line - 1] : undefined;
  return [`--> ${describePlace(failure)}`, ...(text ? [`${line} | ${text}`] : [])];
}

function quoteOutput(title: string, output: string): string[] {
  if (output === "") return [];
  const lines = output.replace(/\n$/, "").split("\n");
  const heading = lines.length > MAX_LINES ? `${title}, its last ${MAX_LINES} lines:` : `${title}:`;
  return [heading, ...lines.slice(-MAX_LINES).map((line) => `  ${line}`)];
}
