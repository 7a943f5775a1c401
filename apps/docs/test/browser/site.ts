import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium, type Page } from "playwright-core";
import sirv from "sirv";
import { test as base, expect } from "vitest";

export const DIST = fileURLToPath(new URL("../../.vitepress/dist", import.meta.url));

/** For a result that a worker computes. */
export const PATIENCE = { timeout: 30_000 };

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
  .find(existsSync);
if (!executablePath && process.env.LTLT_REQUIRE_TOOLS) throw new Error("no chromium on PATH");

/** Each test gets a fresh page, and fails on any error in it, or any request to another origin. */
export const test = base.extend<{ visit: (path: string) => Promise<Page> }>({
  visit: async ({ skip }, use) => {
    skip(!executablePath, "no chromium on PATH");
    const server = createServer(sirv(DIST)).listen(0, "127.0.0.1");
    await once(server, "listening");
    const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const browser = await chromium.launch({
      executablePath,
      args: ["--disable-gpu", "--disable-quic"],
    });
    const page = await browser.newPage();

    const problems: string[] = [];
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    page.on(
      "request",
      (sent) => new URL(sent.url()).origin === origin || problems.push(sent.url()),
    );
    await use(async (path) => {
      await page.goto(`${origin}/${path}`);
      await page.waitForFunction(() => "__vue_app__" in (document.getElementById("app") ?? {}));
      return page;
    });

    await browser.close();
    server.close();
    expect(problems).toEqual([]);
  },
});

/** The numbers of the matrix that the page shows under this name. */
export function shownMatrix(page: Page, name: string): Promise<number[][]> {
  return page
    .locator(`table[aria-label="${name}"] tr`)
    .evaluateAll((rows) =>
      rows.map((row) => [...row.children].map((td) => Number(td.textContent))),
    );
}

/** The largest difference between L·T·Lᵀ and P·A·Pᵀ. */
export function residual(A: number[][], p: number[], L: number[][], T: number[][]): number {
  const dot = (x: number[], y: number[]) => x.reduce((sum, value, k) => sum + value * y[k], 0);
  const columnsOfTLt = L.map((l) => T.map((t) => dot(t, l)));
  const errors = L.flatMap((l, i) => columnsOfTLt.map((c, j) => dot(l, c) - A[p[i]][p[j]]));
  return errors.length === A.length ** 2 ? Math.max(...errors.map(Math.abs)) : Infinity;
}
