// What holds for every Markdown page, apart from its programs, which docs.test.ts compiles.
import fs from "node:fs";
import path from "node:path";
import { Marked } from "marked";
import { getHeadingList, gfmHeadingId } from "marked-gfm-heading-id";
import { expect, test } from "vitest";
import { pages, readPage } from "./support/pages.ts";
import { projectRoot } from "./support/scratch.ts";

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

test("the README lists every page", () => {
  const listed = outlines.get("README.md")?.links.map(({ file }) => file);
  expect(pages.filter((page) => page.startsWith("docs/") && !listed?.includes(page))).toEqual([]);
});
