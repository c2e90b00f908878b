import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { search, searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightActiveLine, highlightActiveLineGutter, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { mux, wat } from "./languages.ts";

const common: Extension = [
  lineNumbers(),
  syntaxHighlighting(classHighlighter),
  search({ top: true }),
  keymap.of(searchKeymap),
];

export const forMux: Extension = [
  common,
  mux,
  history(),
  indentUnit.of("    "),
  indentOnInput(),
  bracketMatching(),
  closeBrackets(),
  highlightActiveLine(),
  highlightActiveLineGutter(),
  keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, indentWithTab]),
  EditorView.contentAttributes.of({ "aria-label": "Mux source" }),
];

export const forWat: Extension = [
  common,
  wat,
  EditorState.readOnly.of(true),
  EditorView.contentAttributes.of({ "aria-label": "WebAssembly text", inputmode: "none" }),
];
