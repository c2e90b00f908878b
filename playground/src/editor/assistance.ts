// Completion, hover and formatting, which the compiler's worker answers.
import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  pickedCompletion,
} from "@codemirror/autocomplete";
import { type Extension, Prec } from "@codemirror/state";
import { type EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";
import { create, toast } from "../dom.ts";
import type { SourceFile } from "../projects/project.ts";
import type { Hint, Suggestion } from "../workers/assistant.ts";
import type { Compiler } from "../workers/compiler.ts";
import type { Remote } from "../workers/remote.ts";

/** CodeMirror's names for the kinds that it has no icon of the same name for. */
const ICONS: Partial<Record<Suggestion["kind"], string>> = {
  module: "namespace",
  parameter: "variable",
  field: "property",
  variant: "enum",
  arm: "enum",
};

interface Editing {
  readonly files: readonly SourceFile[];
  readonly shown: string;
}

export function assistance(compiler: Remote<Compiler>, editing: Editing): Extension {
  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(/[\w.]/)) return null;
    const found = await compiler.call("suggest", editing.files, editing.shown, context.pos).catch(() => undefined);
    return found ? { from: found.from, options: found.items.map(optionFor), validFor: /^\w*$/ } : null;
  }

  async function hover(_view: EditorView, position: number, side: number): Promise<Tooltip | null> {
    const offset = side < 0 ? position - 1 : position;
    const hint = await compiler.call("hint", editing.files, editing.shown, offset).catch(() => undefined);
    return hint ? { pos: hint.from, end: hint.to, above: true, create: () => ({ dom: cardFor(hint) }) } : null;
  }

  return [
    autocompletion({ override: [complete] }),
    Prec.high(keymap.of([{ key: "Tab", run: acceptCompletion }])),
    hoverTooltip(hover, { hideOnChange: true }),
  ];
}

function optionFor(item: Suggestion): Completion {
  const { label, kind, rank, declaration, also, text = label, caret = text.length } = item;
  return {
    label,
    type: ICONS[kind] ?? kind,
    boost: -rank,
    detail: also?.insert.trim(),
    info: declaration === undefined ? undefined : (): HTMLElement => cardFor({ ...item, declaration }),
    apply(view: EditorView, completion: Completion, from: number, to: number): void {
      const changes = view.state.changes([...(also ? [also] : []), { from, to, insert: text }]);
      const anchor = changes.mapPos(to, 1) - text.length + caret;
      view.dispatch({
        changes,
        selection: { anchor },
        annotations: pickedCompletion.of(completion),
        userEvent: "input.complete",
      });
    },
  };
}

function cardFor({ declaration, documentation }: Pick<Hint, "declaration" | "documentation">): HTMLElement {
  const parts = documentation?.split(/`([^`\n]+)`/).map((part, index) => (index % 2 ? create("code", {}, part) : part));
  return create(
    "div",
    { class: "hint" },
    create("code", {}, declaration),
    ...(parts ? [create("p", {}, ...parts)] : []),
  );
}

/** One step for Undo. Text that changes meanwhile is left alone. */
export async function formatFile(compiler: Remote<Compiler>, view: EditorView, name: string): Promise<void> {
  const { doc } = view.state;
  const text = doc.toString();
  const { output, diagnostics } = await compiler.call("format", { name, text });
  if (view.state.doc !== doc) return;
  if (output === undefined) toast(`Cannot format line ${diagnostics[0].line}: ${diagnostics[0].message}`);
  else if (output === text) toast("Already formatted.");
  else {
    const anchor = samePlace(text, view.state.selection.main.head, output);
    view.dispatch({
      changes: { from: 0, to: doc.length, insert: output },
      selection: { anchor },
      scrollIntoView: true,
    });
  }
}

/** After as many characters that are not white space. */
function samePlace(before: string, offset: number, after: string): number {
  let place = 0;
  for (let left = before.slice(0, offset).replace(/\s/g, "").length; left > 0 && place < after.length; place++) {
    if (/\S/.test(after[place])) left--;
  }
  return place;
}
