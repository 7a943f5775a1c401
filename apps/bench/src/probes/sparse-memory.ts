// Prints the peak resident size of a process that takes the Pfaffian of a board.
import { logPfaffian } from "@ltlt/pfaffian";
import { peakKibibytes } from "../peak";
import { checkLogarithm } from "../problems/checks";
import { latticeProblem } from "../problems/lattice";

const { S, pfaffian } = latticeProblem(Number(process.argv[2]), 2, true);
checkLogarithm(logPfaffian(S), pfaffian, 1e-12 * S.order);
console.log(String(peakKibibytes() * 1024));
