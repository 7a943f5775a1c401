// Loaded before a sample. It reports each value that the sample states, on file descriptor 3.
import { writeSync } from "node:fs";
import { formatWithOptions } from "node:util";

globalThis.record = (number, ...values) => {
  writeSync(3, `${JSON.stringify([number, formatWithOptions({ depth: null }, ...values)])}\n`);
};
