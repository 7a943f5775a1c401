import { expect } from "vitest";
import { PATIENCE, test } from "./site";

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
  await page.selectOption("[name=shape]", "square");
  await page.selectOption("[name=shows]", "probabilities");
  await page.selectOption("[name=side]", "8");
  await expect.poll(status, PATIENCE).toBe("Tilings: 12988816");

  await page.selectOption("[name=side]", "4");
  await cut(1, 1);
  await expect.poll(status, PATIENCE).toBe("No tiling");
  await cut(3, 2);
  const free = [...Array(16).keys()].filter((at) => at !== 5 && at !== 11);
  await expect.poll(status, PATIENCE).toBe(`Tilings: ${countTilings(4, free)}`);
  const opacities = await page
    .locator(".board line")
    .evaluateAll((lines) => lines.map((line) => Number(line.getAttribute("opacity"))));
  expect(opacities.reduce((a, b) => a + b)).toBeCloseTo(7, 9);
  expect(opacities[0]).toBeCloseTo(countTilings(4, free.slice(2)) / countTilings(4, free), 9);
});

test("a worker tiles the Aztec diamond, whose corners freeze", async ({ visit }) => {
  const page = await visit("guide/dominoes.html");
  // Order 32 has 2^528 tilings.
  await expect
    .poll(() => page.locator("main").getByRole("status").innerText(), PATIENCE)
    .toBe("Tilings: 8.7869e+158");
  expect(page.workers()).toHaveLength(1);
  const dominoes = () =>
    page
      .locator(".domino")
      .evaluateAll((lines) =>
        lines.map((line) =>
          ["x1", "y1", "x2", "y2"].map((name) => Number(line.getAttribute(name)) - 32),
        ),
      );
  const first = await dominoes();
  expect(first).toHaveLength(32 * 33);
  expect(new Set(first.flatMap(([a, b, c, d]) => [`${a} ${b}`, `${c} ${d}`])).size).toBe(
    2 * 32 * 33,
  );
  // The arctic circle has the radius 32/√2.
  const frozen = first.filter(([x, y]) => Math.hypot(x, y) > 29);
  expect(frozen.length).toBeGreaterThan(8);
  for (const [x, y, other] of frozen) expect(other === x).toBe(Math.abs(x) > Math.abs(y));

  await page.getByRole("button", { name: "Draw another" }).click();
  await expect.poll(async () => (await dominoes()).length, PATIENCE).toBe(first.length);
  expect(await dominoes()).not.toEqual(first);
});
