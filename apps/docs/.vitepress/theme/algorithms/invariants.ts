import type { Invariant } from "@ltlt/factor";

/** What each invariant says of the trailing matrix. */
export const INVARIANTS: Readonly<Record<Invariant, string>> = {
  "1": "Every Gauss transform computed so far has been applied to the trailing matrix.",
  "2a": "The trailing matrix lacks only the latest Gauss transform, which joins the next update.",
  "2b": "The trailing matrix is as under invariant 1, and one more Gauss transform is computed but not yet applied.",
  "3": "The trailing matrix is as it came, but for the swaps.",
};
