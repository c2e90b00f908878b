// What one round of a watching command has read. It is out of date when the disk answers otherwise, and only then: so
// it does not matter how a file was saved, or when, and the command's own output is no change.
import path from "node:path";
import { askAgain, isSameAnswer, type Observation } from "../../driver/observations.ts";
import { OverlayProvider } from "../../driver/overlay.ts";
import { disk, unlessFailing } from "../disk.ts";
import { causeOf } from "../errors.ts";

type Answer = Pick<Observation, "path" | "answer">;

export interface Change {
  readonly path: string;
  readonly before: Answer["answer"];
  readonly now: Answer["answer"];
}

export class Inputs {
  private readonly groups: { readonly seen: readonly Answer[]; look(): readonly Answer[] }[] = [];

  /** For a file that is about to be read. */
  addFile(file: string): void {
    this.addObservations(askAgain([{ question: "read", path: file }], disk));
  }

  /** For a question that is about to be put. A failure is an answer too. */
  addQuestion(place: string, ask: () => unknown): void {
    const look = (): Answer[] => {
      try {
        return [{ path: place, answer: JSON.stringify(ask()) }];
      } catch (error) {
        return [{ path: place, answer: causeOf(error) }];
      }
    };
    this.groups.push({ seen: look(), look });
  }

  /** For a build, which had its entry file as an overlay. */
  addObservations(seen: readonly Observation[], entry?: string): void {
    const look = (): Observation[] => {
      const content = entry && unlessFailing(() => disk.read(entry));
      return askAgain(seen, new OverlayProvider(disk, entry && content ? { [entry]: content } : {}));
    };
    this.groups.push({ seen, look });
  }

  changes(): Change[] {
    return this.groups.flatMap(({ seen, look }) =>
      look().flatMap(({ path, answer: now }, index) => {
        const before = seen[index].answer;
        return isSameAnswer(before, now) ? [] : [{ path, before, now }];
      }),
    );
  }

  /** Where a change is likely to show. Some may be files, or missing. */
  places(): Set<string> {
    const paths = this.groups.flatMap(({ seen }) => seen.map((each) => each.path));
    return new Set(paths.flatMap((each) => [each, path.dirname(each)]));
  }
}
