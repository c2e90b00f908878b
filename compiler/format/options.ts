// The formatter's options, and their spelling in the `format` key of a project file.
import { didYouMean } from "../diagnostics/suggest.ts";

export interface FormatOptions {
  /** With `false`, every file is given back as it is. */
  readonly enabled: boolean;
  readonly indentType: "space" | "tab";
  readonly indentCount: number;
  /** A target: what cannot be broken may overrun. */
  readonly lineWidth: number;
  readonly braceStyle: "same_line" | "next_line";
  readonly wherePosition: "own_line" | "same_line";
  readonly blankLinesBetweenDeclarations: number;
  readonly blankLinesBetweenMembers: number;
  readonly blankLinesBeforeFunctions: number;
  readonly trailingComma: "multiline" | "never" | "always";
}

export function withDefaults(options: Partial<FormatOptions>): FormatOptions {
  return {
    enabled: true,
    indentType: "space",
    indentCount: options.indentType === "tab" ? 1 : 4,
    lineWidth: 80,
    braceStyle: "same_line",
    wherePosition: "own_line",
    blankLinesBetweenDeclarations: 1,
    blankLinesBetweenMembers: 0,
    blankLinesBeforeFunctions: 1,
    trailingComma: "multiline",
    ...options,
  };
}

interface Setting {
  readonly option: keyof FormatOptions;
  readonly accepts: (value: unknown) => boolean;
  readonly expected: string;
}

function oneOf(option: keyof FormatOptions, ...values: unknown[]): Setting {
  const expected = values.map((value) => JSON.stringify(value)).join(" or ");
  return { option, accepts: (value) => values.includes(value), expected };
}

/** Each of these is repeated in the output, which must stay of a size that fits in memory. */
const MAX_COUNT = 100;

function count(option: keyof FormatOptions, min: number, max = MAX_COUNT): Setting {
  const expected = `a whole number, ${max === Infinity ? `${min} or more` : `from ${min} to ${max}`}`;
  const accepts = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= min && Number(value) <= max;
  return { option, accepts, expected };
}

const SETTINGS = new Map<string, Setting>([
  ["enabled", oneOf("enabled", true, false)],
  ["indent_type", oneOf("indentType", "space", "tab")],
  ["indent_count", count("indentCount", 1)],
  ["line_width", count("lineWidth", 1, Infinity)],
  ["brace_style", oneOf("braceStyle", "same_line", "next_line")],
  ["where_position", oneOf("wherePosition", "own_line", "same_line")],
  ["blank_lines_between_declarations", count("blankLinesBetweenDeclarations", 0)],
  ["blank_lines_between_members", count("blankLinesBetweenMembers", 0)],
  ["blank_lines_before_functions", count("blankLinesBeforeFunctions", 0)],
  ["trailing_comma", oneOf("trailingComma", "multiline", "never", "always")],
]);

/** From the value of the `format` key. A fault in it gives a warning and the default. */
export function readFormatOptions(settings: unknown = {}, warn: (fault: string) => void = () => {}): FormatOptions {
  if (typeof settings !== "object" || settings === null || Array.isArray(settings)) {
    warn('"format" is ignored; it must be an object, such as { "line_width": 100 }');
    return withDefaults({});
  }
  const options: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(settings)) {
    const setting = SETTINGS.get(key);
    const ignored = `${JSON.stringify(`format.${key}`)} is ignored`;
    if (setting === undefined) {
      const keys = [...SETTINGS.keys()];
      warn(`${ignored}; ${didYouMean(key, keys) ?? `the keys are ${keys.join(", ")}`}`);
    } else if (setting.accepts(value)) options[setting.option] = value;
    else warn(`${ignored}; it must be ${setting.expected}`);
  }
  return withDefaults(options);
}
