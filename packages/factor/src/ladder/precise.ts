import { LtltError } from "@ltlt/matrix";
import { Elimination } from "../arithmetic/elimination";
import { bitsOf, FixedArithmetic } from "../arithmetic/fixed-arithmetic";
import type { Schedule } from "../arithmetic/sequence";
import type { Balanced } from "../scaling/balance";
import { type Attempt, type Estimated, EXACT_ZERO, probe } from "../scaling/estimate";
import { graphOfDegrees } from "../scaling/graph";
import type { Wide } from "../scaling/wide";
import type { Problem } from "./problem";
import { errorAfterRefining, REFINING_COST } from "./refine";
import { isSingular } from "./singular";

/** The border has one sample, which is too small by this many bits once in 2³² times. */
const MARGIN_BITS = 32;
/** A product of short bigints takes about as long as this many flops on the kernels. */
const FLOPS_PER_TERM = 3000;
const WORD = 64;
const MAX_BITS = 2 ** 16;
/** The limit on one pass, in products of two short bigints: a minute or two. */
const MAX_COST = 1.5e9;

/** The balanced matrix's Pfaffian to a relative accuracy, with as many digits as that takes. */
export function precisePfaffian(
  problem: Problem,
  balanced: Balanced,
  best: Attempt,
  accuracy: number,
): Estimated {
  if (best.error <= accuracy) return best;
  const schedule = problem.schedule(balanced.graph);
  const isRefinable = errorAfterRefining(best.error, problem.order) <= accuracy;
  if (isRefinable && REFINING_COST * problem.work < FLOPS_PER_TERM * schedule.terms) {
    const refined = problem.refine?.(balanced, best);
    if (refined && refined.error <= accuracy) return refined;
  }

  const maxTerms = (bits: number): number =>
    MAX_COST / (balanced.graph.parts ** 2 * (1 + (bits / 400) ** 2));
  const wanted = -Math.log2(accuracy) + 1;
  const lost =
    Math.log2(problem.order) +
    Math.min(Math.log2(best.condition + 1), best.value.isZero ? 53 : 512);
  let bits = wanted + lost + MARGIN_BITS + 8;
  if (schedule.terms > maxTerms(bits)) throw beyondLimit(accuracy, bits, best.error);
  if (best.error >= 1 && isSingular(balanced.graph, schedule, MAX_COST)) return EXACT_ZERO;

  const bordered = withBorder(balanced);
  for (let { terms } = schedule; ; ) {
    bits = WORD * Math.ceil(bits / WORD);
    const pass =
      bits <= MAX_BITS &&
      terms <= maxTerms(bits) &&
      fixedPass(bordered, schedule, bits, maxTerms(bits));
    if (!pass) throw beyondLimit(accuracy, bits, best.error);
    const { value, goodBits } = pass;
    if (value && goodBits >= wanted) return { value, error: 2 ** -goodBits + 2 * Number.EPSILON };
    // A pass that is mere noise does not tell how many bits are missing.
    bits = goodBits > 16 - MARGIN_BITS ? bits + wanted - goodBits + 8 : 2 * bits;
    terms = pass.terms;
  }
}

/** One elimination in fixed point; undefined if it takes more than `maxTerms`. */
function fixedPass(
  bordered: Balanced,
  { sequence }: Schedule,
  bits: number,
  maxTerms: number,
): { value?: Wide; goodBits: number; terms: number } | undefined {
  const n = sequence.length;
  const arithmetic = new FixedArithmetic(bordered, bits, n);
  const elimination = new Elimination(bordered.graph, arithmetic);
  const result = elimination.run(sequence, maxTerms);
  const { terms } = elimination;
  if (result.status === "too long") return undefined;
  if (result.status !== "done") return { goodBits: Number.NEGATIVE_INFINITY, terms };
  const cornerBits = Math.max(bits, ...elimination.takeRow(n).values.map(bitsOf)) - bits;
  const growthBits = Math.max(0, bitsOf(arithmetic.growth) - bits);
  const goodBits = bits - cornerBits - growthBits - Math.log2(n) - MARGIN_BITS;
  return { value: arithmetic.pivotProduct().multiply(result.sign), goodBits, terms };
}

/** The matrix with two more indices. Their own rows are left empty, as they are read last. */
function withBorder({ graph, exponents, isPruned }: Balanced): Balanced {
  const { order: n, starts, parts } = graph;
  const degrees = new Int32Array(n + 3);
  for (let i = 0; i < n; i++) degrees[i + 1] = starts[i + 1] - starts[i] + 2;
  const bordered = graphOfDegrees(degrees, parts);
  for (let i = 0; i < n; i++) {
    const [at, end] = [bordered.starts[i], bordered.starts[i + 1]];
    bordered.neighbours.set(graph.neighbours.subarray(starts[i], starts[i + 1]), at);
    bordered.values.set(
      graph.values.subarray(starts[i] * parts, starts[i + 1] * parts),
      at * parts,
    );
    for (const c of [0, 1]) {
      bordered.neighbours[end - 2 + c] = n + c;
      bordered.values[(end - 2 + c) * parts] = probe(i, c);
    }
  }
  return { graph: bordered, exponents, isPruned };
}

function beyondLimit(accuracy: number, bits: number, error: number): LtltError {
  const reached =
    error < 1 ? `doubles reach ${error.toPrecision(1)}` : "doubles leave the sign unknown";
  return new LtltError(
    "TOO_LARGE",
    `accuracy ${accuracy} needs ${Math.ceil(bits)} bits or more, which is past the limit of work for a ` +
      `matrix of this size; ${reached}`,
  );
}
