import { applyEdits, type Edit } from "../../compiler/diagnostics/fix.ts";
import { type Span, textOf } from "../../compiler/diagnostics/source.ts";
import { Ide, type Settings } from "../../compiler/ide/index.ts";
import { MemoryProvider } from "../../compiler/modules/provider.ts";

export type Files = Record<string, string>;

/** An editor on saved files. The one with a `$` in it is open, with the cursor there; without any, main.mux is. */
export function editing(sources: string | Files, settings: Settings = {}) {
  const marked = typeof sources === "string" ? { "main.mux": sources } : sources;
  const path = Object.keys(marked).find((each) => marked[each].includes("$")) ?? "main.mux";
  const files = { ...marked, [path]: marked[path].replace("$", "") };
  const ide = new Ide(new MemoryProvider(files), () => settings);
  ide.setFolders(["."]);
  ide.open(path, files[path]);
  return { ide, files, path, at: [path, marked[path].indexOf("$")] as const };
}

export function placeOf(span: Span) {
  return `${span.file.path}:${span.file.position(span.start).line} ${textOf(span)}`;
}

export function edited(files: Files, edits: readonly Edit[]): Files {
  const editsIn = (path: string) => edits.filter(({ span }) => span.file.path === path);
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [path, applyEdits(text, editsIn(path))]));
}

export const SHAPES = `/// A figure.
enum Shape { Circle(float radius), Square(float side), Dot }

interface Named {
    func name() returns string
}

class Point is Named {
    const int AXES = 2
    int x
    // Upwards.
    int y

    common func origin() returns Point { return Point.new() }

    func name() returns string { return "point" }

    /// Moves it.
    /// In place.
    func shift(int dx, int dy = 0) returns void {
        self.x += dx
        self.y += dy
    }
}

func area(Shape shape) returns float { return 0.0 }
`;
