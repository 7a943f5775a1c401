import { Matrix } from "@ltlt/kernels";
import type { Logarithm } from "./checks";

/** The Kasteleyn matrix of a board of even width, in lower band storage, and its Pfaffian. */
export function boardProblem(width: number, height: number): { band: Matrix; pfaffian: Logarithm } {
  const n = width * height;
  const band = Matrix.zeros(width + 1, n);
  for (let j = 0; j < n; j++) {
    if ((j + 1) % width > 0) band.set(1, j, -1);
    if (j + width < n) band.set(width, j, (-1) ** j);
  }
  const mode = (k: number, side: number): number => 2 * Math.cos((Math.PI * k) / (side + 1));
  let logAbs = 0;
  for (let j = 1; j <= width / 2; j++) {
    for (let k = 1; k <= height; k++)
      logAbs += Math.log(Math.hypot(mode(j, width), mode(k, height)));
  }
  return { band, pfaffian: { sign: 1, logAbs } };
}
