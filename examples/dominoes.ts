// The domino tilings of a board are the perfect matchings of its squares.
import { DimerModel } from "@ltlt/planar";
import { grid } from "./grid";
import { command } from "./support";

const MOST_SQUARES_FOR_EXACT = 400;

command(import.meta.url, { width: 8, height: 8 }, ({ width, height }) => {
  const tilings = new DimerModel(grid(width, height).graph);
  if (width * height <= MOST_SQUARES_FOR_EXACT) console.log(`tilings = ${tilings.count()}`);
  console.log(`ln tilings = ${tilings.logPartition()}`);
});
