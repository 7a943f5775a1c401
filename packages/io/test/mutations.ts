import fc from "fast-check";
import { expect } from "vitest";
import { parseMatrices } from "../src/index";
import { failure } from "./helpers";

const edits = fc.record({
  at: fc.nat(),
  removed: fc.nat(3),
  inserted: fc.oneof(
    fc.uint8Array({ maxLength: 2 }),
    fc.constantFrom(...'[]{}(),;:."-+ej#%\n\t 019', "99999999999", "1e400", "nan"),
  ),
});

function applyEdit(bytes, { at, removed, inserted }) {
  const start = at % (bytes.length + 1);
  return Buffer.concat([
    bytes.subarray(0, start),
    Buffer.from(inserted),
    bytes.subarray(start + removed),
  ]);
}

/** However one of the files is changed, it gives full matrices or one of our errors. */
export function checkMutations(files, options = {}) {
  const mutations = fc.array(edits, { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.constantFrom(...files), mutations, fc.boolean(), (file, changes, exact) => {
      const mutated = changes.reduce(applyEdit, file);
      const outcome = failure(() => {
        for (const stored of parseMatrices(mutated, {
          ...options,
          exact,
          maxOrder: 100,
          maxBytes: 2 ** 20,
        })) {
          expect(stored.toMatrix().shape).toEqual(stored.shape);
          if (exact) expect(stored.toIntegers()).toHaveLength(stored.shape[0]);
        }
      });
      expect(outcome).toMatch(/^(no error|TOO_LARGE|SHAPE: line|BAD_FILE: .*(line|offset) \d)/);
    }),
    { seed: 1, numRuns: 10_000 },
  );
}
