// Multifrontal elimination. Pf is the product of the pivots and the sign of the order in which they came.
import { permutationSign } from "@ltlt/factor/internal";
import type { Block, Range } from "@ltlt/kernels/internal";
import type { Analysis, Sizes } from "../analysis/analyse";
import { flopsOf } from "../analysis/tree";
import { NONE } from "../ordering/pairs";
import { Assembler, type Front, type Layout, type Source } from "./assemble";
import { FrontStack, PanelStore, withSpare } from "./memory";

/** What is kept of a front: its places, and their rows of the eliminated columns. */
export interface Panel {
  readonly places: Int32Array;
  readonly P: Block;
}

/** "singular": a column was zero. "failed": numbers left their range, or the work its limit. */
export type Stop = "singular" | "failed";

/** A kind of number, and how it eliminates one front. */
export interface Arithmetic extends Layout {
  /** Eliminates as many of the complete places as find a partner, and reorders them. `done` came before. */
  eliminate(front: Front, done: number): Stop | undefined;
  /** Copies the front's eliminated columns. */
  keep(front: Front, done: number, P: Block): void;
  finishRoot?(front: Front): void;
}

export interface Limits {
  readonly keepsFactors: boolean;
  readonly mostFlops: number;
}

export interface Traversed {
  readonly sign: 1 | -1;
  /** With the deferred pivots, for real numbers. */
  readonly flops: number;
  /** One for each front, if they were asked for. */
  readonly panels: readonly Panel[];
}

/** A front whose Schur complement is still to be added to its parent. */
export interface Waiting extends Front {
  readonly parent: number;
  /** Whether it lies in memory of its own, and not on a stack. */
  readonly isApart: boolean;
}

/** Eliminates all fronts, inside `withScratch`. */
export function traverse(
  analysis: Analysis,
  source: Source,
  arithmetic: Arithmetic,
  limits: Limits,
): Traversed | Stop {
  const traversal = new Traversal(analysis, source, arithmetic, limits);
  return traversal.eliminate({ start: 0, end: analysis.count }) ?? traversal.result();
}

/** An elimination under way, children first, inside `withScratch`. */
export class Traversal {
  /** A whole number, so that the order of its sum does not matter. */
  flops = 0;
  /** The first `done` places of `pivotOrder` have been eliminated. */
  done = 0;
  readonly pivotOrder: Int32Array;
  readonly panels: Panel[] = [];
  readonly waiting: Waiting[] = [];
  private readonly stacks: FrontStack[];
  private readonly assembler: Assembler;
  private readonly store: PanelStore;

  /** `sizes` are those of the fronts that it will eliminate. */
  constructor(
    private readonly analysis: Analysis,
    source: Source,
    private readonly arithmetic: Arithmetic,
    private readonly limits: Limits,
    sizes: Pick<Sizes, "stackSizes" | "factorSize"> = analysis,
  ) {
    const { order, dtype } = source;
    this.pivotOrder = new Int32Array(order);
    this.stacks = sizes.stackSizes.map(
      (size) => new FrontStack(dtype, withSpare(analysis, size), arithmetic.planes),
    );
    this.assembler = new Assembler(analysis, source, arithmetic);
    this.store = new PanelStore(dtype, arithmetic.planes * sizes.factorSize);
  }

  eliminate({ start, end }: Range): Stop | undefined {
    let stop: Stop | undefined;
    for (let f = start; f < end && stop === undefined; f++) stop = this.eliminateFront(f);
    return stop;
  }

  /** Whether the flops are still within their limit. */
  spend(flops: number): boolean {
    this.flops += flops;
    return this.flops <= this.limits.mostFlops;
  }

  result(): Traversed {
    const sign = this.analysis.sign === permutationSign(this.pivotOrder) ? 1 : -1;
    return { sign, flops: this.flops, panels: this.panels };
  }

  private eliminateFront(f: number): Stop | undefined {
    const { analysis, arithmetic, assembler, stacks, waiting } = this;
    let first = waiting.length;
    while (first > 0 && waiting[first - 1].parent === f) first--;
    const children = waiting.splice(first);
    const { places, complete } = assembler.placesOf(f, children);
    if (!this.spend(Math.ceil(flopsOf(complete, places.length - complete)))) return "failed";
    const [side, parent] = [analysis.sides[f], analysis.parents[f]];
    const F = stacks[side].push(places.length + arithmetic.borderRows);
    const front = { places, complete, F, eliminated: 0, parent, isApart: false };
    assembler.fill(f, front, children);
    const lowest = children.find(({ isApart }) => !isApart);
    if (lowest) stacks[1 - side].popTo(lowest.F);

    const stop = arithmetic.eliminate(front, this.done);
    if (stop !== undefined) return stop;
    if (this.limits.keepsFactors) {
      const P = this.store.take(places.length, arithmetic.planes * front.eliminated);
      if (front.eliminated > 0) arithmetic.keep(front, this.done, P);
      this.panels.push({ places, P });
    }
    for (let k = 0; k < front.eliminated; k++) this.pivotOrder[this.done++] = places[k];
    if (parent !== NONE) waiting.push(front);
    else if (front.eliminated < complete) return "singular";
    else {
      arithmetic.finishRoot?.(front);
      stacks[side].popTo(F);
    }
    return undefined;
  }
}
