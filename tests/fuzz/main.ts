// `npm run fuzz`: see docs/internals/testing.md.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { Campaign } from "./campaign.ts";
import { BUILDS } from "./compare.ts";

const { values: flags } = parseArgs({
  options: {
    seed: { type: "string", default: `${Date.now() % 1_000_000_000}` },
    programs: { type: "string", default: "20000" },
    batch: { type: "string", default: "25" },
    minutes: { type: "string", default: "Infinity" },
    out: { type: "string", default: "tests/fuzz/.cache/failures" },
    "no-shrink": { type: "boolean", default: false },
  },
});

const [firstSeed, wanted, size, minutes] = (["seed", "programs", "batch", "minutes"] as const).map((name) => {
  const value = Number(flags[name]);
  if (value >= 0) return value;
  console.error(`--${name} needs a number that is not negative`);
  return process.exit(2);
});

const deadline = Date.now() + minutes * 60_000;
const counts = { programs: 0, panics: 0, open: 0, failures: 0 };
let seed = firstSeed;
for (; counts.programs < wanted && Date.now() < deadline; seed++) {
  const builds = seed % 5 === 4 ? { ...BUILDS, "-Os": { optimize: "size" as const } } : BUILDS;
  const campaign = new Campaign(seed, size, builds);
  const { outcomes, failures } = await campaign.run();
  counts.programs += outcomes.length;
  counts.panics += outcomes.filter(({ stderr }) => stderr).length;
  counts.open += outcomes.filter(({ stderr }) => stderr === undefined).length;
  if (failures.length > 0) {
    counts.failures++;
    const { source, input, build, kind, detail } = flags["no-shrink"]
      ? failures[0]
      : await campaign.shrink(failures[0]);
    const file = path.join(flags.out, `${seed}.mux`);
    fs.mkdirSync(flags.out, { recursive: true });
    fs.writeFileSync(file, source);
    console.log(`${file}: ${kind} (${build}, overflow ${campaign.overflow}, input "${input}")\n${detail}`);
  }
  if ((seed - firstSeed) % 20 === 19) console.log(`${counts.programs} programs so far`);
}
console.log(
  `Seeds ${firstSeed} to ${seed - 1}: ${counts.programs} programs ran, of which ${counts.panics} end in a panic and ` +
    `${counts.open} reach behaviour that the language leaves open. ${counts.failures} seeds failed.`,
);
process.exitCode = counts.failures > 0 ? 1 : 0;
