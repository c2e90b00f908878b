import { type Diagnostic as Mark, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Text } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Diagnostic } from "../../../compiler/index.ts";
import { byId, create, setBadge, showTabs } from "../dom.ts";
import type { SourceFile } from "../projects/project.ts";
import { forMux } from "./setup.ts";

const MAX_LISTED_PROBLEMS = 100;

/** The editor, its files and their problems. */
export class SourcePane {
  private readonly view = new EditorView({ parent: byId("editor") });
  /** Each file has its own selection and history. */
  private states = new Map<string, EditorState>();
  private shown = "";
  private diagnostics: readonly Diagnostic[] = [];

  constructor(private readonly onEdit: () => void) {}

  get files(): SourceFile[] {
    return Array.from(this.states, ([name, { doc }]) => ({ name, text: doc.toString() }));
  }

  open(files: readonly SourceFile[]): void {
    const listener = EditorView.updateListener.of(({ state, docChanged }) => {
      this.states.set(this.shown, state);
      if (docChanged) this.onEdit();
    });
    const extensions = [forMux, listener];
    this.states = new Map(files.map(({ name, text }) => [name, EditorState.create({ doc: text, extensions })]));
    this.diagnostics = [];
    byId("problems").replaceChildren();
    setBadge(byId("verdict"), "busy", "Checking");
    this.show(files[0].name);
  }

  /** They must be of the text as it now is. */
  report(diagnostics: readonly Diagnostic[]): void {
    this.diagnostics = diagnostics;
    this.mark();
    byId("problems").replaceChildren(...diagnostics.slice(0, MAX_LISTED_PROBLEMS).map((each) => this.itemFor(each)));
    const errors = diagnostics.filter(({ severity }) => severity === "error").length;
    const [tone, count] = errors > 0 ? (["error", errors] as const) : (["warning", diagnostics.length] as const);
    if (count === 0) setBadge(byId("verdict"), "good", "No problems");
    else setBadge(byId("verdict"), tone, `${count} ${tone}${count === 1 ? "" : "s"}`);
  }

  private show(name: string): void {
    const state = this.states.get(name);
    if (!state) return;
    this.shown = name;
    this.view.setState(state);
    this.view.dispatch({ scrollIntoView: true });
    this.mark();
    showTabs(byId("files"), [...this.states.keys()], name, (chosen) => this.show(chosen));
  }

  private mark(): void {
    const { state } = this.view;
    const toMark = ({ severity, message, help, line, column, endLine, endColumn }: Diagnostic): Mark => ({
      severity,
      message: help ? `${message}\nhelp: ${help}` : message,
      from: offsetOf(state.doc, line, column),
      to: offsetOf(state.doc, endLine, endColumn),
    });
    this.view.dispatch(setDiagnostics(state, this.diagnostics.filter(({ file }) => file === this.shown).map(toMark)));
  }

  private itemFor({ severity, code, message, help, file, line, column }: Diagnostic): HTMLElement {
    const button = create(
      "button",
      { type: "button", "data-tone": severity },
      create("code", {}, code),
      create("span", {}, message),
      create("small", {}, `${this.states.size > 1 ? `${file}:` : ""}${line}:${column}`),
      ...(help ? [create("span", { class: "help" }, help)] : []),
    );
    button.addEventListener("click", () => {
      this.show(file);
      this.view.dispatch({ selection: { anchor: offsetOf(this.view.state.doc, line, column) }, scrollIntoView: true });
      this.view.focus();
    });
    return create("li", {}, button);
  }
}

/** The compiler counts code points, and the editor UTF-16 units. */
function offsetOf(doc: Text, line: number, column: number): number {
  if (line > doc.lines) return doc.length;
  const { from, text } = doc.line(line);
  return from + [...text].slice(0, column - 1).join("").length;
}
