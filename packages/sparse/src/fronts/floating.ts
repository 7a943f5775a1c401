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
import type { Scalar, Storage } from "@ltlt/matrix";
import { add, TRAITS } from "@ltlt/matrix/internal";
import type { Analysis } from "../analysis/analyse";
import { home, warmUp } from "../home";
import type { Front, Source } from "./assemble";
import {
  type BranchRoutine,
  eliminateBranch,
  type Shareable,
  traverseByBranches,
} from "./by-branches";
import { checkMemory } from "./memory";
import { Pivoter } from "./pivot";
import type { Panel, Stop } from "./traverse";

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
    const result = traverseByBranches(analysis, source, arithmetic, { keepsFactors, mostFlops });
    if (result === "failed") return { attempt: FAILED };
    if (result === "singular") return { attempt: { ...FAILED, value: new Wide(0) } };
    const growth = LARGEST_MULTIPLIER * arithmetic.pivoter.growth;
    const record = arithmetic.recordWith(growth);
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

/** What some fronts add to the record. */
interface Summary {
  readonly pivots: Storage;
  readonly growth: number;
  readonly corners: readonly Scalar[];
}

export const floatingBranch: BranchRoutine<Request, Summary> = {
  name: "floatingBranch",
  home,
  warmUp,
  run: (input, index) =>
    eliminateBranch(input, index, () => new Floating(input.source, input.settings)),
};

class Floating implements Shareable<Request, Summary> {
  readonly routine = floatingBranch;
  readonly planes = 1;
  readonly borderRows: number;
  readonly pivoter: Pivoter;
  /** The growth, each sample's corner, and the pivots. */
  private readonly record: Block;
  /** Each root's share of each corner. They are added up last, in an order that no branch changes. */
  private readonly corners: Scalar[] = [];
  private readonly samples: number;
  private readonly powers: Float64Array | undefined;

  constructor(
    { dtype, order, exponents }: Source,
    readonly settings: Request,
  ) {
    const { samples, largest } = settings;
    this.samples = samples;
    this.borderRows = 2 * samples;
    this.pivoter = new Pivoter(dtype, 2 * samples, largest);
    this.record = scratch(dtype, 1 + samples + order / 2);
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
      this.corners.push(F.get(at + 1, at));
  }

  summary(done: number): Summary {
    const pivots = this.record.store.data.slice(this.pivotAt(0), this.pivotAt(done));
    return { pivots, growth: this.pivoter.growth, corners: this.corners };
  }

  absorb({ pivots, growth, corners }: Summary, done: number): void {
    this.record.store.data.set(pivots, this.pivotAt(done));
    this.pivoter.growth = Math.max(this.pivoter.growth, growth);
    for (const corner of corners) this.corners.push(corner);
  }

  recordWith(growth: number): Block {
    const { record, samples, corners } = this;
    record.set(0, 0, growth);
    for (let k = 0; k < samples; k++) {
      let sum: Scalar = 0;
      for (let at = k; at < corners.length; at += samples) sum = add(sum, corners[at]);
      record.set(1 + k, 0, sum);
    }
    return record;
  }

  /** Where in the record's array the pivots after so many places begin. */
  private pivotAt(done: number): number {
    return this.record.position(1 + this.samples + done / 2, 0) * TRAITS[this.record.dtype].parts;
  }

  private factorsOf({ complete }: Front, done: number): Block {
    return this.record.part(1 + this.samples + done / 2, 0, complete >> 1, 1);
  }
}
