// The addons for macOS cannot be run on Linux. These are the things that its loader asks of them.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../src/packages.js";
import { run } from "./support.js";

const [SYMBOLS, LIBRARY, UUID, SIGNATURE] = [0x2, 0xc, 0x1b, 0x1d];
const textAt = (bytes, at) => bytes.toString("latin1", at, bytes.indexOf(0, at));

describe.each([
  ["darwin-x64", 0x1000007],
  ["darwin-arm64", 0x100000c],
])("%s", (platform, processor) => {
  const bytes = readFileSync(join(ROOT, `packages/kernels/prebuilds/${platform}.node`));
  const word = (at) => bytes.readUInt32LE(at);
  const commands = [];
  for (let at = 32; commands.length < word(16); at += word(at + 4)) commands.push(at);
  const placesOf = (kind) => commands.filter((at) => word(at) === kind);

  test("is a bundle for its processor, with a UUID, that needs libSystem alone", () => {
    expect([word(0), word(4), word(12), placesOf(UUID).length]).toEqual([
      0xfeedfacf,
      processor,
      8,
      1,
    ]);
    expect(placesOf(LIBRARY).map((at) => textAt(bytes, at + word(at + 8)))).toEqual([
      "/usr/lib/libSystem.B.dylib",
    ]);
  });

  test("exports the entry point, and imports only what Node and libSystem export", async () => {
    const [table] = placesOf(SYMBOLS);
    const names = (type) =>
      Array.from({ length: word(table + 12) }, (_, k) => word(table + 8) + 16 * k)
        .filter((at) => bytes[at + 4] === type)
        .map((at) => textAt(bytes, word(table + 16) + word(at)));
    expect(names(0xf)).toEqual(["_napi_register_module_v1"]);
    const { stdout } = await run(ROOT, ["nm", "--dynamic", "--defined-only", process.execPath]);
    const foreign = names(0x1).filter(
      (name) => !(name.startsWith("_napi") && stdout.includes(` ${name.slice(1)}\n`)),
    );
    expect(foreign).toEqual(["dyld_stub_binder"]);
  });

  test.runIf(platform === "darwin-arm64")("has an ad hoc signature that matches every page", () => {
    const blob = word(placesOf(SIGNATURE)[0] + 8);
    const directory = blob + bytes.readUInt32BE(blob + 16);
    const [magic, hashes, pages, end] = [0, 16, 28, 32].map((at) =>
      bytes.readUInt32BE(directory + at),
    );
    const size = 2 ** bytes[directory + 39];
    expect([magic, end, pages]).toEqual([0xfade0c02, blob, Math.ceil(blob / size)]);
    for (let k = 0; k < pages; k++) {
      const page = bytes.subarray(k * size, Math.min(end, (k + 1) * size));
      const at = directory + hashes + 32 * k;
      expect(bytes.toString("hex", at, at + 32)).toBe(
        createHash("sha256").update(page).digest("hex"),
      );
    }
  });
});
