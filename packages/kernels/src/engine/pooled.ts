// Memory for results. Making an array, and first touching its pages, can take as long as the work that fills it.
import type { Dtype } from "@ltlt/matrix";
import { TRAITS } from "@ltlt/matrix/internal";
import { Block, paddedStride } from "../block";
import { engine } from "./current";
import { roundUp } from "./engine";
import { lasting, scratch } from "./scratch";

const [SMALL_POOL, LARGE_POOL] = [2 ** 14, 2 ** 21];

/** Up to this order, the unused half of a square costs less than a copy of the other half. */
const SMALL_ORDER = 128;

/** glibc reuses the pages of a freed array only below 32 MiB. */
const PIECE_BYTES = 24 * 2 ** 20;

/** What is left of each type's present large pool, and small one. */
const pools: Partial<Record<Dtype, Block>>[] = [{}, {}];

/** Lasting column-major blocks of garbage, with the shapes of these. They may keep a shared store alive. */
export function pooledLike(models: readonly Block[]): Block[] {
  const blocks: Block[] = [];
  while (blocks.length < models.length) {
    const { dtype } = models[blocks.length];
    let [end, count] = [blocks.length, 0];
    do count += sizeOf(models[end++]);
    while (
      end < models.length &&
      (count + sizeOf(models[end])) * TRAITS[dtype].bytes < PIECE_BYTES
    );
    let { store, offset } = pooled(dtype, count);
    while (blocks.length < end) {
      const { rows, columns } = models[blocks.length];
      blocks.push(new Block(store, offset, rows, columns, 1, rows));
      offset += rows * columns;
    }
  }
  return blocks;
}

/** Like `scratch`, but lasting, where kernels can reach such memory and the block is small. */
export function pooledIfSmall(dtype: Dtype, rows: number, columns = 1): Block {
  if (rows > SMALL_ORDER || engine().name !== "native") return scratch(dtype, rows, columns);
  const stride = paddedStride(dtype, rows);
  const { store, offset } = pooled(dtype, stride * columns);
  return new Block(store, offset, rows, columns, 1, stride);
}

function sizeOf({ rows, columns }: Block): number {
  return rows * columns;
}

/** A column of garbage in a store of its own, on huge pages if it fills one. */
export function lastingGarbage(dtype: Dtype, count: number): Block {
  if (count * TRAITS[dtype].bytes <= LARGE_POOL / 2) return lasting(dtype, count);
  return new Block(engine().createLargeStore(dtype, count), 0, count, 1, 1, count);
}

function pooled(dtype: Dtype, count: number): Block {
  const { bytes } = TRAITS[dtype];
  if (count * bytes > LARGE_POOL / 2) return lastingGarbage(dtype, count);
  const isSmall = count * bytes <= SMALL_POOL / 4;
  const pool = pools[+isSmall];
  let rest = pool[dtype];
  if (rest === undefined || rest.rows < count)
    rest = isSmall ? lasting(dtype, SMALL_POOL / bytes) : lastingGarbage(dtype, LARGE_POOL / bytes);
  const taken = Math.min(rest.rows, roundUp(count, 64 / bytes));
  pool[dtype] = rest.part(taken, 0, rest.rows - taken, 1);
  return rest.part(0, 0, count, 1);
}
