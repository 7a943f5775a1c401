// Delayed rank-2 updates. Columns 2k and 2k + 1 of `pairs` are a pair (l, x), and the matrix meant
// is M + Σ l·xᵀ − x·lᵀ. That sum is −pairs·T·pairsᵀ, where T has the subdiagonal 1, 0, 1, 0, …
// M is a strict lower triangle.
import type { Dtype } from "@ltlt/matrix";
import * as kernel from "../../generated/kernels";
import type { Block } from "../block";
import { lasting } from "../engine/scratch";
import { sandwichGemmt } from "./level3";

const subdiagonals: Partial<Record<Dtype, Block>> = {};

function pairing({ dtype, columns }: Block): Block {
  let tau = subdiagonals[dtype];
  if (tau === undefined || tau.rows < columns) {
    tau = lasting(dtype, 2 * columns);
    for (let j = 0; j < tau.rows; j += 2) tau.set(j, 0, 1);
    subdiagonals[dtype] = tau;
  }
  return tau.part(0, 0, columns - 1, 1);
}

/** Up to this order, packing costs more than it saves. */
const SMALL_ORDER = 128;

/** Adds the pairs to M, whose diagonal is not kept. `order` chooses the method, and with it the rounding. */
export function applyPairs(M: Block, pairs: Block, order = M.rows): void {
  if (pairs.isEmpty) return;
  if (order <= SMALL_ORDER && M.hasContiguousColumns) kernel.addPairs(M, pairs);
  else sandwichGemmt(-1, pairs, pairing(pairs), 1, M);
}
