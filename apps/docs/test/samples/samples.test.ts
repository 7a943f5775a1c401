import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { beforeAll, describe, expect, test } from "vitest";
import { agrees } from "./agrees";
import { documents, instrument, samplesIn } from "./extract";

const root = fileURLToPath(new URL("../../../..", import.meta.url));
// Inside this package, so that the samples' imports resolve.
const folder = join(root, "apps/docs/generated/samples");
const recorder = new URL("record.js", import.meta.url).href;

const samples = documents(root).flatMap((path) => samplesIn(root, path));
const ILL_TYPED = 'import { pfaffian } from "@ltlt/pfaffian"; const x: string = pfaffian([[0]]);';

const LIBRARIES = ["matrix", "kernels", "factor", "sparse", "pfaffian", "planar", "io"];

/** Stands in for the single package. The release's checks compare the real one's exports with these. */
function writeSinglePackage(): void {
  const home = join(folder, "node_modules/ltlt");
  mkdirSync(home, { recursive: true });
  writeFileSync(join(home, "package.json"), '{ "type": "module", "exports": "./index.js" }');
  const text = LIBRARIES.map((name) => `export * from "@ltlt/${name}";\n`).join("");
  for (const file of ["index.js", "index.d.ts"]) writeFileSync(join(home, file), text);
}

const typeErrors = new Map<string, string[]>();

beforeAll(() => {
  rmSync(folder, { recursive: true, force: true });
  writeSinglePackage();
  const examples = join(root, "examples");
  const filter = (path: string) => !path.endsWith("node_modules");
  if (existsSync(examples)) cpSync(examples, join(folder, "examples"), { recursive: true, filter });

  const codes = [...samples.map(({ code }) => code), ILL_TYPED];
  const files = codes.map((_, k) => join(folder, `${k}.mts`));
  for (const [k, file] of files.entries()) writeFileSync(file, codes[k]);
  const program = ts.createProgram(files, {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: ["node"],
    verbatimModuleSyntax: true,
    skipLibCheck: true,
  });
  for (const [k, file] of files.entries()) {
    const found = ts.getPreEmitDiagnostics(program, program.getSourceFile(file));
    typeErrors.set(
      codes[k],
      found.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n")),
    );
  }
});

/** Runs a sample in a process of its own, and lists the stated results that it does not give. */
function wrongResults(code: string): string[] {
  const { script, stated } = instrument(code);
  writeFileSync(join(folder, "sample.mjs"), script);
  const { status, stderr, output } = spawnSync(
    process.execPath,
    ["--import", recorder, "sample.mjs"],
    { cwd: folder, encoding: "utf8", stdio: ["ignore", "ignore", "pipe", "pipe"], timeout: 60_000 },
  );
  if (status !== 0) throw new Error(`the sample failed:\n${stderr}`);
  const lines = (output[3] ?? "").split("\n").filter(Boolean);
  const records: [number, string][] = lines.map((line) => JSON.parse(line));
  return stated.flatMap((comment, k) => {
    const printed = records.flatMap(([number, text]) => (number === k ? [text] : [])).join(" ");
    return printed && agrees(comment, printed) ? [] : [`stated ${comment}, got ${printed}`];
  });
}

test.each(samples)("$place", ({ code }) => {
  expect(typeErrors.get(code)).toEqual([]);
  expect(wrongResults(code)).toEqual([]);
});

describe("the checks can fail", () => {
  test("every library's README has a sample", () => {
    for (const name of LIBRARIES) {
      expect(samplesIn(root, `packages/${name}/README.md`), name).not.toEqual([]);
    }
  });

  test("on a wrong type", () => {
    expect(typeErrors.get(ILL_TYPED)).toEqual([expect.stringContaining("not assignable")]);
  });

  test("on a wrong result, one that is never reached, and an exception", () => {
    const code = "console.log(1); // 1\n1 + 1; // 3\nif (false) console.log(4); // 4";
    expect(wrongResults(code)).toEqual(["stated 3, got 2", "stated 4, got "]);
    expect(() => wrongResults("throw new Error('broken');")).toThrow("broken");
  });

  test.each([
    ["[1, -2]", "[ 1, -2.0000000000000004 ]", true],
    ["2.07…", "2.0794", true],
    ["4.57…e-201", "4.5713e-201", true],
    ["3; a remark", "3", true],
    ["3", "-3", false],
    ["2.07…", "2.09", false],
    ["4.57…e-201", "0", false],
    ["1 2", "1", false],
    ["1", "1 2", false],
    ["100000000000000000001n", "100000000000000000000n", false],
  ])("%s against %s", (comment, output, expected) => {
    expect(agrees(comment, output)).toBe(expected);
  });
});
