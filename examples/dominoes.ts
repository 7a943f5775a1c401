// The domino tilings of a board are counted by the Pfaffian of its Kasteleyn matrix.
import { logPfaffianBand, Matrix, pfaffianExact } from "@ltlt/pfaffian";
import { checkCounts, command } from "./support";

/** Joins neighbouring squares i < j, with signs under which all tilings count alike. */
function forEachEdge(
  width: number,
  height: number,
  visit: (i: number, j: number, weight: number) => void,
): void {
  for (let i = 0; i < width * height; i++) {
    const x = i % width;
    if (x + 1 < width) visit(i, i + 1, 1);
    if (i + width < width * height) visit(i, i + width, (-1) ** x);
  }
}

export function tilings(width: number, height: number): bigint {
  const K = Matrix.zeros(width * height, width * height);
  forEachEdge(width, height, (i, j, weight) => K.set(i, j, weight));
  const count = pfaffianExact(K, { triangle: "upper" });
  return count < 0n ? -count : count;
}

/** No edge is longer than the width, so band storage reaches far larger boards. */
export function logTilings(width: number, height: number): number {
  const band = Matrix.zeros(width + 1, width * height);
  forEachEdge(width, height, (i, j, weight) => band.set(j - i, i, -weight));
  return logPfaffianBand(band).logAbs;
}

const MOST_SQUARES_FOR_EXACT = 400;

command(import.meta.url, { width: 8, height: 8 }, ({ width, height }) => {
  checkCounts({ width, height });
  if (width * height <= MOST_SQUARES_FOR_EXACT) console.log(`tilings = ${tilings(width, height)}`);
  console.log(`ln tilings = ${logTilings(width, height)}`);
});
