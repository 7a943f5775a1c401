// The two pivoted panels, for tasks that share their rows. A call is one round of one task, and no task
// may start a round before all have ended the last. Each entry gets the bits that it gets on one thread.
import {
  demand,
  Element,
  type Int,
  int,
  kernel,
  loop,
  Operand,
  sweep,
  times,
  when,
} from "@ltlt/kernelgen";
import { OFFER } from "../../src/offer";
import { flushers } from "../inlined/border";
import {
  fetch,
  makeOffers,
  owns,
  pickWinner,
  SHARE,
  type Share,
  swapInPanel,
} from "../inlined/offers";
import { catchUp, eachSample, finishPair, pivotSample, updateSample } from "../inlined/pairs";
import { divider, swapBelow, swapBetween } from "../inlined/pivot";
import { addProduct, tridiagonalProduct } from "../inlined/products";

function demandShare(X: Operand, { task, from, to }: Share, tasks: Int): void {
  demand(X.columns.eq(X.rows), int(0).le(from), to.le(X.rows), int(0).le(task), task.lt(tasks));
}

/** A task's part in swapping a < b, right of column a − 1. Between a and b it takes the given indices. */
function swapBeyondPanel(X: Operand, a: Int, b: Int, share: Share, [from, to]: Int[]): void {
  swapBetween(X, a, b, from, to);
  when(owns(share, b), () => X.at(b, a).put(X.at(b, a).get().neg()));
  swapBelow(X, a, b, share.from.max(b.add(1)), share.to);
}

/**
 * `leftPanel` with pivots, for the columns from `first`, which is up to date, to the length of `tau`. Round j
 * eliminates column j − 1, and updates and searches column j. The two halves of `offers` take turns.
 * Each task has a `tau` and a `work` of its own; column 1 of `work` gets the swap of j, and at its top
 * the first column that is not finite, or not eliminated.
 */
export const leftPanelRound = kernel(
  {
    X: "out",
    tau: "out",
    work: "out",
    offers: "out",
    j: "int",
    s: "int",
    first: "int",
    live: "int",
    ...SHARE,
  },
  ({ X, tau, work, offers, j, s, first, live, ...share }) => {
    const [end, boxes] = [tau.rows, offers.columns.div(2)];
    demandShare(X, share, boxes.sub(1));
    demand(int(0).le(live), live.lt(s), live.le(first), first.le(j), j.le(end), end.lt(X.rows));
    demand(tau.holds(0), work.holds(end.add(1), 2), offers.holds(end.sub(live).add(OFFER.ENTRIES)));
    const offersFor = (column: Int): Operand =>
      offers.part(0, column.and(1).mul(boxes), offers.rows, boxes);
    const soundUntil = work.at(0, 1);

    when(j.eq(first), () => soundUntil.put(Element.of(j.toReal())));
    when(j.gt(first), () => {
      const last = j.sub(1);
      const winner = pickWinner(X, last, live, offersFor(last));
      const { row, value } = winner;
      const [from, to, column] = [share.from.max(j.add(1)), share.to, X.at(0, last)];
      work.at(j, 1).put(Element.of(row.toReal()));
      const isSound = value.parts[0].isFinite().and(last.toReal().eq(soundUntil.get().parts[0]));
      when(isSound, () => soundUntil.put(Element.of(j.toReal())));
      tau.at(last).put(value);
      when(row.gt(j), () => swapBeyondPanel(X, j, row, share, [from, to.min(row)]));
      swapInPanel(X, last, live, share, offersFor(last), winner);
      when(owns(share, j), () => column.at(j).put(Element.of(1)));
      when(value.largestPart().gt(0), () => {
        const divide = divider(value);
        sweep({ from, to, alignTo: column }, (span) => {
          span.store(column, divide(span.load(column)));
          X.at(span.row, j.add(1)).prefetch("L2");
        });
      });
      when(s.lt(j).and(j.lt(end)), () => {
        const [known, height] = [j.sub(s).add(1), to.sub(from)];
        const rowOfL = new Operand(winner.entries.at(s.sub(1).sub(live)), known, int(1), 1, known);
        tridiagonalProduct(tau.part(s, 0, known.sub(1), 1), rowOfL, work);
        addProduct(
          X.part(from, s.sub(1), height, known),
          work,
          X.part(from, j, height, 1),
          Element.of(-1),
        );
      });
    });
    when(j.lt(end), () => {
      makeOffers(X, j, live, share, offersFor(j));
      // A row of L ends in its literal 1.
      const endRow = (box: Int): void =>
        offersFor(j).at(j.sub(live).add(OFFER.ENTRIES), box).put(Element.of(1));
      endRow(share.task.add(1));
      when(owns(share, j.add(1)), () => endRow(int(0)));
    });
  },
);

/**
 * `pairPanel`, for a panel that ends within task 0's rows. Round j, for an even j, swaps; round j + 1 makes the
 * pair, and searches column j + 2; round −1 searches column 0. `mail` has the offers, and in its last column
 * what task 0 finds in the swap: rows j + 1 and j + 2 of the panel, and each sample's crossing.
 * Once a factor is zero or not finite, the offers stay as they are, and so all later factors are that one.
 */
export const pairPanelRound = kernel(
  {
    X: "out",
    factors: "out",
    border: "out",
    figures: "out",
    mail: "out",
    round: "int",
    largest: "real",
    ...SHARE,
  },
  ({ X, factors, border, figures, mail, round, largest, ...share }) => {
    const [count, tasks, j] = [factors.rows.mul(2), mail.columns.sub(2), round.and(-2)];
    demandShare(X, share, tasks);
    demand(int(-1).le(round), round.lt(count), count.lt(X.rows), factors.holds(0));
    demand(
      border.rows.eq(X.rows),
      border.columns.and(1).not(),
      figures.holds(border.columns.div(2).add(1)),
    );
    demand(mail.holds(count.add(border.columns).mul(2).add(OFFER.ENTRIES)));
    const offers = mail.part(0, 0, mail.rows, tasks.add(1));
    const head = new Operand(mail.at(0, offers.columns), int(2), count, 1, int(2));
    const crossingAt = (sample: Int, k: number) => head.at(k, count.add(sample.mul(2)));
    const gauge = { border, figures: figures.origin, largest };
    const [second, next, l] = [j.add(1), j.add(2), X.at(0, j)];
    const growthOfTask = offers.at(OFFER.GROWTH, share.task.add(1));

    const prepareUpdate = (row: Int, tau: Element): void => {
      loop(0, second, (c) => times(2, (k) => head.at(k, c).put(X.at(second.add(k), c).get())));
      catchUp(X, j, { from: next, to: next.add(1), alignTo: l }, head);
      head.at(1, second).put(X.at(next, second).get());
      eachSample(gauge, (lines, corner, sample) => {
        const crossing = pivotSample(lines, corner, [j, row], divider(tau));
        for (const [k, entry] of crossing.entries()) crossingAt(sample, k).put(entry);
      });
    };
    const swap = (): void => {
      const winner = pickWinner(X, j, int(0), offers);
      const { row, value } = winner;
      const proceed = (): void => {
        // This is the slow part, and so is cut evenly. Task 0 gets the index `next`.
        const cut = (task: Int): Int =>
          next.add(row.sub(next).mul(task).add(tasks).sub(1).div(tasks));
        when(row.gt(second), () =>
          swapBeyondPanel(X, second, row, share, [cut(share.task), cut(share.task.add(1))]),
        );
        swapInPanel(X, j, int(0), share, offers, winner);
        when(share.task.not(), () => {
          factors.at(j.div(2)).put(value.scale(row.eq(second).chooseReal(-1, 1)));
          prepareUpdate(row, value);
        });
      };
      const stop = (): void =>
        when(share.task.not(), () => {
          factors.at(j.div(2)).put(Element.of(value.largestPart()));
          head.at(0, j).put(Element.of(0));
        });
      when(value.largestPart().gt(0), proceed, stop);
    };

    const update = (): void => {
      const [flushL, flushX] = flushers(largest);
      const [divide, growth] = [divider(head.at(0, j).get()), growthOfTask.splatPart(0).variable()];
      const rows = { from: share.from.max(next), to: share.to, alignTo: l };
      fetch(head.origin, next.mul(2));
      catchUp(X, j, { ...rows, from: share.from.max(next.add(1)) }, head);
      finishPair(X, j, rows, head, { toL: (v) => flushL(divide(v)), toX: flushX, growth });
      eachSample(gauge, (lines, _, sample) => {
        const [zp, zq, wp, wq] = times(4, (k) => crossingAt(sample, k).get());
        updateSample(X, j, rows, lines, [zp, zq, wp, wq]);
      });
      for (const k of [1, 2]) fetch(X.at(rows.from, next.add(k)), share.to.sub(rows.from));
      growthOfTask.put(Element.of(growth.fold((a, b) => a.max(b)).lane(0)));
    };

    when(round.eq(j), swap, () => {
      const goesOn = int(1).variable();
      when(
        round.lt(0),
        () => growthOfTask.put(figures.origin.get()),
        () => {
          goesOn.set(head.at(0, j).get().largestPart().gt(0));
          when(goesOn, update);
        },
      );
      when(goesOn.and(next.lt(count)), () => makeOffers(X, next, int(0), share, offers));
    });
  },
);
