// Multifrontal elimination. Pf is the product of the pivots and the sign of the order in which they came.
import { permutationSign } from "@ltlt/factor/internal";
import type { Block } from "@ltlt/kernels/internal";
import type { Analysis } from "../analysis/analyse";
import { flopsOf } from "../analysis/tree";
import { NONE } from "../ordering/pairs";
import { Assembler, type Front, type Layout, type Source } from "./assemble";
import { FrontStack, PanelStore } from "./memory";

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

export interface Traversal {
  readonly sign: 1 | -1;
  /** With the deferred pivots, for real numbers. */
  readonly flops: number;
  /** One for each front, if they were asked for. */
  readonly panels: readonly Panel[];
}

/** Eliminates the fronts, children first, inside `withScratch`. */
export function traverse(
  analysis: Analysis,
  source: Source,
  arithmetic: Arithmetic,
  { keepsFactors, mostFlops }: { keepsFactors: boolean; mostFlops: number },
): Traversal | Stop {
  const { order, dtype } = source;
  const { planes, borderRows } = arithmetic;
  const stacks = analysis.stackSizes.map((size) => new FrontStack(dtype, size, planes));
  const assembler = new Assembler(analysis, source, arithmetic);
  const store = new PanelStore(dtype, planes * analysis.factorSize);
  const pivotOrder = new Int32Array(order);
  const [waiting, waitsFor, panels]: [Front[], number[], Panel[]] = [[], [], []];
  let flops = 0;

  for (let f = 0, done = 0; f < analysis.count; f++) {
    let first = waiting.length;
    while (first > 0 && waitsFor[first - 1] === f) first--;
    const children = waiting.splice(first);
    waitsFor.length = first;
    const { places, complete } = assembler.placesOf(f, children);
    flops += flopsOf(complete, places.length - complete);
    if (flops > mostFlops) return "failed";
    const side = analysis.sides[f];
    const F = stacks[side].push(places.length + borderRows);
    const front = { places, complete, F, eliminated: 0 };
    assembler.fill(f, front, children);
    if (children.length > 0) stacks[1 - side].popTo(children[0].F);

    const stop = arithmetic.eliminate(front, done);
    if (stop !== undefined) return stop;
    if (keepsFactors) {
      const P = store.take(places.length, planes * front.eliminated);
      if (front.eliminated > 0) arithmetic.keep(front, done, P);
      panels.push({ places, P });
    }
    for (let k = 0; k < front.eliminated; k++) pivotOrder[done++] = analysis.sequence[places[k]];
    if (analysis.parents[f] !== NONE) {
      waiting.push(front);
      waitsFor.push(analysis.parents[f]);
    } else if (front.eliminated < complete) return "singular";
    else {
      arithmetic.finishRoot?.(front);
      stacks[side].popTo(F);
    }
  }
  return { sign: permutationSign(pivotOrder), flops, panels };
}
