// Which tests to run. Each file is built when its turn comes, so that the first results come early.
import { printable } from "../../diagnostics/excerpt.ts";
import type { Block } from "../../driver/blocks.ts";
import type { TestComment, TestSettings } from "../../driver/test-settings.ts";
import { loadFrontEnd } from "../../node/checker.ts";
import type { Builder } from "../../node/compiler.ts";
import type { EntryFile } from "../../node/disk.ts";
import type { Outcome } from "../../node/job.ts";
import { findTestFiles } from "../../node/test-files.ts";
import { chooseBlocks, describePlace, readBlockFile } from "../blocks.ts";
import { type CompileFlags, compileCached, jobFor } from "../compile.ts";
import { UsageError } from "../failure.ts";
import { writeWarning } from "../terminal.ts";

export interface PlanFlags extends CompileFlags {
  readonly filter?: string;
  readonly tag?: readonly string[];
  readonly failFast?: boolean;
}

/** A file of tests, and its build. */
export interface Suite extends Outcome {
  readonly file: string;
}

export interface PlannedTest extends TestSettings {
  readonly suite: Suite;
  readonly wasm: Uint8Array;
  /** What the module knows it by. */
  readonly index: number;
  readonly block: Block;
}

export class Plan {
  /** Those that have been built so far, or have failed to build. */
  readonly suites: Suite[] = [];
  filteredOut = 0;
  /** Whether `--fail-fast` left anything out. */
  isCutShort = false;
  private hasFailure = false;
  private readonly files: readonly { entry: EntryFile; comments: readonly TestComment[] }[];

  constructor(
    paths: readonly string[],
    private readonly flags: PlanFlags,
    private readonly compiler: Builder,
  ) {
    this.files = findTestFiles(paths)
      .map(readBlockFile)
      .map((entry) => ({ entry, comments: commentsOf(entry) }));
  }

  noteFailure(): void {
    this.hasFailure = true;
  }

  async *tests(): AsyncGenerator<PlannedTest> {
    const { flags, compiler } = this;
    try {
      for (const { entry, comments } of this.files) {
        if (this.mustStop()) return;
        const suite = { ...(await compileCached(jobFor(entry, flags, "tests"), compiler)), file: entry.path };
        this.suites.push(suite);
        if (!suite.output) this.noteFailure();
        else {
          for (const test of this.choose(suite, suite.output, comments)) {
            if (this.mustStop()) return;
            yield test;
          }
        }
      }
    } finally {
      compiler.close();
    }
  }

  private mustStop(): boolean {
    this.isCutShort = this.hasFailure && this.flags.failFast === true;
    return this.isCutShort;
  }

  private choose(suite: Suite, wasm: Uint8Array, comments: readonly TestComment[]): PlannedTest[] {
    const { blocks = [] } = suite;
    const { filter, tag: wanted } = this.flags;
    const chosen = chooseBlocks(blocks, filter)
      .map(([index, block]): PlannedTest => {
        const comment = comments.find(({ test }) => test?.line === block.line && test.column === block.column);
        return { suite, wasm, index, block, ...comment?.settings };
      })
      .filter(({ tags = [] }) => wanted === undefined || tags.some((tag) => wanted.includes(tag)));
    this.filteredOut += blocks.length - chosen.length;
    return chosen;
  }
}

function commentsOf({ path, bytes }: EntryFile): TestComment[] {
  // Most files have none, and then the parser need not load. Without its zero bytes, UTF-16 reads as ASCII.
  if (!Buffer.from(bytes).toString("latin1").replaceAll("\0", "").includes("mux:test")) return [];
  const comments = loadFrontEnd().testCommentsIn(path, bytes);
  for (const { place, test, fault } of comments) {
    const subject = `${describePlace(place)}: this 'mux:test' comment`;
    if (fault !== undefined) throw new UsageError(printable(`${subject} is malformed: ${fault}`));
    if (test === undefined) writeWarning(printable(`${subject} is ignored, as it is not just above a test`));
  }
  return comments;
}
