export interface SourceFile {
  readonly name: string;
  readonly text: string;
}

/** A program and its input. Drafts and links store this, so a change to it needs a new `FORMAT`. */
export interface Project {
  /** The first is the entry. */
  readonly files: readonly SourceFile[];
  readonly input: string;
}

export const FORMAT = 1;

/** Undefined unless the text is a project as JSON. */
export function parseProject(json: string): Project | undefined {
  try {
    const { files, input } = JSON.parse(json);
    const sources: SourceFile[] = files.map(({ name, text }: SourceFile) => ({ name, text }));
    const isFit =
      typeof input === "string" &&
      sources.length > 0 &&
      new Set(sources.map(({ name }) => name)).size === sources.length &&
      sources.every(({ name, text }) => typeof name === "string" && name !== "" && typeof text === "string");
    return isFit ? { files: sources, input } : undefined;
  } catch {
    return undefined;
  }
}
