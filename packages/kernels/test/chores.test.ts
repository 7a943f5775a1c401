import { expect, test } from "vitest";
import * as kernel from "../generated/kernels";
import { configure, scratch, withScratch } from "../src/internal";
import { alongside } from "../src/threads/parallel";

test.each([1, 3])(
  "with %i threads, a chore runs once, and its error leaves no task undone",
  (threads) => {
    configure({ threads });
    withScratch(() => {
      const A = scratch("float64", 1, 8);
      for (let j = 0; j < 8; j++) A.set(0, j, j);
      const double = (j) => kernel.scale(A.column(j), 2, -1, 1);
      let chores = 0;
      expect(alongside(() => ++chores, 8, 1e9, double)).toBe(1);
      const fail = () => {
        throw new Error(`chore ${++chores}`);
      };
      expect(() => alongside(fail, 8, 1e9, double)).toThrow("chore 2");
      expect(Array.from({ length: 8 }, (_, j) => A.get(0, j))).toEqual([
        0, 4, 8, 12, 16, 20, 24, 28,
      ]);
    });
  },
);
