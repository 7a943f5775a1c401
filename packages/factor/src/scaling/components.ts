import { copyOf, integers } from "./arrays";
import type { Pattern } from "./graph";

/**
 * Labels the rows by their strong components, where row i leads to the row that is matched to each
 * of its columns (Tarjan). An entry lies in some perfect matching just if it stays within one.
 * A label is a row of its component, and mirror rows get none. `closed` lists the other rows, each
 * component after those that it leads to, and then has −1.
 */
export function strongComponents(
  { order, starts, neighbours }: Pattern,
  rowOf: Int32Array,
  isMirror: Int32Array,
): { labels: Int32Array; closed: Int32Array; hasCrossings: boolean } {
  const [labels, closed, visit] = [integers(order), integers(order, -1), integers(order)];
  const [low, path, open] = [integers(order), integers(order), integers(order)];
  const next = copyOf(starts);
  const CLOSED = order + 1;
  let [visits, depth, opened, done] = [0, 0, 0, 0];
  let latest = 0;
  const enter = (i: number): void => {
    visit[i] = ++visits;
    low[i] = visits;
    path[depth++] = i;
    open[opened++] = i;
  };
  for (let root = 0; root < order; root++) {
    if (visit[root] === 0 && !isMirror[root]) enter(root);
    while (depth > 0) {
      const i = path[depth - 1];
      const end = starts[i + 1];
      let [k, least] = [next[i], low[i]];
      for (; k < end; k++) {
        const seen = visit[rowOf[neighbours[k]]];
        if (seen === 0) break;
        if (seen < least) least = seen;
        else if (seen > latest) latest = seen;
      }
      next[i] = k;
      low[i] = least;
      if (k < end) {
        enter(rowOf[neighbours[k]]);
        continue;
      }
      if (--depth > 0) low[path[depth - 1]] = Math.min(low[path[depth - 1]], least);
      for (let member = -1; member !== i && least === visit[i]; ) {
        member = open[--opened];
        labels[member] = i;
        closed[done++] = member;
        visit[member] = CLOSED;
      }
    }
  }
  return { labels, closed, hasCrossings: latest === CLOSED };
}

/**
 * Appends to `queue`, from `count` on, all that `root` reaches, breadth first, and gives each the
 * mark. Returns the new count.
 */
export function reach(
  { order, starts, neighbours }: Pattern,
  root: number,
  { queue, marks, mark }: { queue: Int32Array; marks: Int32Array; mark: number },
  count: number,
): number {
  let end = count;
  marks[root] = mark;
  queue[end++] = root;
  for (let at = count; at < end && end < order; at++) {
    for (let k = starts[queue[at]], last = starts[queue[at] + 1]; k < last; k++) {
      if (marks[neighbours[k]] === mark) continue;
      marks[neighbours[k]] = mark;
      queue[end++] = neighbours[k];
    }
  }
  return end;
}

/**
 * Marks one side of each bipartite component. As rows, those indices only mirror the other side.
 * Undefined if a component has an odd order or unequal sides, which makes the Pfaffian zero.
 */
export function mirroredSides({ order, starts, neighbours }: Pattern): Int32Array | undefined {
  const [sides, queue] = [integers(order), integers(order)];
  const isMirror = integers(order);
  for (let root = 0, end = 0; root < order; root++) {
    if (sides[root] !== 0) continue;
    const first = end;
    let [isBipartite, excess] = [true, 0];
    sides[root] = 1;
    queue[end++] = root;
    for (let at = first; at < end && (isBipartite || end < order); at++) {
      const side = sides[queue[at]];
      excess += side;
      for (let k = starts[queue[at]], last = starts[queue[at] + 1]; k < last; k++) {
        const j = neighbours[k];
        if (sides[j] === side) isBipartite = false;
        if (sides[j] !== 0) continue;
        sides[j] = -side;
        queue[end++] = j;
      }
    }
    if (end % 2 === 1 || (isBipartite && excess !== 0)) return undefined;
    for (let at = first; isBipartite && at < end; at++)
      isMirror[queue[at]] = +(sides[queue[at]] < 0);
  }
  return isMirror;
}
