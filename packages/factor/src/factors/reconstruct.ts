import { Block, sandwichGemmt, scratch, withScratch } from "@ltlt/kernels/internal";
import { LtltError } from "@ltlt/matrix";
import { type Factors, unpackL, unpermute } from "./packed";

/** target := Pᵀ L T Lᵀ P */
export function reconstruct(factors: Factors, target: Block): void {
  const { dtype, rows: n } = target;
  withScratch(() => {
    const product = scratch(dtype, n, n);
    sandwichGemmt(1, Block.of(unpackL(dtype, factors)), factors.tau, 0, product);
    if (unpermute(product, factors.permutation, target)) return;
    throw new LtltError("NOT_FINITE", `L·T·Lᵀ overflows ${dtype}; scale the matrix down`);
  });
}
