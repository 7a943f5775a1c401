// MATLAB's cells and Julia's lists are arrays of references: the addresses of other objects.
import { LtltError } from "@ltlt/io";
import { type ByteReader, productOf, viewOf } from "@ltlt/io/internal";
import type { Dataset, Entity, Group } from "h5wasm";
import type { Library } from "./datasets";

const ADDRESS_BYTES = 8;
/** So many may be unset or the same, and then take next to no room. */
const MOST_FREE = 2 ** 20;

export class References {
  /** Targets that have been found to hold no array, such as the one for all of MATLAB's empty cells. */
  readonly barren = new Set<bigint>([0n]);
  private paths: Map<bigint, string> | undefined;
  private followed = 0;

  constructor(
    private readonly library: Library,
    private readonly root: Group,
    private readonly fileBytes: number,
  ) {}

  addressesIn({ metadata }: Dataset, input: ByteReader): BigUint64Array {
    const count = productOf(metadata.shape ?? [0]);
    if (count > Math.max(MOST_FREE, this.fileBytes)) throw this.tooMany(`${count}`);
    const bytes = input.read(count * ADDRESS_BYTES, "the references").next().value as Uint8Array;
    return new BigUint64Array(bytes.buffer);
  }

  /** Null if no path leads there: the library opens objects by their paths alone. */
  follow(address: bigint): Entity | null {
    // Lists that share lists could multiply without end.
    if (++this.followed * ADDRESS_BYTES > this.fileBytes)
      throw this.tooMany(`over ${this.followed - 1}`);
    this.paths ??= this.allPaths();
    const path = this.paths.get(address);
    return path === undefined ? null : this.root.get(path);
  }

  /** The library's own way searches the whole file for each address. */
  private allPaths(): Map<bigint, string> {
    const paths = new Map<bigint, string>();
    for (const path of this.root.paths()) {
      // A link may be broken, or lead to another file.
      if (this.root.get_type(path) > this.library.H5G_DATASET) continue;
      const reference = this.library.create_object_reference(this.root.file_id, path);
      paths.set(viewOf(Uint8Array.from(reference)).getBigUint64(0, true), path);
    }
    return paths;
  }

  private tooMany(count: string): LtltError {
    const problem = `it claims ${count} references, which a file of ${this.fileBytes} bytes cannot hold`;
    return new LtltError("TOO_LARGE", problem);
  }
}
