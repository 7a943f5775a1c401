import type { Dtype } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import { TILES } from "../../generated/constants";
import { engine } from "../engine/current";
import type { InstructionSet } from "../engine/engine";

/** The register tile and the cache blocks of a product, in elements. */
export interface Blocking {
  readonly vector: number;
  readonly tileRows: number;
  readonly tileColumns: number;
  /** Elements per step of depth in a packed panel of B. */
  readonly rightStep: number;
  /** At most this deep, so that a packed panel of B stays in L1. */
  readonly depth: number;
  /** A packed block of A has at most this many elements, so that it stays in L2. */
  readonly leftElements: number;
  /** At most this wide, so that packed B stays in L3; and twice as high, which bounds a job's calls. */
  readonly side: number;
}

/** Most of the smallest L2 cache that is common with each instruction set. */
const LEFT_BYTES: Record<InstructionSet, number> = {
  avx512: 600 * 1024,
  avx2: 192 * 1024,
  neon: 256 * 1024,
  "relaxed-simd": 256 * 1024,
  simd128: 256 * 1024,
};

export function blockingOf(dtype: Dtype): Blocking {
  const { instructionSet } = engine();
  const { vectorBytes, tileVectors, tileColumns, isWasm, rightStep } = TILES[instructionSet];
  const { bytes, parts } = TRAITS[dtype];
  const vector = vectorBytes / bytes;
  return {
    vector,
    tileRows: tileVectors * vector,
    tileColumns,
    rightStep: rightStep[dtype],
    depth: (isWasm ? 2048 : 3072) / bytes,
    leftElements: LEFT_BYTES[instructionSet] / bytes,
    side: 4096 * (2 / parts),
  };
}

/** The elements in a vector register. */
export function vectorWidth(dtype: Dtype): number {
  return TILES[engine().instructionSet].vectorBytes / TRAITS[dtype].bytes;
}
