import type { Dtype } from "@ltlt/kernels";
import type { Peers } from "../peers";
import type { Rules } from "../race";
import type { Case, Measurement } from "../report";

export interface Suite {
  readonly summary: string;
  readonly defaultSizes: readonly number[];
  /** Whether `--sizes` is ignored. */
  readonly hasFixedSize?: boolean;
  /** Default: all four. */
  readonly dtypes?: readonly Dtype[];
  /** The back end and the threads are already set when this is called. */
  measure(which: Case, peers: Peers, rules: Rules): Measurement[];
}
