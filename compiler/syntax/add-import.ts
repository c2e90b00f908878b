import { type Edit, insertion } from "../diagnostics/fix.ts";
import type { SourceFile } from "../diagnostics/source.ts";
import type { Statement } from "./ast.ts";

/** Comments at the top that a blank line sets apart, or a shebang. Others belong to the declaration below them. */
const HEADER = /^(?:#!.*\n+)?(?:(?:\/\/.*\n)+\n+)?/;

/** Puts an import after the last of those that open the file, or else below its header. */
export function addImport(file: SourceFile, statements: readonly Statement[], line: string): Edit {
  const firstOther = statements.findIndex(({ kind }) => kind !== "import");
  const last = statements[(firstOther < 0 ? statements.length : firstOther) - 1];
  if (!last) return insertion({ file }, HEADER.exec(file.text)?.[0].length ?? 0, `${line}\n\n`);
  const lineEnd = file.text.indexOf("\n", last.span.end);
  return insertion({ file }, lineEnd < 0 ? file.text.length : lineEnd, `\n${line}`);
}
