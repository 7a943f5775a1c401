import {
  type Dtype,
  LtltError,
  type OverwriteOption,
  type SkewOptions,
  type VectorInput,
} from "@ltlt/matrix";
import {
  badOption,
  checkBoolean,
  checkChoice,
  checkPositiveInteger,
  checkSkewOptions,
  skewOptionNames,
} from "@ltlt/matrix/internal";
import { ALGORITHMS, type Algorithm, UNBLOCKED, type UnblockedAlgorithm } from "../algorithms";
import type { Iteration } from "./iteration";

/** The options of `ltlt`. */
export interface LtltOptions<D extends Dtype = Dtype> extends SkewOptions, OverwriteOption {
  /** Default: the fastest for the order. */
  readonly algorithm?: Algorithm;
  /** Symmetric pivoting, which keeps |L| ≤ 1. Default: true. */
  readonly pivot?: boolean;
  /** The columns in a panel of a blocked algorithm. Default: tuned to the order. */
  readonly blockSize?: number;
  /** How a blocked algorithm factors its panels. Only "left", the default, can pivot. */
  readonly panel?: UnblockedAlgorithm;
  /** L's first column: n entries, the first of them 1. Pivoting permutes it. Default: e₀. */
  readonly firstColumn?: VectorInput;
  /** Called with a copy of the state after each iteration of the algorithm's main loop. */
  readonly onIteration?: (iteration: Iteration<D>) => void;
}

/** The choices that are in force. */
export interface Plan {
  readonly algorithm: Algorithm;
  readonly pivot: boolean;
  readonly blockSize: number;
  readonly panel: UnblockedAlgorithm;
}

const NAMES = skewOptionNames(
  "algorithm",
  "pivot",
  "blockSize",
  "panel",
  "firstColumn",
  "onIteration",
  "overwrite",
);

const PANEL_NAMES = Object.keys(UNBLOCKED);
const LARGEST_UNBLOCKED_ORDER = 100;

/** A wider panel costs more level-2 work, and a narrower one more passes over the matrix. */
function defaultBlockSize(order: number): number {
  return order < 512 ? 32 : order < 3000 ? 48 : 64;
}

export function planOf<D extends Dtype>(options: LtltOptions<D>, order: number): Plan {
  checkSkewOptions(options, NAMES);
  checkChoice("algorithm", options.algorithm, ALGORITHMS);
  checkChoice("panel", options.panel, PANEL_NAMES);
  checkBoolean("pivot", options.pivot);
  checkPositiveInteger("blockSize", options.blockSize);
  if (options.onIteration !== undefined && typeof options.onIteration !== "function") {
    throw badOption("onIteration", "a function", options.onIteration);
  }
  const wantsBlocks = order > LARGEST_UNBLOCKED_ORDER || (options.blockSize ?? options.panel);
  const {
    algorithm = wantsBlocks ? "fused-2a" : "left",
    pivot = true,
    blockSize = defaultBlockSize(order),
    panel = "left",
  } = options;
  if (pivot && algorithm === "blocked-left") {
    throw new LtltError(
      "BAD_OPTION",
      "blocked-left cannot pivot: it updates a whole panel before it is known which columns " +
        "pivoting would bring into it; set pivot: false, or use fused-2a",
    );
  }
  if (pivot && panel !== "left") {
    throw new LtltError(
      "BAD_OPTION",
      `a "${panel}" panel cannot pivot: a column swapped in from outside would lack the ` +
        'updates that the panel has had; set pivot: false, or use panel: "left"',
    );
  }
  return { algorithm, pivot, blockSize, panel };
}
