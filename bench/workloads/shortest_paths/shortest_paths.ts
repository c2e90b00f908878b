import { printInt, Random, readSize } from "../../support/support";

class Step {
  vertex: i32;
  cost: i32;

  constructor(vertex: i32, cost: i32) {
    this.vertex = vertex;
    this.cost = cost;
  }

  compare(other: Step): i32 {
    return this.cost - other.cost;
  }
}

class Heap<T> {
  items: T[] = [];

  push(item: T): void {
    const items = this.items;
    let at = items.length;
    items.push(item);
    while (at > 0) {
      const parent = (at - 1) >> 1;
      const above = items[parent];
      if (above.compare(item) <= 0) break;
      items[at] = above;
      items[parent] = item;
      at = parent;
    }
  }

  pop(): T {
    const items = this.items;
    const last = items.pop();
    const size = items.length;
    if (size === 0) return last;
    const least = items[0];
    items[0] = last;
    for (let at = 0; 2 * at + 1 < size; ) {
      let child = 2 * at + 1;
      if (child + 1 < size && items[child + 1].compare(items[child]) < 0) child++;
      const below = items[child];
      if (last.compare(below) <= 0) break;
      items[at] = below;
      items[child] = last;
      at = child;
    }
    return least;
  }
}

const UNREACHED = 1_000_000_000;

function distancesFrom(start: i32, graph: Step[][]): StaticArray<i32> {
  const distances = new StaticArray<i32>(graph.length).fill(UNREACHED);
  const frontier = new Heap<Step>();
  distances[start] = 0;
  frontier.push(new Step(start, 0));
  while (frontier.items.length > 0) {
    const step = frontier.pop();
    if (step.cost > distances[step.vertex]) continue;
    const edges = graph[step.vertex];
    for (let i = 0; i < edges.length; i++) {
      const edge = edges[i];
      const cost = step.cost + edge.cost;
      if (cost < distances[edge.vertex]) {
        distances[edge.vertex] = cost;
        frontier.push(new Step(edge.vertex, cost));
      }
    }
  }
  return distances;
}

export function _start(): void {
  const size = readSize();
  const random = new Random();
  const graph: Step[][] = [];
  for (let i = 0; i < size; i++) {
    const edges: Step[] = [];
    for (let left = 2 + random.below(7); left > 0; left--) {
      edges.push(new Step(random.below(size), 1 + random.below(1000)));
    }
    graph.push(edges);
  }
  let checksum: i64 = 0;
  for (let round = 0; round < 20; round++) {
    const distances = distancesFrom(random.below(size), graph);
    for (let i = 0; i < size; i++) if (distances[i] !== UNREACHED) checksum += distances[i];
  }
  printInt(checksum);
}
