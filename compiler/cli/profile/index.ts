import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Profile } from "../../../runtime/node/profiler.ts";
import { printable } from "../../diagnostics/excerpt.ts";
import type { ProfiledFunction } from "../../driver/profile/attribution.ts";
import type { Legend } from "../../driver/profile/index.ts";
import { saveOutput } from "../../node/outputs.ts";
import { bar, counted, formatNanoseconds, formatTable } from "../table.ts";
import { type Paint, painterFor, STDERR, write } from "../terminal.ts";
import { formatCopies } from "./copies.ts";
import { mergeProfiles } from "./merge.ts";
import { type CallFrame, functionAt, type Share, shareOut } from "./shares.ts";

const MAX_ROWS = 20;
const MAX_STDLIB_ROWS = 3;
const MAX_INLINED_NAMES = 4;
const SMALLEST_SHARE = 0.01;
/** With fewer, a share is off by several points. */
const ENOUGH_SAMPLES = 100;
const BAR_WIDTH = 16;

/** Prints where the time of these runs went and what they copied, and writes the profile in the working directory. */
export function reportProfile(file: string, runs: readonly Profile[], legend: Legend | undefined): void {
  if (runs.length === 0 || !legend) return;
  const { functions, copySites } = legend;
  const profile = mergeProfiles(runs.map(({ cpu }) => cpu));
  const paint = painterFor(STDERR);
  const { shares, samples, microseconds } = shareOut(profile, functions);
  const caveat = samples < ENOUGH_SAMPLES ? ", too few to go by: give the program more work" : "";
  write(
    STDERR,
    `\n${paint("strong", "profile")}: ${formatNanoseconds(microseconds * 1000)}, ${counted(samples, "sample")}${caveat}\n`,
  );
  if (samples > 0) write(STDERR, formatShares(shares, microseconds, paint));
  const copies = runs.flatMap((run) => run.copies);
  write(STDERR, formatCopies(copies, copySites, paint));

  const target = `${path.basename(file, ".mux")}.cpuprofile`;
  const nodes = profile.nodes.map((node) => ({ ...node, callFrame: inMuxTerms(node.callFrame, functions) }));
  saveOutput(target, Buffer.from(JSON.stringify({ ...profile, nodes })));
  write(STDERR, `wrote ${printable(target)}, for the Performance panel of a browser's developer tools\n`);
}

function formatShares(shares: readonly Share[], whole: number, paint: Paint): string {
  const percent = (time: number): string => `${((100 * time) / whole).toFixed(1)}%`;
  const faint = (text: string): string => paint("faint", printable(text));
  const rowsOf = ({ name, place, inlined, self, total, stdlib }: Share): string[][] => [
    [
      paint("strong", percent(self)),
      percent(total),
      paint("bar", bar(self / whole, BAR_WIDTH)),
      `${printable(name)}  ${faint(`${place.file}:${place.line}${describeInlined([...inlined])}`)}`,
    ],
    ...[...stdlib]
      .filter(([, time]) => time >= whole * SMALLEST_SHARE)
      .sort((a, b) => b[1] - a[1])
      .slice(0, MAX_STDLIB_ROWS)
      .map(([callee, time]) => ["", "", "", faint(`  ${percent(time)} in ${callee}`)]),
  ];
  const shown = shares.filter(({ total }) => total >= whole * SMALLEST_SHARE).slice(0, MAX_ROWS);
  const titles = ["self", "total", "", "function"].map(faint);
  return formatTable([titles, ...shown.flatMap(rowsOf)], ["right", "right", "left", "left"]);
}

function describeInlined(names: readonly string[]): string {
  if (names.length === 0) return "";
  const more = names.length > MAX_INLINED_NAMES ? ` and ${names.length - MAX_INLINED_NAMES} more` : "";
  return `, with ${names.slice(0, MAX_INLINED_NAMES).join(", ")}${more} inlined`;
}

/** The format counts lines and columns from 0. */
function inMuxTerms(frame: CallFrame, functions: readonly ProfiledFunction[]): CallFrame {
  const known = functionAt(frame, functions);
  if (!known) return frame;
  const { name, place } = known;
  const url = place ? pathToFileURL(place.file).href : "";
  return {
    ...frame,
    functionName: name,
    url,
    lineNumber: (place?.line ?? 0) - 1,
    columnNumber: (place?.column ?? 0) - 1,
  };
}
