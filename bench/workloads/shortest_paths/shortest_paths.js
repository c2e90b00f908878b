import { Random } from "../../support/support.js";

class Step {
  constructor(vertex, cost) {
    this.vertex = vertex;
    this.cost = cost;
  }

  compare(other) {
    return this.cost - other.cost;
  }
}

class Heap {
  items = [];

  push(item) {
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

  pop() {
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

function distancesFrom(start, graph) {
  const distances = new Int32Array(graph.length).fill(UNREACHED);
  const frontier = new Heap();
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

export function main(size, print) {
  const random = new Random();
  const graph = [];
  for (let i = 0; i < size; i++) {
    const edges = [];
    for (let left = 2 + random.below(7); left > 0; left--) {
      edges.push(new Step(random.below(size), 1 + random.below(1000)));
    }
    graph.push(edges);
  }
  let checksum = 0;
  for (let round = 0; round < 20; round++) {
    const distances = distancesFrom(random.below(size), graph);
    for (let i = 0; i < size; i++) if (distances[i] !== UNREACHED) checksum += distances[i];
  }
  print(checksum);
}
