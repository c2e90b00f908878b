export interface SourceFile {
  readonly name: string;
  readonly text: string;
}

const OPTIMIZATIONS = ["speed", "size", "none"] as const;
export type Optimization = (typeof OPTIMIZATIONS)[number];

/** A program and how to run it. Drafts and links store this, so a change to it needs a new `FORMAT`. */
export interface Project {
  /** The first is the entry. */
  readonly files: readonly SourceFile[];
  readonly input: string;
  /** One line, as typed. */
  readonly args: string;
  /** Without this, the page's choice stands. */
  readonly optimize?: Optimization;
}

/** Version 1 has only `files` and `input`, and does not state its version. */
export const FORMAT = 2;

export function stringifyProject(project: Project): string {
  return JSON.stringify({ version: FORMAT, ...project });
}

/** Undefined unless the text is a project as JSON, of this version or an earlier one. */
export function parseProject(json: string): Project | undefined {
  try {
    const { version = 1, files, input, args = "", optimize } = JSON.parse(json);
    const sources: SourceFile[] = files.map(({ name, text }: SourceFile) => ({ name, text }));
    const isFit =
      version <= FORMAT &&
      typeof input === "string" &&
      typeof args === "string" &&
      (optimize === undefined || OPTIMIZATIONS.includes(optimize)) &&
      sources.length > 0 &&
      new Set(sources.map(({ name }) => name)).size === sources.length &&
      sources.every(({ name, text }) => typeof name === "string" && name !== "" && typeof text === "string");
    return isFit ? { files: sources, input, args, optimize } : undefined;
  } catch {
    return undefined;
  }
}
