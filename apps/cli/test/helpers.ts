import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const inRepository = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
export const MAIN = inRepository("apps/cli/dist/main.js");

/** The working folder of the command, one for each test file. */
export const folder = mkdtempSync(join(tmpdir(), "ltlt-cli-"));
afterAll(() => rmSync(folder, { recursive: true }));

export function save(name, content) {
  writeFileSync(join(folder, name), Array.isArray(content) ? JSON.stringify(content) : content);
  return name;
}

export function run(command, args, { env, ...options } = {}) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd: folder,
    encoding: "utf8",
    env: { ...process.env, ...env },
    ...options,
  });
  return { status, stdout, stderr };
}

export const ltlt = (args, options) => run(process.execPath, [MAIN, ...args], options);
export const records = (text) =>
  text
    .split(/\r?\n/)
    .filter(Boolean)
    .map((line) => JSON.parse(line));
export const pfaffians = (args, options) =>
  records(ltlt(["pfaffian", "--json", ...args], options).stdout);

/** Whether to skip the tests that need a tool, given a command that works only with it. */
export const lacks = (command, ...args) =>
  process.env.LTLT_REQUIRE_TOOLS !== "1" && run(command, args).status !== 0;

/** The matrix of order 2 with this Pfaffian. */
export const pair = (value) => [
  [0, value],
  [-value, 0],
];

/** The Kasteleyn matrix of a board, numbered row by row, as Matrix Market text. */
export function board(rows, columns) {
  const entries = [];
  for (let square = 1; square <= rows * columns; square++) {
    const column = (square - 1) % columns;
    if (column < columns - 1) entries.push(`${square + 1} ${square} -1`);
    if (square + columns <= rows * columns)
      entries.push(`${square + columns} ${square} ${column % 2 ? 1 : -1}`);
  }
  const sizes = `${rows * columns} ${rows * columns} ${entries.length}`;
  return `%%MatrixMarket matrix coordinate integer skew-symmetric\n${sizes}\n${entries.join("\n")}\n`;
}

/** ln of the number of domino tilings of a board with even sides, by Kasteleyn's product. */
export function logTilings(rows, columns) {
  const term = (k, side) => 4 * Math.cos((Math.PI * k) / (side + 1)) ** 2;
  let sum = 0;
  for (let j = 1; j <= rows / 2; j++) {
    for (let k = 1; k <= columns / 2; k++) sum += Math.log(term(j, rows) + term(k, columns));
  }
  return sum;
}
