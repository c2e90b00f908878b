// `from_json`, `list_from_json` and `list_from_csv`, which every class has.
import type * as ast from "../../syntax/ast.ts";
import type { BodyChecker } from "../bodies/body-checker.ts";
import { codes } from "../codes.ts";
import { isScalarData } from "../expressions/conversions.ts";
import type { FunctionMeaning } from "../expressions/meanings.ts";
import { checkLimits } from "../limits.ts";
import type { Site } from "../site.ts";
import { formatType, resolve, type Type } from "../types.ts";
import { argumentsOf, classOf, isLargerThan, memberType, quoted } from "../typing/shapes.ts";

export const READERS_MODULE = "std/data/_records";
export const READERS = ["from_json", "list_from_json", "list_from_csv"];

export function findReader(body: BodyChecker, type: Type, { text, span }: ast.Name): FunctionMeaning | undefined {
  if (!READERS.includes(text) || !isRecord(type)) return undefined;
  body.defer((site) => {
    const isCsv = text.endsWith("csv");
    const field = unreadableField(site, type, isCsv);
    if (!field) return;
    const help = isCsv
      ? "a cell holds a string, an int, a float, a bool, a byte or bytes, or an optional of one"
      : "JSON fills ints, floats, bools, strings, bytes, 'Json', classes, and lists and optionals of those";
    site.error(codes.unreadableField, span, `'${text}' cannot fill ${field}`, help);
  });
  return { kind: "function", symbol: body.stdlib.function(READERS_MODULE, `_${text}`), typeArgs: [], written: [type] };
}

function isRecord(type: Type): boolean {
  return classOf(type)?.span.file.isStdlib === false;
}

function unreadableField(site: Site, root: Type, isCsv: boolean): string | undefined {
  const records = new Map([[formatType(root), root]]);
  const isReadable = (type: Type): boolean => {
    const [optional] = argumentsOf(type, "optional") ?? [];
    if (isCsv) return isScalarData(optional ?? type);
    const [inner] = optional ? [optional] : (argumentsOf(type, "list") ?? []);
    if (inner) return isReadable(inner);
    // A class that grows without end is reported as such.
    if (isRecord(type) && records.size < checkLimits.typeSize && !isLargerThan(type, checkLimits.typeSize)) {
      records.set(formatType(type), type);
    }
    return isRecord(type) || isScalarData(type) || site.stdlib.isJson(type);
  };
  for (const each of records.values()) {
    const record = resolve(each);
    if (record.kind !== "named") continue;
    for (const field of classOf(record)?.fields ?? []) {
      if (field.isConst) continue;
      const type = memberType(record, field.type);
      if (!isReadable(type)) return `the field '${field.name}' of '${record.symbol.name}', which is ${quoted(type)}`;
    }
  }
  return undefined;
}
