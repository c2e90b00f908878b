// Shows the project's docs, which are built in with the playground so that the two are of one version.
import { marked } from "marked";
import { gfmHeadingId } from "marked-gfm-heading-id";
import { byId } from "./dom.ts";

const ROOT = "../..";
const pages = import.meta.glob<string>(["../../README.md", "../../docs/**/*.md"], { query: "?raw", import: "default" });
const pictures = import.meta.glob<string>("../../docs/*.{png,svg}", { query: "?url", import: "default", eager: true });

/** A page is named by its path in the project, such as "/docs/reference/language.md". */
async function show(page: string): Promise<void> {
  if (!Object.hasOwn(pages, ROOT + page)) throw new Error("there is no such page");
  const template = document.createElement("template");
  template.innerHTML = await marked.use(gfmHeadingId()).parse(await pages[ROOT + page]());
  const resolve = (address: string | null): URL => new URL(address ?? "", `file://${page}`);
  for (const image of template.content.querySelectorAll("img")) {
    image.src = pictures[ROOT + resolve(image.getAttribute("src")).pathname] ?? "";
  }
  for (const link of template.content.querySelectorAll("a")) {
    const { protocol, pathname, hash } = resolve(link.getAttribute("href"));
    if (protocol !== "file:") continue;
    if (Object.hasOwn(pages, ROOT + pathname)) link.href = `?page=${pathname}${hash}`;
    else link.removeAttribute("href");
  }
  byId("page").replaceChildren(template.content);
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
}

show(new URLSearchParams(location.search).get("page") ?? "/README.md").catch((error) => {
  byId("page").textContent = `This page cannot be shown: ${error.message}.`;
});
