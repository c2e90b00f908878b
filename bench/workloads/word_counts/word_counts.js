import { Random } from "../../support/support.js";

const VOCABULARY = 20000;

function randomLines(count) {
  const random = new Random();
  const vocabulary = [];
  for (let i = 0; i < VOCABULARY; i++) {
    let word = "";
    for (let left = 2 + random.below(9); left > 0; left--) word += String.fromCharCode(97 + random.below(26));
    vocabulary.push(word);
  }
  const lines = [];
  for (let i = 0; i < count; i++) {
    const words = [];
    for (let place = 0; place < 12; place++) words.push(vocabulary[random.below(1 + random.below(VOCABULARY))]);
    lines.push(words.join(" "));
  }
  return lines;
}

function countWords(lines) {
  const counts = new Map();
  for (let i = 0; i < lines.length; i++) {
    const words = lines[i].split(" ");
    for (let place = 0; place < words.length; place++) {
      const word = words[place];
      counts.set(word, (counts.get(word) ?? 0) + 1);
    }
  }
  return counts;
}

export function main(size, print) {
  const lines = randomLines(size);
  let checksum = 0;
  for (let round = 0; round < 20; round++) {
    for (const [word, times] of countWords(lines)) checksum += word.length * times * times;
  }
  print(checksum);
}
