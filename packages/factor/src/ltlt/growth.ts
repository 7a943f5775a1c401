import { type Block, iamax } from "@ltlt/kernels/internal";
import { LtltError } from "@ltlt/matrix";
import { abs, TRAITS } from "@ltlt/matrix/internal";
import type { Workspace } from "../flame/workspace";

/** Round-off of this size, beside the largest entry of the input, leaves no digit of it. */
const NO_DIGIT = 0.1;

/** Runs an unpivoted factorization, and checks its growth, which may also be why a later pivot vanished. */
export function watchingGrowth(f: Workspace, largest: number, factor: () => void): void {
  try {
    factor();
  } catch (error) {
    if (error instanceof LtltError && error.code === "BREAKDOWN")
      checkGrowth(f, largest, error.column ?? 0);
    throw error;
  }
  checkGrowth(f, largest, f.tau.rows);
}

/** Throws `BREAKDOWN` if the terms τ[j]·L[:, j]·L[:, j+1]ᵀ of unpivoted factors dwarf their sum. */
function checkGrowth(f: Workspace, largest: number, columns: number): void {
  const sizeOf = (x: Block): number => abs(x.get(iamax(x)));
  const limit = (NO_DIGIT * largest) / TRAITS[f.X.dtype].epsilon;
  let [before, worst, worstSize] = [1, 0, 0];
  for (let j = 0; j < columns; j++) {
    const size = sizeOf(f.L.column(j + 1, f.from(j + 1)));
    if (size > worstSize) [worst, worstSize] = [j, size];
    if (before * abs(f.tau.get(j)) * size > limit) {
      throw new LtltError(
        "BREAKDOWN",
        `the unpivoted factorization breaks down at column ${worst}: its pivot is so small that ` +
          "the entries grow, and round-off leaves no digit of the matrix; use pivot: true",
        { column: worst },
      );
    }
    before = size;
  }
}
