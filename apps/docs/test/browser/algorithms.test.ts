import { ALGORITHMS } from "@ltlt/factor";
import { expect } from "vitest";
import { residual, shownMatrix, test } from "./site";

// The invariant, and the iterations that order 8 takes with a block size of 3.
const EXPECTED = {
  right: ["1", 7],
  left: ["3", 7],
  "two-step": ["1", 4],
  "blocked-right": ["1", 3],
  "fused-2a": ["2a", 3],
  "fused-2b": ["2b", 2],
  "blocked-left": ["3", 3],
  "blocked-wimmer": ["1", 3],
} as const;

test.for([true, false])("steps through every algorithm, pivot %s", async (pivot, { visit }) => {
  const page = await visit("guide/algorithms.html");
  const [back, next] = ["Back", "Next"].map((name) => page.getByRole("button", { name }));
  const pivoting = page.getByRole("checkbox", { name: "Pivot" });
  const count = (stage: string) => page.locator(`table[aria-label="X"] .${stage}`).count();
  await page.getByLabel("Block size").selectOption("3");
  await pivoting.setChecked(pivot);

  for (const algorithm of ALGORITHMS) {
    const [invariant, iterations] = EXPECTED[algorithm];
    await page.getByRole("combobox", { name: "Algorithm" }).selectOption(algorithm);
    expect(await pivoting.isDisabled()).toBe(algorithm === "blocked-left");
    expect(await page.locator(".invariant").innerText()).toContain(`Invariant ${invariant}.`);
    expect((await count("updated")) === 0, algorithm).toBe(invariant === "3");

    await back.click();
    expect(await count("untouched")).toBe(64);
    const A = await shownMatrix(page, "X");
    for (let step = 0; step < iterations; step++) await next.click();
    expect(await next.isDisabled(), algorithm).toBe(true);
    expect((await count("finished")) + (await count("panel"))).toBe(64);

    const [L, T] = [await shownMatrix(page, "L"), await shownMatrix(page, "X")];
    const text = await page.locator(".permutation").innerText();
    const permutation = text.split(" ").slice(1).map(Number);
    const isPivoted = pivot && algorithm !== "blocked-left";
    expect(permutation.some((index, k) => index !== k)).toBe(isPivoted);
    expect(T.every((row, i) => row.every((x, j) => Math.abs(i - j) === 1 || x === 0))).toBe(true);
    // The page rounds to two decimals, and A's entries are integers.
    if (isPivoted) expect(residual(A, permutation, L, T), algorithm).toBeLessThan(0.25);
  }
});
