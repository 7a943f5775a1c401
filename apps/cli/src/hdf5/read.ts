import { open, stat } from "node:fs/promises";
import { LtltError, type ReadOptions } from "@ltlt/io";
import {
  type Found,
  isMat,
  malformed,
  storedMatrix,
  WAIT,
  withoutParameters,
} from "@ltlt/io/internal";
import { bytesOf, causeOf } from "./datasets";
import { References } from "./references";
import { variablesIn } from "./variables";

const SIGNATURE = "\x89HDF\r\n\x1a\n";
/** A block of any content may come first, as MATLAB's header does. */
const STARTS = [0, 512, 1024, 2048, 4096];
const BY_COLUMNS = /^(?:MATLAB 7\.3|Julia data file|HDF5-based Julia)/;

/** The first bytes of the file, if it is HDF5. The library has to seek, so a pipe is left unread. */
export async function hdf5Head(file: string): Promise<string | undefined> {
  if (!(await stat(file)).isFile()) return undefined;
  const handle = await open(file);
  const { buffer } = await handle
    .read(Buffer.alloc(2 * Math.max(...STARTS)))
    .finally(() => handle.close());
  const head = buffer.toString("latin1");
  return STARTS.some((start) => head.startsWith(SIGNATURE, start)) &&
    !/^(?:PK|.NUMPY)/.test(head) &&
    !isMat(buffer)
    ? head
    : undefined;
}

/** With `member`, no other array is read. */
export async function* readHdf5(
  file: string,
  head: string,
  options: ReadOptions,
  member: string | undefined,
): AsyncGenerator<Found> {
  const { File, Module: library } = await load();
  const { size } = await stat(file);
  let root: InstanceType<typeof File> | undefined;
  let count = 0;
  try {
    root = new File(file, "r");
    const place = { name: "", depth: 0, isReversed: BY_COLUMNS.test(head) };
    const variables = variablesIn(root, place, {
      options,
      member,
      references: new References(library, root, size),
      bytesOf: (dataset) => bytesOf(library, dataset, size),
    });
    for (const content of withoutParameters(variables)) {
      if (content === WAIT) continue;
      yield "error" in content
        ? { ...content, index: count++ }
        : storedMatrix(content, count++, options);
    }
  } catch (error) {
    if (error instanceof LtltError) throw error;
    throw malformed(`the HDF5 file is damaged (${causeOf(error)})`);
  } finally {
    root?.close();
  }
  if (count === 0 && member === undefined) throw malformed("the file holds no matrix");
}

async function load(): Promise<typeof import("h5wasm/node")> {
  // The library keeps the `console.error` that it starts with, and would print its own remarks.
  const { error } = console;
  console.error = (): void => {};
  try {
    const h5wasm = await import("h5wasm/node");
    (await h5wasm.ready).activate_throwing_error_handler();
    return h5wasm;
  } catch (error) {
    // The library hides the cause behind an error of its own.
    if ((error as NodeJS.ErrnoException).code === "ERR_MODULE_NOT_FOUND") throw error;
    throw new LtltError(
      "TOO_LARGE",
      "the HDF5 library cannot start; it reserves 10 GiB of addresses, so raise ulimit -v, or set " +
        "NODE_OPTIONS=--disable-wasm-trap-handler",
    );
  } finally {
    console.error = error;
  }
}
