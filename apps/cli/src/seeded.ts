import { createCipheriv, createHash } from "node:crypto";

const BLOCK = new Uint8Array(1024);

/** Like `Math.random`, from AES in counter mode. Keys that differ in any part give independent numbers. */
export function seededRandom(...key: readonly (string | NodeJS.ArrayBufferView)[]): () => number {
  const hash = createHash("sha256");
  for (const part of key) hash.update(createHash("sha256").update(part).digest());
  const cipher = createCipheriv("aes-256-ctr", hash.digest(), new Uint8Array(16));
  let [bytes, at] = [cipher.update(BLOCK), 0];
  return () => {
    if (at === bytes.length) [bytes, at] = [cipher.update(BLOCK), 0];
    at += 8;
    return (bytes.readUInt32LE(at - 8) * 2 ** 21 + (bytes.readUInt32LE(at - 4) >>> 11)) / 2 ** 53;
  };
}
