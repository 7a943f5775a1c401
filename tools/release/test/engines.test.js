// The WebAssembly back end outside V8, and under a Content Security Policy.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { LIBRARIES } from "../src/packages.js";
import { addProgram, emptyFolder, output, project } from "./support.js";

const REPORT = `const report = (text) => fetch("/report?" + encodeURIComponent(text));
  console.log = report;
  onerror = (message) => report(JSON.stringify({ message }));`;
const PAGE = '<script src="/report.js"></script><script src="/numerical.js"></script>';
/** Everything but our own page goes to a proxy that is the test's server too, so Firefox calls no one. */
const FIREFOX_SETTINGS = (port) =>
  Object.entries({
    type: 1,
    http: "127.0.0.1",
    http_port: port,
    ssl: "127.0.0.1",
    ssl_port: port,
    failover_direct: false,
  })
    .map(([name, value]) => `user_pref("network.proxy.${name}", ${JSON.stringify(value)});\n`)
    .join("");

const BROWSERS = {
  Firefox(profile, port) {
    writeFileSync(join(profile, "user.js"), FIREFOX_SETTINGS(port));
    return ["firefox-esr", "--headless", "--no-remote", "--profile", profile];
  },
  Chromium: (profile) => [
    "chromium",
    "--headless",
    "--disable-gpu",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--remote-debugging-port=0",
    `--user-data-dir=${profile}`,
    ...(process.getuid() === 0 ? ["--no-sandbox"] : []),
  ],
};

let folder;
let program;
beforeAll(async () => {
  folder = await project(
    "project",
    LIBRARIES.map(({ name }) => name),
  );
  addProgram(folder, "numerical");
  const entryPoints = [join(folder, "numerical.cjs")];
  program = buildSync({ entryPoints, bundle: true, write: false }).outputFiles[0].text;
});

test("JavaScriptCore agrees with the references", async () => {
  writeFileSync(join(folder, "shell.js"), `globalThis.console = { log: print };\n${program}`);
  expect(await output(folder, ["jsc", "shell.js"])).toMatchObject({ name: "wasm", threads: 1 });
});

describe.each(Object.keys(BROWSERS))("%s", (name) => {
  let visits = 0;
  async function reportUnder(policy) {
    const files = { "/": PAGE, "/report.js": REPORT, "/numerical.js": program };
    const server = createServer(({ url }, response) => {
      if (url.startsWith("/report?")) server.emit("report", decodeURIComponent(url.slice(8)));
      const type = `text/${url === "/" ? "html" : "javascript"}; charset=utf-8`;
      response.writeHead(url in files ? 200 : 404, {
        "Content-Type": type,
        "Content-Security-Policy": policy,
      });
      response.end(files[url]);
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const [{ port }, profile] = [server.address(), emptyFolder(`${name}-${visits++}`)];
    const [command, ...flags] = BROWSERS[name](profile, port);
    const options = { stdio: "ignore", detached: true, env: { ...process.env, HOME: profile } };
    const browser = spawn(command, [...flags, `http://127.0.0.1:${port}/`], options);
    try {
      return JSON.parse(await once(server, "report", { signal: AbortSignal.timeout(240_000) }));
    } finally {
      process.kill(-browser.pid, "SIGKILL");
      await once(browser, "close");
      server.close().closeAllConnections();
    }
  }

  test("agrees with the references, under a policy that allows WebAssembly alone", async () => {
    expect(await reportUnder("default-src 'self' 'wasm-unsafe-eval'")).toMatchObject({
      name: "wasm",
    });
  });

  test("is told what a stricter policy lacks", async () => {
    expect((await reportUnder("default-src 'self'")).message).toContain(
      "must allow 'wasm-unsafe-eval'",
    );
  });
});
