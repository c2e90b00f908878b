import { Random } from "../../support/support.js";

class Player {
  constructor(id, score, age) {
    this.id = id;
    this.score = score;
    this.age = age;
  }
}

function byRank(a, b) {
  if (a.score !== b.score) return b.score - a.score;
  return a.age !== b.age ? a.age - b.age : a.id - b.id;
}

export function main(size, print) {
  const random = new Random();
  let checksum = 0;
  for (let round = 0; round < 10; round++) {
    const players = new Array(size);
    for (let id = 0; id < size; id++) players[id] = new Player(id, random.below(10000), 18 + random.below(60));
    players.sort(byRank);
    for (let rank = 0; rank < size; rank++) checksum += players[rank].id * (rank % 100);
  }
  print(checksum);
}
