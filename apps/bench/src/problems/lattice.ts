import { SparseSkew } from "@ltlt/pfaffian";
import { edgesOf, signOfPermutation } from "@ltlt/testing/models";
import { fluxLattice } from "@ltlt/testing/physics";
import type { Logarithm } from "./checks";
import { seededRandom } from "./numbers";

/** A board, or its cubic relative, of even side. */
export function latticeProblem(
  side: number,
  dimensions: number,
  isShuffled: boolean,
): { S: SparseSkew; pfaffian: Logarithm } {
  const model = fluxLattice(side, dimensions);
  const [order, from, to, weights] = edgesOf(model);
  const [numbers, random] = [Array.from({ length: order }, (_, i) => i), seededRandom(side)];
  for (let i = order - 1; isShuffled && i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [numbers[i], numbers[j]] = [numbers[j], numbers[i]];
  }
  const S = SparseSkew.fromEdges(
    order,
    from.map((i) => numbers[i]),
    to.map((i) => numbers[i]),
    weights,
  );
  return { S, pfaffian: { sign: signOfPermutation(numbers), logAbs: model.logAbs } };
}
