// Multifrontal elimination. Pf is the product of the pivots and the sign of the order in which they came.
import { type Attempt, FAILED, permutationSign, readRecord, Wide } from "@ltlt/factor/internal";
import {
  type Block,
  keepPanel,
  OUTCOME,
  repeatable,
  scratch,
  withScratch,
} from "@ltlt/kernels/internal";
import { add } from "@ltlt/matrix/internal";
import type { Analysis } from "../analysis/analyse";
import { flopsOf } from "../analysis/tree";
import { NONE } from "../ordering/pairs";
import { Assembler, type Front, type Source } from "./assemble";
import { checkMemory, FrontStack, PanelStore } from "./memory";
import { Pivoter } from "./pivot";

/** What is kept of a front: its places, and their rows of the eliminated columns; see `keepPanel`. */
export interface Panel {
  readonly places: Int32Array;
  readonly P: Block;
}

export interface Request {
  readonly samples: number;
  readonly keepsFactors?: boolean;
  /** Whether to fail once deferred pivots have multiplied the work, as bad scaling makes them do. */
  readonly mayGiveUp: boolean;
}

export interface Eliminated {
  readonly attempt: Attempt;
  /** One for each front, if they were asked for and the matrix is not singular. */
  readonly panels?: readonly Panel[];
}

const ZERO: Eliminated = { attempt: { ...FAILED, value: new Wide(0) } };
/** How many times the analysed flops, and how many more, are tolerated. */
const [PATIENCE, FREE_FLOPS] = [6, 1e9];
/** Threshold pivots allow multipliers up to this size, which magnify the growth. */
const LARGEST_MULTIPLIER = 4;

export function eliminate(analysis: Analysis, source: Source, request: Request): Eliminated {
  checkMemory(analysis, source.dtype, request.keepsFactors === true);
  return repeatable(() => withScratch(() => eliminateFronts(analysis, source, request)));
}

function eliminateFronts(analysis: Analysis, source: Source, request: Request): Eliminated {
  const { order, dtype, largest } = source;
  const { samples } = request;
  const stacks = analysis.stackSizes.map((size) => new FrontStack(dtype, size));
  const assembler = new Assembler(analysis, source, 2 * samples);
  const pivoter = new Pivoter(dtype, 2 * samples, largest);
  const store = request.keepsFactors ? new PanelStore(dtype, analysis.factorSize) : undefined;
  const record = scratch(dtype, 1 + samples + order / 2);
  for (let k = 1; k <= samples; k++) record.set(k, 0, 0);
  const pivotOrder = new Int32Array(order);
  const [waiting, waitsFor, panels]: [Front[], number[], Panel[]] = [[], [], []];
  let budget = request.mayGiveUp
    ? PATIENCE * analysis.flops + FREE_FLOPS
    : Number.POSITIVE_INFINITY;

  for (let f = 0, done = 0; f < analysis.count; f++) {
    let first = waiting.length;
    while (first > 0 && waitsFor[first - 1] === f) first--;
    const children = waiting.splice(first);
    waitsFor.length = first;
    const { places, complete } = assembler.placesOf(f, children);
    budget -= flopsOf(complete, places.length - complete);
    if (budget < 0) return { attempt: FAILED };
    const side = analysis.sides[f];
    const front = {
      places,
      complete,
      F: stacks[side].push(places.length + 2 * samples),
      eliminated: 0,
    };
    assembler.fill(f, front, children);
    if (children.length > 0) stacks[1 - side].popTo(children[0].F);

    const factors = record.part(1 + samples + done / 2, 0, complete >> 1, 1);
    const outcome = pivoter.eliminate(front, factors);
    if (outcome !== undefined) return outcome === OUTCOME.BREAKDOWN ? ZERO : { attempt: FAILED };
    for (let k = 0; k < front.eliminated; k++) pivotOrder[done++] = analysis.sequence[places[k]];
    if (store) panels.push(panelOf(front, factors, store));
    if (analysis.parents[f] !== NONE) {
      waiting.push(front);
      waitsFor.push(analysis.parents[f]);
    } else if (front.eliminated < complete) return ZERO;
    else {
      addCorners(front, record, samples);
      stacks[side].popTo(front.F);
    }
  }
  record.set(0, 0, LARGEST_MULTIPLIER * pivoter.growth);
  const attempt = readRecord(record, record.offset, order, samples, largest);
  if (attempt === FAILED) return { attempt };
  attempt.value.multiply(permutationSign(pivotOrder));
  return { attempt, panels: store && panels };
}

function panelOf({ places, F, eliminated }: Front, factors: Block, store: PanelStore): Panel {
  const P = store.take(places.length, eliminated);
  if (eliminated > 0) keepPanel(F, factors, P);
  return { places, P };
}

/** What is left of a root is its component's share of the border's corners. */
function addCorners({ F, places }: Front, record: Block, samples: number): void {
  for (let k = 0, at = places.length; k < samples; k++, at += 2) {
    record.set(1 + k, 0, add(record.get(1 + k), F.get(at + 1, at)));
  }
}
