import { expect } from "vitest";
import { type BuildOptions, runMux } from "../support/mux.ts";

/** A seeded source of test inputs. */
export class Dice {
  private state: bigint;

  constructor(seed: number) {
    this.state = BigInt(seed);
  }

  /** From 0 up to, but not including, a limit of at most 2^32. */
  below(limit: number) {
    this.state = BigInt.asUintN(64, this.state * 6364136223846793005n + 1n);
    return Math.floor((Number(this.state >> 32n) / 2 ** 32) * limit);
  }

  pick<T>(choices: readonly T[]) {
    return choices[this.below(choices.length)];
  }

  between(low: number, high: number) {
    return low + ((this.below(2 ** 32) + this.below(2 ** 32) / 2 ** 32) / 2 ** 32) * (high - low);
  }

  /** Any finite float, each exponent as likely as any other. */
  float() {
    const bits = (BigInt(this.below(0x7ff00000)) << 32n) + BigInt(this.below(2 ** 32));
    return fromBits(bits) * this.pick([1, -1]);
  }

  text(pieces: readonly string[], longest: number) {
    return times(this.below(longest + 1), () => this.pick(pieces)).join("");
  }
}

export function times<T>(count: number, make: (index: number) => T) {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** The text with one or two parts removed, or replaced by one of the pieces. */
export function mutate(dice: Dice, text: string, pieces: readonly string[]) {
  const characters = [...text];
  for (let edits = 1 + dice.below(2); edits > 0; edits--) {
    const removed = dice.pick([0, 0, 1, 1, 3, Infinity]);
    characters.splice(dice.below(characters.length + 1), removed, dice.text(pieces, 1));
  }
  return characters.join("");
}

export const bitsOf = (value: number) => new BigUint64Array(new Float64Array([value]).buffer)[0];
export const fromBits = (bits: bigint) => new Float64Array(new BigUint64Array([bits]).buffer)[0];

/** Text that `to_float` reads, and back from what `to_string` writes. */
export const writeFloat = (value: number) => (Object.is(value, -0) ? "-0" : String(value));
export const readFloat = (text: string) => Number(text.replace("inf", "Infinity"));

/**
 * Runs `func answer(string question) returns string`, which `source` declares, on each question. Any text may travel
 * either way: it is fenced against the trimming of `read_line`, and its line feeds go as a character for private use.
 */
export async function ask(source: string, questions: readonly string[], options: BuildOptions = {}) {
  const program = `${source}
    for _ in range(0, ${questions.length}) {
        print(answer(read_line()[1:-1].replace("\\u{E000}", "\\n")).replace("\\n", "\\u{E000}"))
    }`;
  const stdin = questions.map((question) => `<${question.replaceAll("\n", "\uE000")}>\n`).join("");
  const { status, stdout, stderr } = await runMux(program, { stdin }, options);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const answers = stdout.split("\n").slice(0, -1);
  expect(answers).toHaveLength(questions.length);
  return answers.map((answer) => answer.replaceAll("\uE000", "\n"));
}

/** A question, and its answer or a test of it. */
export type Case = readonly [question: string, expected: string | ((answer: string) => boolean)];

export async function expectAnswers(source: string, cases: readonly Case[], options: BuildOptions = {}) {
  const questions = cases.map(([question]) => question);
  const answers = await ask(source, questions, options);
  const wrong = cases
    .map(([question, expected], index) => ({ question, expected, answer: answers[index] }))
    .filter(({ expected, answer }) => (typeof expected === "string" ? answer !== expected : !expected(answer)));
  expect(wrong.slice(0, 5), `${wrong.length} of ${cases.length} are wrong`).toEqual([]);
}
