// Fronts in floating point, with a border for the estimate.
import {
  type Attempt,
  backwardError,
  exponentTables,
  FAILED,
  RecordReader,
  scaledEntry,
  Wide,
} from "@ltlt/factor/internal";
import {
  type Block,
  keepPanel,
  OUTCOME,
  repeatable,
  scratch,
  withScratch,
} from "@ltlt/kernels/internal";
import type { Storage } from "@ltlt/matrix";
import { add, TRAITS } from "@ltlt/matrix/internal";
import type { Analysis } from "../analysis/analyse";
import type { Front, Source } from "./assemble";
import { checkMemory } from "./memory";
import { Pivoter } from "./pivot";
import { type Arithmetic, type Panel, type Stop, traverse } from "./traverse";

export interface Request {
  /** The source's largest entry. */
  readonly largest: number;
  readonly samples: number;
  readonly keepsFactors: boolean;
  /** Whether to fail once deferred pivots have multiplied the work, as bad scaling makes them do. */
  readonly mayGiveUp: boolean;
}

export interface Eliminated {
  readonly attempt: Attempt;
  /** If the matrix is not singular. A panel is as `keepPanel` makes it, and `backward` as in `Factored`. */
  readonly kept?: { readonly panels: readonly Panel[]; readonly backward: number };
}

/** How many times the analysed flops, and how many more, are tolerated. */
const [PATIENCE, FREE_FLOPS] = [6, 1e9];
/** Threshold pivots allow multipliers up to this size, which magnify the growth. */
const LARGEST_MULTIPLIER = 4;

export function eliminate(analysis: Analysis, source: Source, request: Request): Eliminated {
  const { order, dtype } = source;
  const { largest, samples, keepsFactors, mayGiveUp } = request;
  checkMemory(analysis, dtype, 1, keepsFactors);
  const mostFlops = mayGiveUp ? PATIENCE * analysis.flops + FREE_FLOPS : Number.POSITIVE_INFINITY;
  const run = (): Eliminated => {
    const arithmetic = new Floating(source, request);
    const result = traverse(analysis, source, arithmetic, { keepsFactors, mostFlops });
    if (result === "failed") return { attempt: FAILED };
    if (result === "singular") return { attempt: { ...FAILED, value: new Wide(0) } };
    const { record, pivoter } = arithmetic;
    const growth = LARGEST_MULTIPLIER * pivoter.growth;
    record.set(0, 0, growth);
    const { parts } = TRAITS[dtype];
    // An entry is rounded once in each panel and each front that it passes.
    const reader = new RecordReader(dtype, order, samples, analysis.largestFront / 16);
    const attempt = reader.read(record.store.data, record.offset * parts, parts, largest);
    if (attempt === FAILED) return { attempt };
    attempt.value.multiply(result.sign);
    const backward = backwardError(dtype, largest, growth, analysis.largestFront);
    return { attempt, kept: { panels: result.panels, backward } };
  };
  return repeatable(() => withScratch(run));
}

class Floating implements Arithmetic {
  readonly planes = 1;
  readonly borderRows: number;
  readonly pivoter: Pivoter;
  /** The growth, each sample's corner, and the pivots. */
  readonly record: Block;
  private readonly samples: number;
  private readonly powers: Float64Array | undefined;

  constructor({ dtype, order, exponents }: Source, { samples, largest }: Request) {
    this.samples = samples;
    this.borderRows = 2 * samples;
    this.pivoter = new Pivoter(dtype, 2 * samples, largest);
    this.record = scratch(dtype, 1 + samples + order / 2);
    for (let k = 1; k <= samples; k++) this.record.set(k, 0, 0);
    this.powers = exponents && exponentTables().powers;
  }

  write(data: Storage, at: number, _step: number, value: number, exponent: number): void {
    data[at] = this.powers ? scaledEntry(value, exponent, this.powers) : value;
  }

  eliminate(front: Front, done: number): Stop | undefined {
    const outcome = this.pivoter.eliminate(front, this.factorsOf(front, done));
    if (outcome === undefined) return undefined;
    return outcome === OUTCOME.BREAKDOWN ? "singular" : "failed";
  }

  keep(front: Front, done: number, P: Block): void {
    keepPanel(front.F, this.factorsOf(front, done), P);
  }

  /** What is left of a root is its component's share of the border's corners. */
  finishRoot({ F, places }: Front): void {
    for (let k = 0, at = places.length; k < this.samples; k++, at += 2)
      this.record.set(1 + k, 0, add(this.record.get(1 + k), F.get(at + 1, at)));
  }

  private factorsOf({ complete }: Front, done: number): Block {
    return this.record.part(1 + this.samples + done / 2, 0, complete >> 1, 1);
  }
}
