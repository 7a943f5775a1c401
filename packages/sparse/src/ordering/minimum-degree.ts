// Approximate minimum degree (Amestoy, Davis and Duff). It suits trees and irregular graphs. An
// eliminated node lives on as an element, whose list is the clique that it has made.
import { counting, NONE, type PairGraph } from "./pairs";

const [VARIABLE, ELEMENT, GONE] = [0, 1, 2];

/** Odd, and large, so that close hashes get distant slots. */
const SCATTER = 0x9e3779b1;

/** List entries to read: this many, and so many for each of the graph's. Beyond that, all is nearly dense. */
const [FREE_WORK, WORK_PER_ENTRY] = [1e8, 60];

export function minimumDegree(graph: PairGraph): Int32Array {
  const quotient = new QuotientGraph(graph);
  const sequence = counting(graph.order);
  for (let count = 0; count < graph.firstHub; ) {
    for (let i = quotient.eliminateNext(); i !== NONE; i = quotient.followers[i])
      sequence[count++] = i;
  }
  return sequence;
}

/** Nodes in a doubly linked list for each degree. */
class Buckets {
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;

  constructor(
    readonly degrees: Int32Array,
    most: number,
  ) {
    this.heads = new Int32Array(most + 1).fill(NONE);
    this.next = new Int32Array(degrees.length);
    this.previous = new Int32Array(degrees.length);
  }

  add(i: number, degree: number): void {
    const head = this.heads[degree];
    this.degrees[i] = degree;
    this.next[i] = head;
    this.previous[i] = NONE;
    if (head !== NONE) this.previous[head] = i;
    this.heads[degree] = i;
    this.least = Math.min(this.least, degree);
  }

  remove(i: number): void {
    const [next, previous] = [this.next[i], this.previous[i]];
    if (next !== NONE) this.previous[next] = previous;
    if (previous === NONE) this.heads[this.degrees[i]] = next;
    else this.next[previous] = next;
  }

  takeLeast(): number {
    while (this.heads[this.least] === NONE) this.least++;
    const i = this.heads[this.least];
    this.remove(i);
    return i;
  }
}

class QuotientGraph {
  /** The next node of those that are eliminated together. */
  readonly followers: Int32Array;
  private readonly lastFollowers: Int32Array;
  private lists: Int32Array;
  private used: number;
  private allowedWork: number;
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private readonly states: Uint8Array;
  /** The indices that a variable stands for, or that an element's clique has. */
  private readonly sizes: Int32Array;
  /** For an element: the size of its clique outside the pivot's. For a variable: its list's hash. */
  private readonly figures: Int32Array;
  private readonly marks: Int32Array;
  private mark = 0;
  /** By hash, the first variable of a clique that has it, and that clique's pivot. */
  private readonly firstWithHash: Int32Array;
  private readonly hashOwners: Int32Array;
  private remaining: number;
  private readonly buckets: Buckets;

  constructor({ order, starts, neighbours, sizes, firstHub }: PairGraph) {
    this.lists = neighbours.slice();
    this.used = neighbours.length;
    this.allowedWork = FREE_WORK + WORK_PER_ENTRY * neighbours.length;
    this.starts = starts.slice(0, order);
    this.ends = starts.slice(1);
    this.sizes = sizes.slice();
    this.states = new Uint8Array(order).fill(GONE, firstHub);
    this.followers = new Int32Array(order).fill(NONE);
    this.lastFollowers = counting(order);
    this.figures = new Int32Array(order);
    this.marks = new Int32Array(order);
    this.firstWithHash = new Int32Array(2 ** (33 - Math.clz32(order)));
    this.hashOwners = new Int32Array(this.firstWithHash.length).fill(NONE);
    this.remaining = sizes.reduce((sum, size) => sum + size, 0);
    this.buckets = new Buckets(new Int32Array(order), this.remaining);
    for (let i = 0; i < firstHub; i++) {
      let degree = 0;
      for (let k = starts[i]; k < starts[i + 1]; k++) degree += sizes[neighbours[k]];
      this.buckets.add(i, degree);
    }
  }

  /** Eliminates a node of least degree, with its followers. */
  eliminateNext(): number {
    const { states, sizes, buckets } = this;
    const pivot = buckets.takeLeast();
    if (this.allowedWork < 0) return pivot;
    this.makeElement(pivot);
    const { lists } = this;
    const first = this.starts[pivot];
    const end = this.ends[pivot];
    for (let at = first; at < end; at++) this.measureElements(lists[at]);
    for (let at = first; at < end; at++) this.prune(lists[at], pivot);
    for (let at = first; at < end; at++) this.mergeWithTwin(lists[at], pivot);
    this.remaining -= sizes[pivot];
    sizes[pivot] = 0;
    for (let at = first; at < end; at++)
      if (states[lists[at]] === VARIABLE) sizes[pivot] += sizes[lists[at]];
    for (let at = first; at < end; at++) {
      const i = lists[at];
      if (states[i] !== VARIABLE) continue;
      buckets.add(i, Math.min(buckets.degrees[i] + sizes[pivot], this.remaining) - sizes[i]);
    }
    return pivot;
  }

  /** Gathers the pivot's neighbours, marked, into a new list, and absorbs the elements beside it. */
  private makeElement(pivot: number): void {
    const { states, marks, starts, ends } = this;
    if (this.used + states.length > this.lists.length) {
      const longer = new Int32Array(2 * (this.used + states.length));
      longer.set(this.lists);
      this.lists = longer;
    }
    const { lists } = this;
    const [first, mark] = [this.used, ++this.mark];
    const gather = (owner: number): void => {
      for (let k = starts[owner]; k < ends[owner]; k++) {
        const i = lists[k];
        if (states[i] !== VARIABLE || marks[i] === mark) continue;
        marks[i] = mark;
        lists[this.used++] = i;
        this.buckets.remove(i);
      }
    };
    states[pivot] = GONE;
    gather(pivot);
    for (let k = starts[pivot]; k < ends[pivot]; k++) {
      if (states[lists[k]] !== ELEMENT) continue;
      gather(lists[k]);
      states[lists[k]] = GONE;
    }
    states[pivot] = ELEMENT;
    starts[pivot] = first;
    ends[pivot] = this.used;
  }

  /** Takes i, of the pivot's clique, off the figures of its elements. */
  private measureElements(i: number): void {
    const { lists, states, marks, figures, sizes, mark } = this;
    for (let k = this.starts[i], end = this.ends[i]; k < end; k++) {
      const e = lists[k];
      if (states[e] !== ELEMENT) continue;
      figures[e] = (marks[e] === mark ? figures[e] : sizes[e]) - sizes[i];
      marks[e] = mark;
    }
  }

  /** Drops from i's list what the new element covers, and bounds i's degree outside that element. */
  private prune(i: number, pivot: number): void {
    const { lists, states, figures } = this;
    this.allowedWork -= 4 + this.ends[i] - this.starts[i];
    let [end, degree, hash] = [this.starts[i], 0, 0];
    for (let k = end; k < this.ends[i]; k++) {
      const j = lists[k];
      if (j === pivot || states[j] === GONE) continue;
      const outside =
        states[j] === ELEMENT ? figures[j] : this.marks[j] === this.mark ? 0 : this.sizes[j];
      if (outside === 0 && states[j] === ELEMENT) states[j] = GONE;
      if (outside === 0) continue;
      degree += outside;
      hash = (hash + j) | 0;
      lists[end++] = j;
    }
    // There is room, as the list held the pivot or an element that the pivot has absorbed.
    lists[end++] = pivot;
    this.ends[i] = end;
    figures[i] = hash;
    this.buckets.degrees[i] = Math.min(this.buckets.degrees[i], degree);
    if (degree === 0) this.follow(pivot, i);
  }

  /** Variables with the same list stay alike for good, and can be one. */
  private mergeWithTwin(i: number, pivot: number): void {
    const { lists, starts, ends, marks, figures, firstWithHash, hashOwners } = this;
    if (this.states[i] !== VARIABLE) return;
    const last = hashOwners.length - 1;
    let slot = Math.imul(figures[i], SCATTER) & last;
    while (hashOwners[slot] === pivot && figures[firstWithHash[slot]] !== figures[i])
      slot = (slot + 1) & last;
    if (hashOwners[slot] !== pivot) {
      hashOwners[slot] = pivot;
      firstWithHash[slot] = i;
      return;
    }
    const twin = firstWithHash[slot];
    if (ends[twin] - starts[twin] !== ends[i] - starts[i]) return;
    const mark = ++this.mark;
    for (let k = starts[twin]; k < ends[twin]; k++) marks[lists[k]] = mark;
    for (let k = starts[i]; k < ends[i]; k++) if (marks[lists[k]] !== mark) return;
    this.follow(twin, i);
  }

  private follow(leader: number, i: number): void {
    this.states[i] = GONE;
    this.sizes[leader] += this.sizes[i];
    this.followers[this.lastFollowers[leader]] = i;
    this.lastFollowers[leader] = this.lastFollowers[i];
  }
}
