import { logPfaffian } from "@ltlt/pfaffian";
import { DimerModel, IsingModel, PlanarGraph } from "@ltlt/planar";
import { edgesOf } from "@ltlt/testing/models";
import { aztec, board, type Model } from "@ltlt/testing/physics";
import { checkLogarithm } from "../problems/checks";
import { latticeProblem } from "../problems/lattice";
import { seededRandom } from "../problems/numbers";
import { checkGlassSample, checkTiling, ferromagnetProblem } from "../problems/planar";
import { against, type Contender, contender, race, timeOnce } from "../race";
import type { Suite } from "./suite";

/** Each sample takes seconds. */
const MOST_SAMPLES = 3;
const GLASS_BETA = 5;

function tiling(model: Model): Contender {
  const [n, from, to] = edgesOf(model);
  const random = seededRandom(n);
  return contender({
    name: "sample",
    library: "ltlt",
    n,
    run: () => new DimerModel(PlanarGraph.fromEdges(n, from, to)).sample(random),
    check: (edges) => checkTiling(n, from, to, edges),
  });
}

export const tilingSuite: Suite = {
  summary: "a random tiling of a board with this side, from its edges, against its sparse Pfaffian",
  defaultSizes: [256],
  dtypes: ["float64"],
  measure({ size }, _, rules) {
    const { S, pfaffian } = latticeProblem(size, 2, false);
    const baseline = contender({
      name: "logPfaffian",
      library: "ltlt",
      n: S.order,
      run: () => logPfaffian(S),
      check: (got) => checkLogarithm(got, pfaffian, 1e-12 * S.order),
    });
    return race(against("logPfaffian", [tiling(board(size)), baseline]), {
      ...rules,
      samples: Math.min(rules.samples, MOST_SAMPLES),
    });
  },
};

export const ferromagnetSuite: Suite = {
  summary:
    "ln Z on the triangulation of this many random points, from its edges, against the Pfaffian inside",
  defaultSizes: [100_000],
  dtypes: ["float64"],
  measure({ size: n }, _, rules) {
    const { from, to, couplings, S, logFactor } = ferromagnetProblem(n);
    const inside = logPfaffian(S);
    const entries = [
      contender({
        name: "logPartition",
        library: "ltlt",
        n,
        run: () => new IsingModel(PlanarGraph.fromEdges(n, from, to), couplings).logPartition(),
        check: (logZ) => checkLogarithm({ ...inside, logAbs: logZ - logFactor }, inside, 1e-6),
      }),
      contender({
        name: "logPfaffian",
        library: "ltlt",
        n: S.order,
        run: () => logPfaffian(S),
        check: (got) => checkLogarithm(got, inside, 1e-6),
      }),
    ];
    return race(against("logPfaffian", entries), rules);
  },
};

export const aztecSuite: Suite = {
  summary: "one random tiling of the Aztec diamond of this order",
  defaultSizes: [50],
  dtypes: ["float64"],
  measure: ({ size }) => [timeOnce(tiling(aztec(size)))],
};

export const glassSuite: Suite = {
  summary: `one sample of a ±J spin glass with this side, at β = ${GLASS_BETA}`,
  defaultSizes: [32],
  dtypes: ["float64"],
  measure({ size }) {
    const [n, from, to] = edgesOf(board(size));
    const random = seededRandom(size);
    const couplings = Array.from(from, () => (random() < 0.5 ? GLASS_BETA : -GLASS_BETA));
    const sample = contender({
      name: "sample",
      library: "ltlt",
      n,
      run: () => new IsingModel(PlanarGraph.fromEdges(n, from, to), couplings).sample(random),
      check: (spins) => checkGlassSample(from, to, couplings, spins),
    });
    return [timeOnce(sample)];
  },
};
