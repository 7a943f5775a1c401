// The second phase of the left-right test: a side of the tree for each edge, so that none cross.
import { LtltError } from "@ltlt/pfaffian";
import { NONE } from "./adjacency";
import { depthFirst, outgoingBy, type PalmTree } from "./palm-tree";

/** Back edges that must lie on one side, chained by `references` from the highest return to the lowest. */
interface Interval {
  low: number;
  high: number;
}

/** Two intervals that must lie on opposite sides. */
interface Conflict {
  left: Interval;
  right: Interval;
}

const interval = (edge = NONE): Interval => ({ low: edge, high: edge });

/** −1 for each edge on the left, and 1 on the right. Throws `NOT_PLANAR` if there is no such choice. */
export function sidesOf(tree: PalmTree): Int8Array {
  const { heights, parentEdges, targets, lowpoints } = tree;
  const outgoing = outgoingBy(tree, tree.nesting, 2 * heights.length);
  const constraints = new Constraints(tree);
  depthFirst(outgoing, parentEdges, {
    enter(e) {
      const isTreeEdge = parentEdges[targets[e]] === e;
      constraints.open(e, isTreeEdge);
      return isTreeEdge ? targets[e] : NONE;
    },
    leave(e, v) {
      if (parentEdges[targets[e]] === e) constraints.close(e, v);
      if (lowpoints[e] >= heights[v]) return;
      if (e === outgoing.items[outgoing.starts[v]]) constraints.inherit(e, parentEdges[v]);
      else constraints.add(e, parentEdges[v]);
    },
  });
  return constraints.resolve();
}

class Constraints {
  private readonly stack: Conflict[] = [];
  /** An edge's side is `sides` times the side of its reference. */
  private readonly references: Int32Array;
  private readonly sides: Int8Array;
  /** The stack's height when each edge was entered, and the back edge that attains its lowpoint. */
  private readonly bottoms: Int32Array;
  private readonly lowestEdges: Int32Array;

  constructor(private readonly tree: PalmTree) {
    const count = tree.darts.length;
    this.references = new Int32Array(count).fill(NONE);
    this.sides = new Int8Array(count).fill(1);
    this.bottoms = new Int32Array(count);
    this.lowestEdges = new Int32Array(count);
  }

  open(e: number, isTreeEdge: boolean): void {
    this.bottoms[e] = this.stack.length;
    if (isTreeEdge) return;
    this.lowestEdges[e] = e;
    this.stack.push({ left: interval(), right: interval(e) });
  }

  inherit(e: number, parent: number): void {
    this.lowestEdges[parent] = this.lowestEdges[e];
  }

  /** The returns of e go to one side, and those of its elder siblings that end higher to the other. */
  add(e: number, parent: number): void {
    const { stack } = this;
    const { lowpoints } = this.tree;
    const merged = { left: interval(), right: interval() };
    while (stack.length > this.bottoms[e]) {
      const { left, right } = stack.pop() as Conflict;
      if (left.high !== NONE && right.high !== NONE) throw this.crossing(e);
      const own = left.high === NONE ? right : left;
      if (lowpoints[own.low] > lowpoints[parent]) this.append(merged.right, own);
      else this.references[own.low] = this.lowestEdges[parent];
    }
    while (stack.length > 0) {
      const { left, right } = stack[stack.length - 1];
      const [isLeftAbove, isRightAbove] = [this.endsAbove(left, e), this.endsAbove(right, e)];
      if (isLeftAbove && isRightAbove) throw this.crossing(e);
      if (!isLeftAbove && !isRightAbove) break;
      this.append(merged.left, isLeftAbove ? left : right);
      this.append(merged.right, isLeftAbove ? right : left);
      stack.pop();
    }
    if (merged.left.high !== NONE || merged.right.high !== NONE) stack.push(merged);
  }

  /** Drops the back edges that end at v, and gives the tree edge e the side of its highest return. */
  close(e: number, v: number): void {
    const { stack } = this;
    const { heights, lowpoints } = this.tree;
    while (stack.length > 0 && this.lowest(stack[stack.length - 1]) === heights[v]) {
      const { left } = stack.pop() as Conflict;
      if (left.low !== NONE) this.sides[left.low] = -1;
    }
    if (stack.length === 0) return;
    const { left, right } = stack[stack.length - 1];
    this.trim(left, right, v);
    this.trim(right, left, v);
    if (lowpoints[e] >= heights[v]) return;
    const isLeft = right.high === NONE || this.endsAbove(left, right.high);
    this.references[e] = isLeft ? left.high : right.high;
  }

  resolve(): Int8Array {
    const { references, sides } = this;
    const chain: number[] = [];
    for (let first = 0; first < sides.length; first++) {
      for (let e = first; references[e] !== NONE; e = references[e]) chain.push(e);
      for (let e = chain.pop(); e !== undefined; e = chain.pop()) {
        sides[e] *= sides[references[e]];
        references[e] = NONE;
      }
    }
    return sides;
  }

  private append(upper: Interval, lower: Interval): void {
    if (lower.high === NONE) return;
    if (upper.high === NONE) upper.high = lower.high;
    else this.references[upper.low] = lower.high;
    upper.low = lower.low;
  }

  private trim(own: Interval, other: Interval, v: number): void {
    while (own.high !== NONE && this.tree.targets[own.high] === v)
      own.high = this.references[own.high];
    if (own.high !== NONE || own.low === NONE) return;
    this.references[own.low] = other.low;
    this.sides[own.low] = -1;
    own.low = NONE;
  }

  private endsAbove({ high }: Interval, e: number): boolean {
    return high !== NONE && this.tree.lowpoints[high] > this.tree.lowpoints[e];
  }

  private lowest({ left, right }: Conflict): number {
    const { lowpoints } = this.tree;
    if (left.low === NONE) return lowpoints[right.low];
    if (right.low === NONE) return lowpoints[left.low];
    return Math.min(lowpoints[left.low], lowpoints[right.low]);
  }

  private crossing(e: number): LtltError {
    const message = `the graph is not planar: the part with vertex ${this.tree.sources[e]} cannot be drawn without a crossing`;
    return new LtltError("NOT_PLANAR", message);
  }
}
