// Bertsekas's auction, as a guess at a matching's column bounds. Nothing rests on how good the guess is.
import { integers } from "./arrays";
import type { Weighted } from "./matching";

/** The least raise falls by this factor from one sale to the next, until it is finer than a row's weights lie. */
const REFINEMENT = 4;
/** A sale ends after so many bids for each row, as there may be no perfect matching. */
const BIDS_PER_ROW = 4;
const NONE = -1;

/** Raises the columns' prices in place, until few rows like the same column best. */
export function auction(graph: Weighted, prices: Float64Array): Float64Array {
  const { order, isMirror } = graph;
  const owners = integers(order);
  for (let raise = 1; 2 * raise * order > 1; raise /= REFINEMENT) {
    owners.fill(NONE);
    for (let first = 0, bids = BIDS_PER_ROW * order; first < order; first++) {
      if (isMirror[first]) continue;
      for (let row = first; row !== NONE && bids > 0; bids--) {
        const column = bid(graph, prices, row, raise);
        const outbid = owners[column];
        owners[column] = row;
        row = outbid;
      }
    }
  }
  return prices;
}

/** Returns the row's best column, whose price rises until that is worse than its second best. */
function bid(graph: Weighted, prices: Float64Array, row: number, raise: number): number {
  const { starts, neighbours, weights } = graph;
  let column = NONE;
  let best = Number.NEGATIVE_INFINITY;
  let second = best;
  for (let k = starts[row], end = starts[row + 1]; k < end; k++) {
    const gain = weights[k] - prices[neighbours[k]];
    if (gain <= second) continue;
    second = Math.min(best, gain);
    if (gain <= best) continue;
    best = gain;
    column = neighbours[k];
  }
  prices[column] += raise + (Number.isFinite(second) ? best - second : 0);
  return column;
}
