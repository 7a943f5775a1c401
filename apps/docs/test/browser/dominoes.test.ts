import { expect } from "vitest";
import { test } from "./site";

/** Counts by covering the first free square in both ways. */
function countTilings(side: number, free: number[]): number {
  const [first] = free;
  if (first === undefined) return 1;
  const partners = [(first + 1) % side ? first + 1 : -1, first + side].filter((at) =>
    free.includes(at),
  );
  return partners.reduce(
    (sum, at) =>
      sum +
      countTilings(
        side,
        free.filter((other) => other !== first && other !== at),
      ),
    0,
  );
}

test("cutting holes changes the count and the probabilities", async ({ visit }) => {
  const page = await visit("guide/dominoes.html");
  const status = () => page.locator("main").getByRole("status").innerText();
  const cut = (x: number, y: number) =>
    page.getByRole("button", { name: `Square ${x}, ${y}`, exact: true }).click();
  await page.locator("main select").selectOption("8");
  await expect.poll(status).toBe("Tilings: 12988816");

  await page.locator("main select").selectOption("4");
  await cut(1, 1);
  await expect.poll(status).toBe("No tiling");
  await cut(3, 2);
  const free = [...Array(16).keys()].filter((at) => at !== 5 && at !== 11);
  await expect.poll(status).toBe(`Tilings: ${countTilings(4, free)}`);
  const opacities = await page
    .locator(".board line")
    .evaluateAll((lines) => lines.map((line) => Number(line.getAttribute("opacity"))));
  expect(opacities.reduce((a, b) => a + b)).toBeCloseTo(7, 9);
  expect(opacities[0]).toBeCloseTo(countTilings(4, free.slice(2)) / countTilings(4, free), 9);
});
