import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { ADDONS, PACKAGES, ROOT, readJson } from "../src/packages.js";
import {
  addProgram,
  CHESSBOARD,
  expectRoutines,
  expectThreads,
  expectTypes,
  LOAD,
  output,
  PFAFFIAN_TYPES,
  project,
  run,
  tool,
} from "./support.js";

describe.each(PACKAGES)("$name alone", ({ name, tarball, version, isLibrary }) => {
  let folder;
  let installed;
  beforeAll(async () => {
    // The name holds what a path must escape to become a URL.
    folder = await project(`${name.replace("@ltlt/", "")} é#1`, [name]);
    installed = join(folder, "node_modules", name);
  });

  test("has its licence and README, and exact siblings", () => {
    const licence = (place) => readFileSync(join(place, "LICENSE"), "utf8");
    expect(licence(installed)).toBe(licence(ROOT));
    expect(readdirSync(installed)).toContain("README.md");
    expect(version).toBe(readJson(ROOT, "package.json").version);
    const { dependencies = {} } = readJson(installed, "package.json");
    for (const [dependency, range] of Object.entries(dependencies)) {
      if (dependency.startsWith("@ltlt/")) expect(range).toBe(version);
    }
  });

  test("runs no install script, nor do its dependencies", () => {
    const { packages } = readJson(folder, "package-lock.json");
    expect(Object.keys(packages).filter((path) => packages[path].hasInstallScript)).toEqual([]);
  });

  test("passes publint", () => run(folder, [tool("publint"), "--strict", tarball]));

  if (isLibrary) {
    test("passes arethetypeswrong", () => run(folder, [tool("attw"), tarball]));

    test("gives the same names to import and require", async () => {
      const names = (load) => `console.log(JSON.stringify(Object.keys(${load}("${name}")).sort()))`;
      const imported = await output(folder, [
        "node",
        "--input-type=module",
        "-e",
        names("await import"),
      ]);
      expect(imported).toContain(name === "@ltlt/planar" ? "PlanarGraph" : "Matrix");
      expect(await output(folder, ["node", "-e", names("require")])).toEqual(imported);
    });

    test("has types that need nothing else", () =>
      expectTypes(
        folder,
        name === "@ltlt/pfaffian" ? PFAFFIAN_TYPES(name) : `export * from "${name}";`,
      ));
  }

  if (name === "@ltlt/pfaffian") {
    test("does not bring the planar models", () =>
      expect(readdirSync(dirname(installed))).not.toContain("planar"));

    test.for(Object.keys(LOAD))("uses threads from .%s", async (extension) => {
      for (const program of ["threads", "routines"]) addProgram(folder, program);
      await expectThreads(folder, ["node", `threads.${extension}`], "native");
      await expectRoutines(folder, extension);
    });
  }

  if (name === "@ltlt/planar") {
    test("takes a graph from its other copy", async () => {
      const count = `
        const graph = require("@ltlt/planar").PlanarGraph.fromEdges(4, [0, 1, 2, 3], [1, 2, 3, 0]);
        import("@ltlt/planar").then(({ DimerModel }) => console.log(\`\${new DimerModel(graph).count()}\`));`;
      expect(await output(folder, ["node", "-e", count])).toBe(2);
    });
  }

  if (name === "@ltlt/io") {
    test("takes an edge list's order, and reports a doubt", async () => {
      const read = `
        const warnings = [];
        const options = { edges: true, order: 6, onWarning: (text) => warnings.push(text) };
        const { shape } = require("@ltlt/io").parseMatrix("0,1,2\\n2,3,0.5", options);
        console.log(JSON.stringify([shape, warnings.length]));`;
      expect(await output(folder, ["node", "-e", read])).toEqual([[6, 6], 1]);
    });
  }

  if (name === "@ltlt/kernels") {
    test("brings this platform's addon alone, and is a download of under 1.5 MB with any of them", () => {
      expect(readdirSync(dirname(installed)).sort()).toEqual([
        "addon-linux-x64",
        "kernels",
        "matrix",
      ]);
      for (const addon of ADDONS)
        expect(statSync(tarball).size + statSync(addon.tarball).size).toBeLessThan(1.5e6);
    });

    test("multiplies natively, and in WebAssembly once the addon is broken or gone", async () => {
      const multiply = `
        const { backend, gemm, Matrix } = require("@ltlt/kernels");
        const C = Matrix.zeros(1, 1);
        gemm(1, [[1, 2]], [[3], [4]], 0, C);
        console.log(JSON.stringify([backend().name, C.get(0, 0)]));`;
      const result = () => output(folder, ["node", "-e", multiply]);
      expect(await result()).toEqual(["native", 11]);
      // Package managers may also put it below the package.
      const addon = join(installed, "node_modules/@ltlt/addon-linux-x64");
      mkdirSync(dirname(addon), { recursive: true });
      renameSync(join(installed, "../addon-linux-x64"), addon);
      expect(await result()).toEqual(["native", 11]);
      writeFileSync(join(addon, `${version}.node`), "broken");
      expect(await result()).toEqual(["wasm", 11]);
      rmSync(addon, { recursive: true });
      expect(await result()).toEqual(["wasm", 11]);
    });
  }

  if (name === "@ltlt/cli") {
    test("counts the chessboard's tilings", async () => {
      const ltlt = (...args) => output(folder, ["node_modules/.bin/ltlt", ...args, "--json"]);
      expect(await ltlt("info")).toMatchObject({ version, backend: "native" });
      expect(Number((await ltlt("pfaffian", CHESSBOARD)).pfaffian)).toBeCloseTo(12988816, 4);
    });

    const json = (words) =>
      output(folder, ["node_modules/.bin/ltlt", ...words.split(" "), "--json"]);

    test("solves both planar models", async () => {
      writeFileSync(join(folder, "square.txt"), "1 2\n2 3\n3 4\n4 1");
      expect(await json("dimers square.txt --count --probabilities")).toMatchObject({
        count: "2",
        probabilities: Array(4).fill(expect.closeTo(0.5, 6)),
      });
      const cold = await json("ising square.txt --beta 30 --correlations --samples 1 --seed 5");
      expect(cold).toMatchObject({ seed: 5, correlations: Array(4).fill(expect.closeTo(1, 6)) });
      expect(new Set(cold.samples[0]).size).toBe(1);
    });

    test("has the flags for patterns, orders, headers and memory", async () => {
      writeFileSync(join(folder, "pair.txt"), "0 1 4");
      const { entries } = await json("inverse pair.txt --edges --on-pattern --accuracy 1e-12");
      expect(entries).toEqual([[0, 1, -0.25]]);
      expect(await json("dimers pair.txt --order 4 --count")).toMatchObject({ n: 4, count: "0" });
      writeFileSync(join(folder, "pair.csv"), "0,1\n-1,0");
      expect((await json("pfaffian pair.csv --no-header --max-memory 1G")).pfaffian).toBe("1");
    });

    test("has the flags for accuracy, residues, edges and transposes, and reads HDF5", async () => {
      const pfaffian = async (...args) =>
        (await output(folder, ["node_modules/.bin/ltlt", "pfaffian", ...args, "--json"])).pfaffian;
      writeFileSync(join(folder, "edges.txt"), "1 2 10");
      expect(await pfaffian("edges.txt", "--edges", "--modulus", "7")).toBe("3");
      expect(await pfaffian("edges.txt", "--edges", "--transpose", "--accuracy", "1e-12")).toBe(
        "-10",
      );
      await run(folder, [
        "/usr/bin/python3",
        "-c",
        "import h5py; h5py.File('a.h5', 'w')['A'] = [[0, 3], [-3, 0]]",
      ]);
      expect(await pfaffian("a.h5")).toBe("3");
    });
  }
});
