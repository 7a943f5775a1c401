// From the roots down, each front gets the inverse on all its places: the later ones from its parent,
// and its own from those and its panel.
import { type Block, copy, gatherSkew, type Range, scratch } from "@ltlt/kernels/internal";
import type { Storage } from "@ltlt/matrix";
import { type Compressed, TRAITS } from "@ltlt/matrix/internal";
import type { Sizes } from "../analysis/analyse";
import { FrontStack, PanelStore, withSpare } from "../fronts/memory";
import type { Panel } from "../fronts/traverse";
import { NONE } from "../ordering/pairs";
import type { Factors } from "./factors";

/** Takes entries of A⁻¹: each at its number in A's pattern, or else in turn, with a list of their `numbers`. */
export interface Entries {
  readonly values: Storage;
  readonly numbers?: Int32Array;
  count: number;
}

/** Inverts a run of whole subtrees, but for the branches that are cut off it, inside `withScratch`. */
export class Descent {
  /** For each cut, the inverse on the later places of each of its roots that has a parent, in rising order. */
  readonly handed: Block[][];
  private readonly stacks: FrontStack[];
  private readonly store: PanelStore;
  /** Where each place lies in the front at hand. */
  private readonly local: Int32Array;
  private readonly list: Block;

  /** `factors` has the panels of these fronts alone. */
  constructor(
    private readonly factors: Factors,
    private readonly A: Compressed,
    private readonly fronts: Range,
    private readonly cuts: readonly Range[],
    { stackSizes }: Sizes,
  ) {
    const { analysis, dtype, panels, substitution } = factors;
    this.handed = cuts.map(() => []);
    this.stacks = stackSizes.map(
      (size) => new FrontStack(dtype, withSpare(analysis, size), substitution.planes),
    );
    this.store = new PanelStore(dtype, 0);
    this.local = new Int32Array(A.order);
    const largest = panels.reduce((most, { places }) => Math.max(most, places.length), 0);
    this.list = scratch(dtype, largest);
  }

  /** `given` is what was handed to these fronts. An entry's mirror is left out. */
  run(given: Block[], entries: Entries): void {
    const { fronts, cuts, handed, stacks } = this;
    const { analysis, substitution } = this.factors;
    const { count, parents, sides } = analysis;
    const cutOf = new Int32Array(count).fill(NONE);
    for (const [k, { start, end }] of cuts.entries()) cutOf.fill(k, start, end);
    const [firstChild, sibling] = [new Int32Array(count).fill(NONE), new Int32Array(count)];
    for (let f = fronts.end - 1; f >= fronts.start; f--) {
      if (parents[f] === NONE) continue;
      sibling[f] = firstChild[parents[f]];
      firstChild[parents[f]] = f;
    }
    const pending: Block[] = [];
    const roots: [cut: number, root: number, later: Block][] = [];

    for (let f = fronts.end - 1; f >= fronts.start; f--) {
      if (cutOf[f] !== NONE) continue;
      const { places, P } = this.panelOf(f);
      const isRoot = parents[f] === NONE || parents[f] >= fronts.end;
      const M = isRoot ? stacks[sides[f]].push(places.length) : (pending.pop() as Block);
      if (parents[f] >= fronts.end) copy(given.pop() as Block, this.laterPart(f, M));
      if (P.columns > 0) substitution.invert(P, M);
      for (let k = 0; k < places.length; k++) this.local[places[k]] = k;
      this.readEntries(f, M, entries);
      for (let child = firstChild[f]; child !== NONE; child = sibling[child]) {
        if (cutOf[child] === NONE) {
          const C = stacks[sides[child]].push(this.panelOf(child).places.length);
          this.gather(M, child, this.laterPart(child, C));
          pending.push(C);
        } else {
          const size = this.laterCount(child);
          const later = this.store.take(size, size * substitution.planes);
          this.gather(M, child, later);
          roots.push([cutOf[child], child, later]);
        }
      }
      stacks[sides[f]].popTo(M);
    }
    for (const [cut, , later] of roots.sort((a, b) => a[1] - b[1])) handed[cut].push(later);
  }

  private panelOf(f: number): Panel {
    return this.factors.panels[f - this.fronts.start];
  }

  private laterCount(f: number): number {
    const { places, P } = this.panelOf(f);
    return places.length - ((P.columns / this.factors.substitution.panelPlanes) | 0);
  }

  private laterPart(f: number, M: Block): Block {
    const [size, { planes }] = [this.laterCount(f), this.factors.substitution];
    return M.part(M.rows - size, (M.rows - size) * planes, size, size * planes);
  }

  /** `later` := the inverse on the child's later places, which are all among M's. */
  private gather(M: Block, child: number, later: Block): void {
    const { list, local } = this;
    const { planes } = this.factors.substitution;
    const { parts } = TRAITS[M.dtype];
    const { places } = this.panelOf(child);
    const first = places.length - later.rows;
    for (let k = 0; k < later.rows; k++)
      list.store.data[(list.offset + k) * parts] = local[places[first + k]];
    for (let p = 0; p < planes; p++)
      gatherSkew(M.everyColumn(p, planes), list, later.everyColumn(p, planes));
  }

  /** Entry (j, i) lies in the front that completes the earlier of the two. */
  private readEntries(f: number, M: Block, entries: Entries): void {
    const { local } = this;
    const { values, numbers } = entries;
    const { analysis, exponents, substitution } = this.factors;
    const { firsts, sequence, places } = analysis;
    const { starts, neighbours } = this.A;
    const { parts } = TRAITS[M.dtype];
    const { data } = M.store;
    const [step, unit] = [M.columnStride * parts, substitution.unit ?? 0];
    for (let own = firsts[f]; own < firsts[f + 1]; own++) {
      const j = sequence[own];
      for (let k = starts[j]; k < starts[j + 1]; k++) {
        const i = neighbours[k];
        if (places[i] < own) continue;
        const p = local[own];
        const q = local[places[i]];
        const at = M.position(Math.max(p, q), Math.min(p, q) * substitution.planes) * parts;
        const exponent = (exponents ? exponents[i] + exponents[j] : 0) - unit;
        if (numbers) numbers[entries.count] = k;
        const target = (numbers ? entries.count++ : k) * parts;
        for (let part = 0; part < parts; part++)
          values[target + part] =
            (p > q ? 1 : -1) * substitution.read(data, at + part, step, exponent);
      }
    }
  }
}
