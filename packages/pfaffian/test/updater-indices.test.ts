// An updater whose order changes.
import {
  DTYPES,
  isSingle,
  logDistance,
  logPfaffianBySchur,
  Plain,
  Random,
  thrownBy,
} from "@ltlt/testing";
import { describe, expect, test } from "vitest";
import { PfaffianUpdater } from "../src";

import { valueAt } from "./values";

describe.each(DTYPES)("%s", (dtype) => {
  const bound = isSingle(dtype) ? 5e-3 : 1e-9;

  test("an updater's entries, columns and clones, after indices have moved", () => {
    const random = new Random(3, dtype);
    const walker = new PfaffianUpdater(random.skew(12).as(dtype));
    walker.proposeRemove(1, 4);
    walker.accept();
    const twin = walker.clone();
    twin.proposeRemove(0, 1);
    twin.accept();
    const M = Plain.of(walker.inverse());
    expect(M.times(walker.matrix()).distance(Plain.identity(10))).toBeLessThan(bound);
    expect(M.distance(M.map((_, i, j) => walker.inverseEntry(i, j)))).toBeLessThan(bound);
    expect(M.distance(M.map((_, i, j) => valueAt(walker.inverseColumn(j), i, dtype)))).toBeLessThan(
      bound,
    );
    twin.refactor();
    expect(logDistance(twin.logPfaffian(), logPfaffianBySchur(twin.matrix()))).toBeLessThan(bound);
    expect([walker, twin].map((each) => each.statistics())).toMatchObject([
      { proposed: 1, accepted: 1, refactorings: 0 },
      { proposed: 2, accepted: 2, refactorings: 1 },
    ]);
  });

  test("a removal or an append that leaves a singular matrix is undone", () => {
    const random = new Random(4, dtype);
    const start = random.skew(8);
    // Rows 0 and 2 differ only in columns 1 and 5.
    const A = Plain.skew(8, (i, j) =>
      i === 2 && j === 0 ? 0 : j === 2 && i !== 5 ? start.get(i, 0) : start.get(i, j),
    );
    const walker = new PfaffianUpdater(A.as(dtype));
    const copy = [...A.row(3, dtype), 0, 1];
    for (const propose of [
      () => walker.proposeRemove(1, 5),
      () =>
        walker.proposeAppend(copy.with(9, 0), [...A.row(0, dtype).map((_, j) => +(j !== 3)), 0, 0]),
    ]) {
      propose();
      expect(thrownBy(() => walker.accept())).toMatchObject({ code: "SINGULAR" });
      expect(A.distance(walker.matrix())).toBe(0);
      expect(A.times(walker.inverse()).distance(Plain.identity(8))).toBeLessThan(bound);
    }
  });
});
