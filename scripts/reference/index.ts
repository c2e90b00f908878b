// The library's reference, made from the doc comments that hover shows.
import { catalogue, type Item } from "./catalogue.ts";
import { mergeEditions } from "./editions.ts";
import { renderIndex, renderPage } from "./markdown.ts";

export const REFERENCE_FOLDER = "docs/reference/library";

export interface Reference {
  /** By name within the folder. */
  readonly files: Readonly<Record<string, string>>;
  /** The public items without a doc comment, each with its place. A variant needs none. */
  readonly undocumented: readonly string[];
}

export function libraryReference(): Reference {
  const older = catalogue("0.10");
  const pages = catalogue("0.14").map(({ items, ...page }, at) => ({
    ...page,
    entries: mergeEditions(items, older[at].items),
  }));
  return {
    files: {
      "README.md": renderIndex(pages),
      ...Object.fromEntries(pages.map((page) => [`${page.name}.md`, renderPage(page)])),
    },
    undocumented: pages.flatMap(({ name, documentation, entries }) => [
      ...(documentation ? [] : [name]),
      ...entries.flatMap(undocumentedIn),
    ]),
  };
}

function undocumentedIn({ name, kind, place, documentation, members }: Item): string[] {
  return [...(documentation || kind === "variant" ? [] : [`${place}: ${name}`]), ...members.flatMap(undocumentedIn)];
}
