import { createHash } from "node:crypto";
import fs from "node:fs";

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; }
body { box-sizing: border-box; display: flex; flex-direction: column; gap: 12px; height: 100dvh; max-width: 960px;
  margin: 0 auto; padding: 16px; }
header { display: flex; align-items: center; gap: 12px; }
h1 { flex: 1; margin: 0; font-size: 18px; overflow-wrap: anywhere; }
button { min-width: 104px; padding: 7px 14px; border: 0; border-radius: 8px; background: #5b4be0; color: white;
  font: inherit; font-weight: 600; cursor: pointer; }
pre, textarea, input { box-sizing: border-box; width: 100%; margin: 0; padding: 10px 12px; border: 1px solid #8884;
  border-radius: 8px; background: #8881; font: 14px/1.5 ui-monospace, Menlo, Consolas, monospace; }
pre { flex: 1; overflow: auto; }
textarea { display: block; resize: vertical; }
#status, .notice { opacity: 0.7; }
.stderr { color: #e5484d; }
`;

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** How a Content-Security-Policy names an inline script or style. */
function hashSource(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/** A page that runs the module. It holds the module and the runtime too, so it opens from a disk as well as a server. */
export function pageFor(title: string, wasm: Uint8Array): Uint8Array {
  const script = fs.readFileSync(new URL("./page.js", import.meta.url), "utf8");
  return Buffer.from(`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="muxc">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<header>
  <h1>${escapeHtml(title)}</h1>
  <span id="status" role="status"></span>
  <button id="run" type="button">Run</button>
</header>
<noscript>This program needs JavaScript.</noscript>
<p id="policy">If this program does not start, the server's Content-Security-Policy must allow:
  <code>script-src ${hashSource(script)} 'wasm-unsafe-eval'; style-src ${hashSource(STYLE)}; worker-src blob:</code></p>
<label id="arguments-field" hidden>Arguments <input id="arguments" spellcheck="false"></label>
<label id="input-field" hidden>Input <textarea id="input" rows="4" spellcheck="false"></textarea></label>
<pre id="output" tabindex="0" aria-label="Output"></pre>
<script id="module" type="application/wasm">${Buffer.from(wasm).toString("base64")}</script>
<script>${script}</script>
</html>
`);
}
