/**
 * The strongly connected components of a graph (Tarjan), each after all those that it leads to. It keeps its own
 * stack, because a chain of calls or of classes may be thousands long.
 */
export function components<Node>(nodes: Iterable<Node>, successors: (node: Node) => readonly Node[]): Node[][] {
  const found: Node[][] = [];
  /** A node's position in `path` while its component is unfinished, and Infinity afterwards. */
  const positions = new Map<Node, number>();
  const path: Node[] = [];
  const visits: { position: number; lowest: number; remaining: Node[] }[] = [];
  const enter = (node: Node): void => {
    positions.set(node, path.length);
    visits.push({ position: path.length, lowest: path.length, remaining: [...successors(node)] });
    path.push(node);
  };
  for (const start of nodes) {
    if (!positions.has(start)) enter(start);
    while (visits.length > 0) {
      const visit = visits[visits.length - 1];
      const next = visit.remaining.pop();
      if (next !== undefined) {
        const position = positions.get(next);
        if (position === undefined) enter(next);
        else visit.lowest = Math.min(visit.lowest, position);
        continue;
      }
      visits.pop();
      const parent = visits.at(-1);
      if (parent) parent.lowest = Math.min(parent.lowest, visit.lowest);
      if (visit.lowest < visit.position) continue;
      const component = path.splice(visit.position);
      for (const node of component) positions.set(node, Infinity);
      found.push(component);
    }
  }
  return found;
}
