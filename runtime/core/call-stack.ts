// Turns the engine's stack trace into a Mux one, for a module that was built with -g.
import { BASE64_DIGITS, customText } from "./binary.ts";

/** As V8 and SpiderMonkey write a frame: the function's index, and the offset in the module. */
const WASM_FRAME = /wasm-function\[(\d+)\]:0x([\da-f]+)/;
const MAX_FRAMES = 200;

/** The section "mux.lines". A function of the library has no name. */
interface Lines {
  readonly sources: readonly string[];
  readonly functions: readonly (string | null)[];
  readonly mappings: string;
}

export function linesOf(module: WebAssembly.Module): Lines | undefined {
  const text = customText(module, "mux.lines");
  try {
    return text === undefined ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** V8 records only ten frames unless it is told otherwise, and a test runner's hook rewrites them past use. */
export function withFullTraces<Result>(work: () => Result): Result {
  const { stackTraceLimit, prepareStackTrace } = Error;
  const configure = (limit: number, hook?: unknown): void => {
    Reflect.set(Error, "stackTraceLimit", limit);
    Reflect.set(Error, "prepareStackTrace", hook);
  };
  configure(MAX_FRAMES);
  try {
    return work();
  } finally {
    configure(stackTraceLimit, prepareStackTrace);
  }
}

/**
 * The lines of a trace, with each frame of the user's Mux code named and placed, and other WebAssembly frames left out.
 * The innermost is at `place` if that is known, which is more exact than the map.
 */
export function translateTrace(trace: string, lines: Lines, place?: string): { text: string; isMux: boolean }[] {
  const frames: { text: string; isMux: boolean; times: number }[] = [];
  const points = pointsOf(lines.mappings);
  const all = trace.split("\n").filter((text) => /^\s+at |@/.test(text));
  // What comes before the module's first frame is the host, on its way to throwing.
  const first = all.findIndex((text) => WASM_FRAME.test(text));
  let exactPlace = place;
  for (const original of all.slice(Math.max(0, first))) {
    const [, index, hexadecimal] = WASM_FRAME.exec(original) ?? [];
    const name = lines.functions[Number(index)];
    if (index && !name) continue;
    let text = original;
    if (name) {
      const [, source, line, column] = points.findLast(([offset]) => offset <= Number.parseInt(hexadecimal, 16)) ?? [];
      const where =
        exactPlace ?? (source === undefined ? undefined : `${lines.sources[source]}:${line + 1}:${column + 1}`);
      text = `    at ${name}${where ? ` (${where})` : ""}`;
      exactPlace = undefined;
    }
    const last = frames[frames.length - 1];
    if (last?.text === text) last.times++;
    else frames.push({ text, isMux: Boolean(name), times: 1 });
  }
  const shown = frames.map(({ text, isMux, times }) => ({ text: times > 1 ? `${text}, ${times} times` : text, isMux }));
  return all.length < MAX_FRAMES ? shown : [...shown, { text: "    and more", isMux: true }];
}

/** Each point of a source map's one line: its offset and, unless it starts unmapped code, its source, line and column. */
function pointsOf(mappings: string): number[][] {
  const sums = [0, 0, 0, 0];
  return mappings.split(",").map((segment) =>
    (segment.match(/[g-z0-9+/]*[A-Za-f]/g) ?? []).map((digits, field) => {
      const bits = [...digits].reduceRight((high, digit) => high * 32 + (BASE64_DIGITS.indexOf(digit) & 31), 0);
      sums[field] += bits & 1 ? -(bits >>> 1) : bits >>> 1;
      return sums[field];
    }),
  );
}
