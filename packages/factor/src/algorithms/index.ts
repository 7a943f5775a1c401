import type { BlockedAlgorithm, PanelAlgorithm } from "../flame/workspace";
import { blockedLeft } from "./blocked-left";
import { blockedRight } from "./blocked-right";
import { blockedWimmer } from "./blocked-wimmer";
import { fused2a } from "./fused-2a";
import { fused2b } from "./fused-2b";
import { left } from "./left";
import { right } from "./right";
import { twoStep } from "./two-step";

/** An unblocked algorithm, which can also factor the panel of a blocked one. */
export type UnblockedAlgorithm = "right" | "left" | "two-step";
type BlockedName = "blocked-right" | "fused-2a" | "fused-2b" | "blocked-left" | "blocked-wimmer";

/** The algorithms of the paper. */
export type Algorithm = UnblockedAlgorithm | BlockedName;

/** The loop invariants, as the paper numbers them. */
export type Invariant = "1" | "2a" | "2b" | "3";

export const UNBLOCKED: Readonly<Record<UnblockedAlgorithm, PanelAlgorithm>> = {
  right,
  left,
  "two-step": twoStep,
};

export const BLOCKED: Readonly<Record<BlockedName, BlockedAlgorithm>> = {
  "blocked-right": blockedRight,
  "fused-2a": fused2a,
  "fused-2b": fused2b,
  "blocked-left": blockedLeft,
  "blocked-wimmer": blockedWimmer,
};

export const INVARIANTS: Readonly<Record<Algorithm, Invariant>> = {
  right: "1",
  left: "3",
  "two-step": "1",
  "blocked-right": "1",
  "fused-2a": "2a",
  "fused-2b": "2b",
  "blocked-left": "3",
  "blocked-wimmer": "1",
};

/** The names that the `algorithm` option takes. */
export const ALGORITHMS: readonly Algorithm[] = Object.freeze(
  Object.keys(INVARIANTS) as Algorithm[],
);

export function isUnblocked(algorithm: Algorithm): algorithm is UnblockedAlgorithm {
  return algorithm in UNBLOCKED;
}
