/** Splits a line of arguments at spaces. Quotes keep a word together, or the value of `--name="two words"`. */
export function splitWords(line: string): string[] {
  const words = line.matchAll(/(-[\w-]+=)?(?:"([^"]*)"|'([^']*)')|\S+/g);
  return Array.from(words, ([word, flag = "", double, single]) => flag + (double ?? single ?? word));
}
