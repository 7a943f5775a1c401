import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import report from "../../../bench/results.json";
import { DIST, test } from "./site";

test("every page loads, and fits a narrow screen", async ({ visit }) => {
  const within = (folder: string) =>
    readdirSync(join(DIST, folder)).map((name) => `${folder}/${name}`);
  for (const path of ["index.html", ...within("guide"), ...within("api")]) {
    const page = await visit(path);
    await page.setViewportSize({ width: 375, height: 700 });
    expect(await page.locator("h1").count(), path).toBe(1);
    const width = () => page.evaluate(() => document.documentElement.scrollWidth);
    await expect.poll(width, { message: path, timeout: 5000 }).toBe(375);
  }
});

test("the performance page has the whole report, missed targets included", async ({ visit }) => {
  const page = await visit("guide/performance.html");
  expect(await page.locator("main").innerText()).toContain(report.command);
  expect(await page.locator("details tbody tr").count()).toBe(report.results.length);
  for (const { target, status } of report.targets) {
    const row = page.locator("tr", { has: page.getByText(target, { exact: true }) });
    expect(await row.locator(".loss").count(), target).toBe(status === "met" ? 0 : 1);
  }
});
