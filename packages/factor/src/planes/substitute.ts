// Solves and inverts with the eliminated columns P of a front. A right side is a row, like a border. With
// its entries (b, c) at a pair, the solution there is ((c + xᵀ·y)/τ, −b/τ − lᵀ·y), for y at the later indices.
// Each function returns false if a quotient is too large for its planes.
import {
  addProduct,
  copy,
  direct,
  mirrorSkew,
  Planes,
  STRICTLY_LOWER,
  withScratch,
} from "@ltlt/kernels/internal";
import { add } from "@ltlt/matrix/internal";
import { PANEL_WIDTH, twist } from "./pairs";
import { divideInPlace } from "./pivots";

/** Visits P's panels, each from its diagonal down, for as long as `visit` returns true. */
function everyPanel(
  P: Planes,
  isBackwards: boolean,
  visit: (panel: Planes, first: number) => boolean,
): boolean {
  const count = Math.ceil(P.columns / PANEL_WIDTH);
  for (let k = 0; k < count; k++) {
    const first = PANEL_WIDTH * (isBackwards ? count - 1 - k : k);
    const { block } = P.part(
      first,
      first,
      P.rows - first,
      Math.min(PANEL_WIDTH, P.columns - first),
    );
    if (!withScratch(() => visit(new Planes(direct(block), P.count), first))) return false;
  }
  return true;
}

/** Takes Y's rows through the elimination, which leaves (b/τ, c) at each pair. */
export function substituteForwards(P: Planes, Y: Planes): boolean {
  return everyPanel(P, false, (panel, first) => {
    const { rows, columns: width } = panel;
    const columnsOf = (j: number, count: number): Planes => Y.part(0, first + j, Y.rows, count);
    const twisted = Planes.scratch(Y.block.dtype, Y.rows, width, Y.count);
    const update = (j: number, count: number): void =>
      addProduct(
        { sign: -1, A: twisted.part(0, 0, Y.rows, j), B: panel.part(j, 0, count, j) },
        columnsOf(j, count),
      );
    for (let j = 0; j < width; j += 2) {
      update(j, 2);
      if (!divideInPlace(columnsOf(j, 1), panel.part(j, j, 2, 1))) return false;
      twist(columnsOf(j, 2), twisted.part(0, j, Y.rows, 2));
    }
    update(width, rows - width);
    return true;
  });
}

/** Adds to G's strict lower triangle what the pairs in those rows give to the corners where the rows cross. */
export function addCorners(pairs: Planes, G: Planes): void {
  withScratch(() => {
    const twisted = Planes.scratch(G.block.dtype, pairs.rows, pairs.columns, pairs.count);
    addProduct({ sign: 1, A: pairs, B: twist(pairs, twisted) }, G, STRICTLY_LOWER);
  });
}

/** Turns the same rows into solutions, given the solution at the later indices. */
export function substituteBackwards(P: Planes, Y: Planes): boolean {
  return everyPanel(P, true, (panel, first) =>
    backwardsIn(panel, Y.part(0, first, Y.rows, panel.rows)),
  );
}

function backwardsIn(panel: Planes, Y: Planes): boolean {
  const width = panel.columns;
  gather(panel, Y, 0, width, panel.rows);
  for (let j = width - 2; j >= 0; j -= 2) {
    gather(panel, Y, j, j + 2, width);
    if (!finishPair(panel, Y, j)) return false;
  }
  return true;
}

/** Y[:, first:middle] += Y[:, middle:end]·panel[middle:end, first:middle] */
function gather(panel: Planes, Y: Planes, first: number, middle: number, end: number): void {
  const A = Y.part(0, middle, Y.rows, end - middle);
  const B = panel.part(middle, first, end - middle, middle - first);
  addProduct({ sign: 1, A, B, isTransposed: true }, Y.part(0, first, Y.rows, middle - first));
}

function finishPair(panel: Planes, Y: Planes, j: number): boolean {
  const pair = Y.part(0, j, Y.rows, 2);
  return divideInPlace(twist(pair, pair).part(0, 0, Y.rows, 1), panel.part(j, j, 2, 1));
}

/**
 * Extends the inverse in M's trailing strict lower triangle to P's columns (Takahashi): each of its rows
 * is a solution. M is the inverse times the unit of its plane `point`.
 */
export function extendInverse(P: Planes, M: Planes, point: number): boolean {
  const [n, later] = [M.rows, M.rows - P.columns];
  for (let p = 0; p < M.count; p++) mirrorSkew(M.part(P.columns, P.columns, later, later).plane(p));
  M.part(0, 0, n, P.columns).clear();
  return everyPanel(P, true, (panel, first) => {
    const { rows, columns: width } = panel;
    const own = M.part(first, first, rows, rows);
    if (!backwardsIn(panel, own.part(width, 0, rows - width, rows))) return false;
    mirror(own, 0, width, rows);
    for (let j = width - 2; j >= 0; j -= 2) {
      const [inner, second] = [
        own.part(j + 2, 0, width - j - 2, rows),
        own.part(j + 1, 0, 1, rows),
      ];
      gather(panel, inner, j, j + 2, rows);
      if (!finishPair(panel, inner, j)) return false;
      mirror(own, j, j + 2, width);
      // Row j + 1 solves for minus its unit vector.
      gather(panel, second, j, j + 2, rows);
      const diagonal = second.part(0, j + 1, 1, 1);
      diagonal.block.set(0, point, add(diagonal.block.get(0, point), -1));
      if (!finishPair(panel, second, j)) return false;
      diagonal.clear();
      own.part(j, j + 1, 1, 1).assign(second.part(0, j, 1, 1), -1);
    }
    return true;
  });
}

/** M[first:middle, middle:end] := −M[middle:end, first:middle]ᵀ */
function mirror(M: Planes, first: number, middle: number, end: number): void {
  const from = M.part(middle, first, end - middle, middle - first);
  const to = M.part(first, middle, middle - first, end - middle);
  for (let p = 0; p < M.count; p++) copy(from.plane(p).transposed(), to.plane(p), undefined, -1);
}
