export function byId<Kind extends HTMLElement>(id: string): Kind {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found as Kind;
}

/** Strings among the children stay text. */
export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Readonly<Record<string, string>>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export type Tone = "plain" | "busy" | "good" | "warning" | "error";

export function setBadge(badge: HTMLElement, tone: Tone, text: string): void {
  badge.dataset.tone = tone;
  badge.textContent = text;
}

/** Keeps the buttons if only the choice has changed, so that the focus stays where it is. */
export function showTabs<Name extends string>(
  strip: HTMLElement,
  names: readonly Name[],
  chosen: Name,
  choose: (name: Name) => void,
): void {
  if (JSON.stringify(Array.from(strip.children, (tab) => tab.textContent)) !== JSON.stringify(names)) {
    strip.replaceChildren(...names.map((name) => create("button", { type: "button", role: "tab" }, name)));
  }
  const tabs = [...strip.querySelectorAll("button")];
  for (const [index, tab] of tabs.entries()) {
    tab.setAttribute("aria-selected", String(names[index] === chosen));
    tab.tabIndex = names[index] === chosen ? 0 : -1;
    tab.onclick = (): void => choose(names[index]);
    tab.onkeydown = (event: KeyboardEvent): void => {
      const target = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length, Home: 0, End: -1 }[event.key];
      if (target === undefined || event.altKey || event.metaKey) return;
      event.preventDefault();
      tabs.at(target)?.focus();
      tabs.at(target)?.click();
    };
  }
  tabs[names.indexOf(chosen)]?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** A narrow screen shows one pane at a time. */
export function showPane(pane: "Code" | "Results"): void {
  document.body.dataset.pane = pane;
  showTabs(byId("panes"), ["Code", "Results"], pane, showPane);
}

const TOAST_MS = 4000;
let toastTimer: ReturnType<typeof setTimeout> | undefined;

export function toast(text: string): void {
  byId("toast").textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => byId("toast").replaceChildren(), TOAST_MS);
}

export function download(name: string, bytes: Uint8Array<ArrayBuffer>): void {
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/wasm" }));
  create("a", { href, download: name }).click();
  // Some browsers read the address only once the user has chosen a place.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
