/** Splits a line of arguments at spaces. Quotes keep a word together. */
export function splitWords(line: string): string[] {
  return Array.from(line.matchAll(/"([^"]*)"|'([^']*)'|\S+/g), ([word, double, single]) => double ?? single ?? word);
}
