import { integers } from "./arrays";

/** A binary heap of indices, least key first, for Dijkstra's searches. */
export class IndexHeap {
  size = 0;
  private readonly items: Int32Array;
  /** One more than each index's place in `items`; 0 if it is absent. */
  private readonly places: Int32Array;

  constructor(private readonly keys: Float64Array) {
    this.items = integers(keys.length);
    this.places = integers(keys.length);
  }

  /** Adds an index, or notes that its key has fallen. */
  lift(index: number): void {
    const { items, keys } = this;
    let at = this.places[index] > 0 ? this.places[index] - 1 : this.size++;
    for (; at > 0 && keys[items[(at - 1) >> 1]] > keys[index]; at = (at - 1) >> 1) {
      this.put(at, items[(at - 1) >> 1]);
    }
    this.put(at, index);
  }

  take(): number {
    const { items, keys } = this;
    const least = items[0];
    const last = items[--this.size];
    let at = 0;
    for (let child = 1; child < this.size; child = 2 * at + 1) {
      if (child + 1 < this.size && keys[items[child + 1]] < keys[items[child]]) child++;
      if (keys[items[child]] >= keys[last]) break;
      this.put(at, items[child]);
      at = child;
    }
    this.put(at, last);
    this.places[least] = 0;
    return least;
  }

  clear(): void {
    while (this.size > 0) this.places[this.items[--this.size]] = 0;
  }

  private put(at: number, index: number): void {
    this.items[at] = index;
    this.places[index] = at + 1;
  }
}
