// What a piece of work asked of its files. Its result holds for as long as all the answers do.
import { type DirectoryEntry, isModuleName, type SourceContent, type SourceProvider } from "../modules/provider.ts";

export interface Observation {
  readonly question: keyof SourceProvider;
  readonly path: string;
  /** Null if there was nothing there, which matters too: a file that appears may hide another. False if it threw. */
  readonly answer: SourceContent | null | false;
}

export class RecordingProvider implements SourceProvider {
  readonly observations: Observation[] = [];
  private readonly firstPaths = new Map<string, string>();

  constructor(private readonly base: SourceProvider) {}

  read(path: string): SourceContent | undefined {
    return this.ask("read", path, () => {
      const content = this.base.read(path);
      // A copy, since the owner may write over its bytes.
      return ArrayBuffer.isView(content) ? new Uint8Array(content) : content;
    });
  }

  /** Source files alone, so that an output or an editor's backup beside them changes no answer. */
  list(path: string): readonly DirectoryEntry[] | undefined {
    return this.ask("list", path, () => this.base.list(path)?.filter(({ name }) => isModuleName(name)));
  }

  /** The first path that led to the file. Unlike the file's number on a disk, that outlasts a save by renaming. */
  identify(path: string): string | undefined {
    return this.ask("identify", path, () => {
      const identity = this.base.identify?.(path);
      if (identity !== undefined && !this.firstPaths.has(identity)) this.firstPaths.set(identity, path);
      return identity && this.firstPaths.get(identity);
    });
  }

  linkTarget(path: string): string | undefined {
    return this.ask("linkTarget", path, () => this.base.linkTarget?.(path));
  }

  private ask<Answer extends SourceContent | readonly DirectoryEntry[] | undefined>(
    question: Observation["question"],
    path: string,
    look: () => Answer,
  ): Answer {
    let answer: Observation["answer"] = false;
    try {
      const found = look();
      answer = typeof found === "string" || ArrayBuffer.isView(found) ? found : found ? JSON.stringify(found) : null;
      return found;
    } finally {
      this.observations.push({ question, path, answer });
    }
  }
}

/** The provider's answers to these questions now. */
export function askAgain(questions: readonly Omit<Observation, "answer">[], provider: SourceProvider): Observation[] {
  const now = new RecordingProvider(provider);
  for (const { question, path } of questions) {
    try {
      now[question](path);
    } catch {
      // It is recorded.
    }
  }
  return now.observations;
}

/** Whether the provider still gives these answers. A failure never holds, since it may be passing. */
export function stillHold(observations: readonly Observation[], provider: SourceProvider): boolean {
  return askAgain(observations, provider).every(
    ({ answer }, index) => answer !== false && isSameAnswer(answer, observations[index].answer),
  );
}

export function isSameAnswer(a: Observation["answer"], b: Observation["answer"] | undefined): boolean {
  if (!ArrayBuffer.isView(a) || !ArrayBuffer.isView(b)) return a === b;
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** The paths that this question was put about. */
export function pathsAsked(observations: readonly Observation[], question: Observation["question"]): string[] {
  return observations.flatMap((each) => (each.question === question ? each.path : []));
}
