import { readFileSync } from "node:fs";
import { parseMatrix, writeMatrix } from "@ltlt/io";
import type { Page } from "playwright-core";
import { expect } from "vitest";
import { residual, shownMatrix, test } from "./site";

const PATH = "guide/playground.html";

function fact(page: Page, name: string): Promise<string> {
  return page.locator(`[aria-busy="false"] dt:text-is("${name}") + dd`).innerText();
}

function paste(page: Page, text: string): Promise<void> {
  return page.getByRole("textbox", { name: "Matrix" }).fill(text);
}

function alert(page: Page): Promise<string> {
  return page.locator('[aria-busy="false"] [role="alert"]').innerText();
}

async function drop(page: Page, name: string, text: string): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([file.text], file.name));
      return transfer;
    },
    { name, text },
  );
  await page.dispatchEvent("textarea", "drop", { dataTransfer });
}

/** A Matrix Market file of n/2 blocks [[0, a], [−a, 0]], whose Pfaffian is a^(n/2). */
function blocks(n: number, a: number): string {
  const entries = Array.from({ length: n / 2 }, (_, k) => `${2 * k + 2} ${2 * k + 1} ${-a}`);
  const header = "%%MatrixMarket matrix coordinate real skew-symmetric";
  return [header, `${n} ${n} ${n / 2}`, ...entries, ""].join("\n");
}

test("pasted text gives its Pfaffian and factors, from WebAssembly", async ({ visit }) => {
  const page = await visit(PATH);
  expect(await fact(page, "Pfaffian")).toBe("8");
  expect(await fact(page, "Back end")).toMatch(/^wasm/);

  const A = [
    [0, 1, 8, 2],
    [-1, 0, 3, 5],
    [-8, -3, 0, 7],
    [-2, -5, -7, 0],
  ];
  await paste(page, A.join("\n"));
  expect(await fact(page, "Pfaffian")).toBe(String(1 * 7 - 8 * 5 + 2 * 3));
  const permutation = (await fact(page, "Permutation")).split(" ").map(Number);
  const [L, T] = [await shownMatrix(page, "L"), await shownMatrix(page, "T")];
  expect(residual(A, permutation, L, T)).toBeLessThan(0.01);

  await paste(page, "0 1-2j\n-1+2j 0");
  expect(await fact(page, "Pfaffian")).toBe("1-2i");
  await paste(page, "0 1 2\n-1 0 3\n-2 -3 0");
  expect(await fact(page, "Pfaffian")).toBe("0");
});

test("dropped and opened files are read, over any range", async ({ visit }) => {
  const page = await visit(PATH);
  await drop(page, "huge.mtx", blocks(202, -1e10));
  expect(await fact(page, "Pfaffian")).toBe("-1e+1010");
  expect(await shownMatrix(page, "L")).toHaveLength(12);
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Save T.csv" }).click();
  const T = parseMatrix(readFileSync(await (await download).path()));
  expect([T.rows, T.get(200, 201)]).toEqual([202, -1e10]);

  const A = [
    [0, 2.5],
    [-2.5, 0],
  ];
  const buffer = Buffer.concat([...writeMatrix(A, "npy")]);
  await page.setInputFiles("input[type=file]", { name: "A.npy", mimeType: "", buffer });
  expect(await fact(page, "Pfaffian")).toBe("2.5");

  await drop(page, "slow.mtx", blocks(3000, 2));
  await paste(page, "0 4\n-4 0");
  expect(await fact(page, "Pfaffian")).toBe("4");
  expect(await page.locator(".file").count()).toBe(0);
});

test("bad input gets a message, and no stale result", async ({ visit }) => {
  const page = await visit(PATH);
  await paste(page, "0 3\n0 0");
  expect(await alert(page)).toContain("not skew-symmetric");
  expect(await page.locator("dl").count()).toBe(0);
  await page.getByRole("combobox").selectOption("upper");
  expect(await fact(page, "Pfaffian")).toBe("3");

  await drop(page, "large.mtx", blocks(10_000, 1));
  expect(await alert(page)).toContain("past the largest order");
});

test("users' text stays text", async ({ visit }) => {
  const page = await visit(PATH);
  await drop(page, "<img src=x>.csv", "0,1\n-1,<b>x</b>");
  expect(await alert(page)).toContain("<b>x</b>");
  expect(await page.locator(".file").innerText()).toBe("<img src=x>.csv");
  expect(await page.locator(".playground :is(img, b)").count()).toBe(0);
});

test("the error is estimated, and an unknown sign is pointed out", async ({ visit }) => {
  const page = await visit(PATH);
  await paste(page, "0 3\n-3 0");
  await expect.poll(() => fact(page, "Pfaffian")).toBe("3");
  expect(await fact(page, "Relative error")).toMatch(/^at most [\d.]+e-15$/);
  // Pf = 0.1·0.9 − 0.2·0.6 + 0.1·0.3, which is zero but for the entries' last bits.
  await paste(page, "0 0.1 0.2 0.1\n-0.1 0 0.3 0.6\n-0.2 -0.3 0 0.9\n-0.1 -0.6 -0.9 0");
  await expect.poll(() => fact(page, "Relative error")).toBe("1 or more");
  expect(await page.locator(".warning").innerText()).toContain("sign is unknown");
});
