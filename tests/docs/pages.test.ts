// What holds for every Markdown page, apart from its programs, which snippets.test.ts compiles.
import fs from "node:fs";
import path from "node:path";
import { Marked } from "marked";
import { getHeadingList, gfmHeadingId } from "marked-gfm-heading-id";
import { describe, expect, test } from "vitest";
import { Ide } from "../../compiler/ide/index.ts";
import { libraryReference, REFERENCE_FOLDER } from "../../scripts/reference/index.ts";
import { pages, readPage } from "../support/pages.ts";
import { projectRoot } from "../support/scratch.ts";

function outline(page: string) {
  const links: string[] = [];
  const markdown = new Marked(gfmHeadingId(), {
    walkTokens: (token) => void ((token.type === "link" || token.type === "image") && links.push(token.href)),
  });
  markdown.parse(readPage(page));
  const relative = links.filter((link) => !/^[a-z]+:/.test(link));
  return {
    anchors: getHeadingList().map(({ id }) => id),
    links: relative.map((link) => {
      const [file, anchor] = link.split("#");
      return { link, file: file ? path.posix.join(path.posix.dirname(page), file) : page, anchor };
    }),
  };
}

const outlines = new Map(pages.map((page) => [page, outline(page)]));

test("every relative link leads to a file, and to a heading that it has", () => {
  const broken = [...outlines].flatMap(([page, { links }]) =>
    links
      .filter(({ file, anchor }) =>
        anchor ? !outlines.get(file)?.anchors.includes(anchor) : !fs.existsSync(path.join(projectRoot, file)),
      )
      .map(({ link }) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test("an index lists every page", () => {
  const listed = ["README.md", "docs/README.md", `${REFERENCE_FOLDER}/README.md`].flatMap((index) =>
    outlines.get(index)?.links.map(({ file }) => file),
  );
  expect(pages.filter((page) => page.startsWith("docs/") && !listed.includes(page))).toEqual([]);
});

test("no line is over 120 columns, but for a lone link or piece of code", () => {
  const isUnbreakable = (line: string) => /^\s*(?:- )?(?:!?\[[^\]]*\]\(\S*\)|`[^`]*`)[.,;:]?$/.test(line);
  const long = pages.flatMap((page) =>
    readPage(page)
      .split("\n")
      .flatMap((line, at) => ([...line].length > 120 && !isUnbreakable(line) ? [`${page}:${at + 1}`] : [])),
  );
  expect(long).toEqual([]);
});

describe("the library's reference", () => {
  const { files, undocumented } = libraryReference();

  test("has a doc comment for every public item", () => {
    expect(undocumented).toEqual([]);
  });

  test("is what `npm run docs` writes", () => {
    const saved = pages.filter((page) => path.posix.dirname(page) === REFERENCE_FOLDER);
    expect(Object.fromEntries(saved.map((page) => [path.basename(page), readPage(page)]))).toEqual(files);
  });

  test("says what hover says", () => {
    const source = "[1].push(2)";
    const ide = new Ide();
    ide.open("main.mux", source);
    const hover = ide.hover("main.mux", source.indexOf("push"));
    expect(files["list.md"]).toContain(`- \`func push(T item) returns void\`\\\n  ${hover?.documentation}\n`);
  });

  test("shows how the editions differ, and nothing private", () => {
    expect(files["std.env.md"]).toMatch(/get\(string name\) returns optional<string>`[^`]*Only in edition 0\.10\./);
    expect(files["std.sql.md"]).toContain("returns result<Connection, SqlError>` †");
    expect(
      Object.values(files)
        .join("")
        .match(/^(?:- `|`|## )[^`\n]*\b_\w+/gm),
    ).toBeNull();
  });
});
