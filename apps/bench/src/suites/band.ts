import { logPfaffianBand } from "@ltlt/pfaffian";
import { boardProblem } from "../problems/board";
import { checkLogarithm } from "../problems/checks";
import { against, type Contender, contender, race } from "../race";
import type { Suite } from "./suite";

const STRIP_WIDTH = 32;

function board(name: string, width: number, height: number): Contender {
  const { band, pfaffian } = boardProblem(width, height);
  return contender({
    name,
    library: "ltlt",
    n: band.columns,
    run: () => logPfaffianBand(band),
    check: (got) => checkLogarithm(got, pfaffian, 1e-10 * band.columns),
  });
}

export const bandSuite: Suite = {
  summary: `logPfaffianBand at half-width ${STRIP_WIDTH}, for order n and ten times that`,
  defaultSizes: [16_000],
  dtypes: ["float64"],
  measure({ size }, _, rules) {
    const height = Math.ceil(size / STRIP_WIDTH);
    const entries = [
      board("order n", STRIP_WIDTH, height),
      board("order 10 n", STRIP_WIDTH, 10 * height),
    ];
    return race(against("order n", entries), rules);
  },
};

export const latticeSuite: Suite = {
  summary: "logPfaffianBand for the domino tilings of a square lattice with about n sites",
  defaultSizes: [40_000],
  dtypes: ["float64"],
  measure({ size }, _, rules) {
    const side = 2 * Math.round(Math.sqrt(size) / 2);
    return race([board(`${side}×${side} lattice`, side, side)], rules);
  },
};
