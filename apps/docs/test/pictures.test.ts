import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { squaresOf } from "../.vitepress/theme/dominoes/squares";
import { speedPicture } from "../pictures/speed";
import { tilingPicture } from "../pictures/tiling";

const saved = (name: string) =>
  readFileSync(new URL(`../public/${name}.svg`, import.meta.url), "utf8");

test("the README's plot is that of the bench's report; `pnpm draw:speed` redraws it", () => {
  // Processors may differ in the last digits of a logarithm.
  const rounded = (svg: string) => svg.replace(/\d+\.\d+/g, (x) => Number(x).toFixed(3));
  expect(rounded(saved("speed"))).toBe(rounded(speedPicture()));
});

test.each([
  ["the README's", 96, () => saved("tiling")],
  ["a new", 10, () => tilingPicture(10)],
])("%s tiling covers each square once", (_, side, picture) => {
  const covered = [...picture().matchAll(/M(\d+) (\d+)([hv])1/g)].flatMap(([, x, y, direction]) => {
    const first = Number(y) * side + Number(x);
    return [first, first + (direction === "h" ? 1 : side)];
  });
  expect(covered.sort((a, b) => a - b)).toEqual(squaresOf("aztec", side));
});
