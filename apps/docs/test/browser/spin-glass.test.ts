import { expect } from "vitest";
import { PATIENCE, test } from "./site";

test("a worker draws samples as the temperature moves", async ({ visit }) => {
  const page = await visit("guide/spin-glass.html");
  const status = () => page.locator("main").getByRole("status").innerText();
  async function sampleAt(temperature: number) {
    await page.getByRole("slider").fill(String(temperature));
    await expect.poll(status, PATIENCE).toContain(`T = ${temperature.toFixed(2)}:`);
    const spins = await page.locator("main canvas").evaluate((canvas: HTMLCanvasElement) => {
      const pixels =
        canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
      return [...pixels].flatMap((red, at) => (at % 4 ? [] : [red < 128 ? 1 : -1]));
    });
    expect(spins).toHaveLength(32 * 32);
    return { spins, energy: Number((await status()).split(" ").at(-1)) };
  }

  await page.selectOption("[name=disorder]", "0");
  expect(new Set((await sampleAt(0.2)).spins).size).toBe(1);
  expect(page.workers()).toHaveLength(1);

  // The picture is the state whose energy is shown. Onsager's is −0.56, with no edges.
  const { spins, energy } = await sampleAt(4);
  const bonds = spins.map(
    (spin, at) => spin * (((at + 1) % 32 ? spins[at + 1] : 0) + (spins[at + 32] ?? 0)),
  );
  expect(Math.abs(energy + bonds.reduce((a, b) => a + b) / 1024)).toBeLessThan(0.001);
  expect(Math.abs(energy + 0.54)).toBeLessThan(0.25);

  // A large glass's ground state has −1.40, and open edges take a little from that.
  await page.selectOption("[name=disorder]", "0.5");
  expect(Math.abs((await sampleAt(0.3)).energy + 1.37)).toBeLessThan(0.07);
});
