import { printInt, Random, readSize } from "../../support/support";

const VOCABULARY = 20000;

function randomLines(count: i32): string[] {
  const random = new Random();
  const vocabulary: string[] = [];
  for (let i = 0; i < VOCABULARY; i++) {
    let word = "";
    for (let left = 2 + random.below(9); left > 0; left--) word += String.fromCharCode(97 + random.below(26));
    vocabulary.push(word);
  }
  const lines: string[] = [];
  for (let i = 0; i < count; i++) {
    const words: string[] = [];
    for (let place = 0; place < 12; place++) words.push(vocabulary[random.below(1 + random.below(VOCABULARY))]);
    lines.push(words.join(" "));
  }
  return lines;
}

function countWords(lines: string[]): Map<string, i32> {
  const counts = new Map<string, i32>();
  for (let i = 0; i < lines.length; i++) {
    const words = lines[i].split(" ");
    for (let place = 0; place < words.length; place++) {
      const word = words[place];
      counts.set(word, counts.has(word) ? counts.get(word) + 1 : 1);
    }
  }
  return counts;
}

export function _start(): void {
  const size = readSize();
  const lines = randomLines(size);
  let checksum: i64 = 0;
  for (let round = 0; round < 20; round++) {
    const counts = countWords(lines);
    const words = counts.keys();
    const times = counts.values();
    for (let i = 0; i < words.length; i++) checksum += i64(words[i].length) * times[i] * times[i];
  }
  printInt(checksum);
}
