import type { Link } from "./tilings";

export type Shape = "aztec" | "square";

/** By a domino's direction, and the shade of its first square. */
const COLOURS = ["#d1495b", "#edae49", "#00798c", "#66a182"];

export function squaresOf(shape: Shape, side: number): number[] {
  const offCentre = (place: number): number => Math.abs(place + 0.5 - side / 2);
  return Array.from({ length: side ** 2 }, (_, at) => at).filter(
    (at) =>
      shape === "square" || offCentre(at % side) + offCentre(Math.floor(at / side)) <= side / 2,
  );
}

export function shadeOf(side: number, at: number): number {
  return ((at % side) + Math.floor(at / side)) % 2;
}

export function colourOf(side: number, { from, to }: Link): string {
  return COLOURS[2 * +(to > from + 1) + shadeOf(side, from)];
}
