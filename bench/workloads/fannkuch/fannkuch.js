function countFlips(original, cards) {
  for (let i = 0; i < original.length; i++) cards[i] = original[i];
  let flips = 0;
  while (cards[0] !== 0) {
    for (let low = 0, high = cards[0]; low < high; low++, high--) {
      const held = cards[low];
      cards[low] = cards[high];
      cards[high] = held;
    }
    flips++;
  }
  return flips;
}

function advance(cards, rotations) {
  for (let last = 1; last < cards.length; last++) {
    const first = cards[0];
    for (let i = 0; i < last; i++) cards[i] = cards[i + 1];
    cards[last] = first;
    rotations[last] += 1;
    if (rotations[last] <= last) return true;
    rotations[last] = 0;
  }
  return false;
}

export function main(size, print) {
  const cards = new Int32Array(size);
  const scratch = new Int32Array(size);
  const rotations = new Int32Array(size);
  for (let i = 0; i < size; i++) cards[i] = i;
  let checksum = 0;
  let most = 0;
  let sign = 1;
  do {
    const flips = countFlips(cards, scratch);
    if (flips > most) most = flips;
    checksum += sign * flips;
    sign = -sign;
  } while (advance(cards, rotations));
  print(checksum);
  print(most);
}
