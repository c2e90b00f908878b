import { type Diagnostic as Mark, setDiagnostics } from "@codemirror/lint";
import { openSearchPanel } from "@codemirror/search";
import { EditorState, type Extension, type Text } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import type { Diagnostic } from "../../../compiler/index.ts";
import { keywords } from "../../../compiler/syntax/tokens.ts";
import { byId, create, setBadge, showTabs, toast } from "../dom.ts";
import type { SourceFile } from "../projects/project.ts";
import type { Compiler } from "../workers/compiler.ts";
import type { Remote } from "../workers/remote.ts";
import { assistance, formatFile } from "./assistance.ts";
import { forMux } from "./setup.ts";

const MAX_LISTED_PROBLEMS = 100;

/** The editor, its files and their problems. */
export class SourcePane {
  private readonly view = new EditorView({ parent: byId("editor") });
  /** Each file has its own selection and history. */
  private states = new Map<string, EditorState>();
  shown = "";
  private readonly extensions: Extension;
  private diagnostics: readonly Diagnostic[] = [];

  constructor(
    compiler: Remote<Compiler>,
    private readonly onEdit: () => void,
  ) {
    const listener = EditorView.updateListener.of(({ state, docChanged }) => {
      this.states.set(this.shown, state);
      if (docChanged) this.onEdit();
    });
    const format = (): boolean => {
      formatFile(compiler, this.view, this.shown).catch(() =>
        toast("The formatter could not be downloaded. Try again."),
      );
      return true;
    };
    this.extensions = [forMux, listener, assistance(compiler, this), keymap.of([{ key: "Shift-Alt-f", run: format }])];
    byId("format").addEventListener("click", format);
    byId("search").addEventListener("click", () => openSearchPanel(this.view));
    byId("add-file").addEventListener("click", () => this.addFile());
    byId("rename-file").addEventListener("click", () => this.renameFile());
    byId("delete-file").addEventListener("click", () => this.deleteFile());
  }

  get files(): SourceFile[] {
    return Array.from(this.states, ([name, { doc }]) => ({ name, text: doc.toString() }));
  }

  open(files: readonly SourceFile[]): void {
    const { extensions } = this;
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

  private addFile(): void {
    const name = this.askForName("");
    if (name) this.changeFiles([...this.states, [name, EditorState.create({ extensions: this.extensions })]], name);
  }

  private renameFile(): void {
    const name = this.askForName(this.shown);
    if (name)
      this.changeFiles(
        Array.from(this.states, ([old, state]) => [old === this.shown ? name : old, state]),
        name,
      );
  }

  private deleteFile(): void {
    const rest = [...this.states].filter(([name]) => name !== this.shown);
    if (confirm(`Delete ${this.shown}?`)) this.changeFiles(rest, rest[0][0]);
  }

  /** Undefined if the user gives up, or gives a name that no `import` could use. */
  private askForName(current: string): string | undefined {
    const stem = prompt("File name, such as shapes.mux for 'import shapes'", current)
      ?.trim()
      .replace(/\.mux$/, "");
    const name = `${stem}.mux`;
    if (!stem || name === current) return undefined;
    if (!/^[A-Za-z_]\w*$/.test(stem))
      toast("A file's name is made of ASCII letters, digits and '_', and starts with no digit.");
    else if (stem === "std" || keywords.has(stem))
      toast(`Mux has its own use for '${stem}', so no import could name that file.`);
    else if (this.states.has(name)) toast(`There is already a file named ${name}.`);
    else return name;
    return undefined;
  }

  private changeFiles(states: readonly (readonly [string, EditorState])[], shown: string): void {
    this.states = new Map(states);
    this.show(shown);
    this.view.focus();
    this.onEdit();
  }

  private show(name: string): void {
    const state = this.states.get(name);
    if (!state) return;
    this.shown = name;
    this.view.setState(state);
    this.view.dispatch({ scrollIntoView: true });
    this.mark();
    const names = [...this.states.keys()];
    showTabs(byId("files"), names, name, (chosen) => this.show(chosen));
    byId("rename-file").hidden = byId("delete-file").hidden = name === names[0];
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
