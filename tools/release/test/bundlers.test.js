import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { createServer as createViteServer } from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { LIBRARIES } from "../src/packages.js";
import { addProgram, emptyFolder, expectThreads, output, project, run, tool } from "./support.js";

const USE = `
  const { backend, pfaffian } = pfaffians;
  const A = io.parseMatrix("0,1,2,3\\n-1,0,4,5\\n-2,-4,0,6\\n-3,-5,-6,0");
  console.log(JSON.stringify({ name: backend().name, pfaffian: pfaffian(A) }));`;
const SOURCES = {
  "import.mjs": `import * as io from "@ltlt/io"; import * as pfaffians from "@ltlt/pfaffian"; ${USE}`,
  "require.cjs": `const io = require("@ltlt/io"), pfaffians = require("@ltlt/pfaffian"); ${USE}`,
  "index.html": `<link rel="icon" href="data:,"><script type="module" src="/numerical.mjs"></script>`,
};
const ANSWER = { name: "wasm", pfaffian: expect.closeTo(8, 12) };

/** A bundle here can find no package. */
const faraway = emptyFolder("bundles");
let folder;
let browser;
beforeAll(async () => {
  folder = await project(
    "project",
    LIBRARIES.map(({ name }) => name),
  );
  for (const [file, text] of Object.entries(SOURCES)) writeFileSync(join(folder, file), text);
  addProgram(folder, "numerical");
  addProgram(folder, "threads");
  const { stdout } = await run(folder, [
    "sh",
    "-c",
    "command -v chromium || command -v chromium-browser",
  ]);
  browser = await chromium.launch({ executablePath: stdout.trim(), args: ["--disable-gpu"] });
});
afterAll(() => browser?.close());

/** Bundles without a warning, and returns the bundle's path. */
async function bundle(source, options, home = faraway) {
  const outfile = join(home, options.format === "esm" ? "bundle.mjs" : "bundle.cjs");
  const entryPoints = [join(folder, source)];
  const { warnings } = await build({ entryPoints, outfile, bundle: true, ...options });
  expect(warnings).toEqual([]);
  return outfile;
}

/** The JSON that a page logs. Any other message, and any error, is a failure. */
async function logged(open) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const result = new Promise((resolve, reject) => {
    page.on("pageerror", reject).on("console", (message) => {
      if (message.type() === "log") resolve(message.text());
      else if (message.type() !== "debug") reject(new Error(message.text()));
    });
  });
  const [text] = await Promise.all([result, open(page)]);
  return JSON.parse(text);
}

const visit = (server) =>
  logged((page) => page.goto(`http://127.0.0.1:${server.address().port}`, { waitUntil: "commit" }));

describe.each(["import.mjs", "require.cjs"])("esbuild, from %s", (source) => {
  test.for(["esm", "cjs", "iife"])("for Node, as %s", async (format) => {
    const file = await bundle(source, { platform: "node", format });
    expect(await output(folder, ["node", file])).toEqual(ANSWER);
  });

  test.for(["esm", "cjs", "iife"])("for a browser, as %s", async (format) => {
    const content = readFileSync(await bundle(source, { platform: "browser", format }), "utf8");
    const type = format === "esm" ? "module" : undefined;
    expect(await logged((page) => page.addScriptTag({ content, type }))).toEqual(ANSWER);
  });
});

test("a minified bundle for Node has threads", async () => {
  const file = await bundle("threads.mjs", { platform: "node", format: "cjs", minify: true });
  await expectThreads(folder, ["node", file], "wasm");
});

test.for([{ external: [] }, { external: ["@ltlt/kernels"] }])(
  "a bundle for Node is native beside the packages, with $external outside it",
  async ({ external }) => {
    const file = await bundle(
      "import.mjs",
      { platform: "node", format: "esm", external },
      join(folder, "out"),
    );
    expect(await output(folder, ["node", file])).toEqual({ ...ANSWER, name: "native" });
  },
);

test("Vite's build agrees with the references in a browser", async () => {
  await run(folder, [tool("vite"), "build"]);
  const server = createServer(({ url }, response) => {
    const file = join(folder, "dist", url === "/" ? "index.html" : url);
    if (!existsSync(file)) return response.writeHead(404).end();
    response.setHeader("Content-Type", url === "/" ? "text/html" : "text/javascript");
    response.end(readFileSync(file));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, "listening");
  expect((await visit(server)).name).toBe("wasm");
});

test("so does Vite's development server", async () => {
  const server = { host: "127.0.0.1", port: 0 };
  const vite = await createViteServer({ root: folder, logLevel: "warn", server });
  onTestFinished(() => vite.close());
  await vite.listen();
  expect((await visit(vite.httpServer)).name).toBe("wasm");
});
