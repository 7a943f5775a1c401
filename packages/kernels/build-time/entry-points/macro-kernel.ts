import { demand, type Int, kernel, type Lanes, loop, machine, maskOf, when } from "@ltlt/kernelgen";
import { microKernel } from "../inlined/micro-kernel";
import { rightStep, tileRows } from "../inlined/panels";
import { holdsTile, REGION, rowsIn } from "../inlined/region";

/** The two loops around the micro-kernel: C := left·right, plus C if `accumulates`, in a region. */
export const multiplyPacked = kernel(
  { left: "in", right: "in", C: "out", depth: "int", accumulates: "int", ...REGION },
  ({ left, right, C, depth, accumulates, ...region }) => {
    const { tileVectors, tileColumns, width, parts } = machine();
    const height = tileRows();
    const columnPanels = C.columns.add(tileColumns - 1).div(tileColumns);
    demand(depth.ge(0), right.holds(depth.mul(rightStep()), columnPanels));
    demand(left.holds(depth.mul(height * parts), C.rows.add(height - 1).div(height)));

    /** `vectors` vectors from row i, which is `skipped` rows into its panel. */
    const tile = (panels: [Int, Int], skipped: Int | 0, vectors: number, isEdge: boolean): void => {
      const [i, j] = [panels[0].mul(height).add(skipped), panels[1].mul(tileColumns)];
      const corner = C.at(i, j);
      const { columnStride } = C;
      const operands = { left: left.at(skipped, panels[0]), right: right.at(0, panels[1]) };
      const sums = microKernel({ ...operands, depth, corner, columnStride }, vectors);
      const store = (addsOld: boolean): void => {
        const column = corner.variable();
        for (const [c, sum] of sums.entries()) {
          const rows = isEdge ? rowsIn(region, C, j.add(c)) : undefined;
          const end = rows && j.add(c).lt(C.columns).choose(rows.to, 0);
          const put = (x: Lanes, v: number): void => {
            const top = i.add(v * width);
            const mask = rows && end && maskOf(rows.from.sub(top), end.sub(top));
            const at = column.at(v * width);
            at.store(addsOld ? x.add(at.load(mask)) : x, mask);
          };
          sum.forEach(put);
          column.advance(columnStride);
        }
      };
      when(
        accumulates,
        () => store(true),
        () => store(false),
      );
    };

    loop(0, columnPanels, (q) => {
      const j = q.mul(tileColumns);
      const first = rowsIn(region, C, j).from;
      const end = rowsIn(region, C, j.add(tileColumns - 1)).to;
      loop(first.div(height), end.add(height - 1).div(height), (p) => {
        const i = p.mul(height);
        // A tile on the diagonal or the rim computes only the vectors that it stores.
        const edgeTile = (): void => {
          const skipped = first.sub(i).max(0).and(-width);
          const needed = end
            .sub(i)
            .min(height)
            .sub(skipped)
            .add(width - 1)
            .div(width);
          for (let vectors = 1; vectors <= tileVectors; vectors++) {
            when(needed.eq(vectors), () => tile([p, q], skipped, vectors, true));
          }
        };
        const isWhole = holdsTile(region, C, [i, j], [height, tileColumns]);
        when(isWhole, () => tile([p, q], 0, tileVectors, false), edgeTile);
      });
    });
  },
);
