import { printInt, Random, readSize } from "../../support/support";

class Player {
  id: i32;
  score: i32;
  age: i32;

  constructor(id: i32, score: i32, age: i32) {
    this.id = id;
    this.score = score;
    this.age = age;
  }
}

function byRank(a: Player, b: Player): i32 {
  if (a.score !== b.score) return b.score - a.score;
  return a.age !== b.age ? a.age - b.age : a.id - b.id;
}

export function _start(): void {
  const size = readSize();
  const random = new Random();
  let checksum: i64 = 0;
  for (let round = 0; round < 10; round++) {
    const players = new StaticArray<Player>(size);
    for (let id = 0; id < size; id++) players[id] = new Player(id, random.below(10000), 18 + random.below(60));
    players.sort(byRank);
    for (let rank = 0; rank < size; rank++) checksum += players[rank].id * (rank % 100);
  }
  printInt(checksum);
}
