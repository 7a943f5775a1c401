// How tasks that share a panel's rows agree on a pivot. Each offers its best row, in a column of
// `offers`; column 0 has the top row, which the pivot's will replace. In the next round each task
// picks the same winner. An offer has the whole row, so a task touches no row of the panel but its own.
import {
  Element,
  type Int,
  int,
  loop,
  machine,
  type Operand,
  type Pointer,
  type Real,
  real,
  when,
} from "@ltlt/kernelgen";
import { OFFER } from "../../src/offer";
import { findLargest, rescaling } from "./pivot";

/** A task's number, from 0, and its rows. */
export interface Share {
  readonly task: Int;
  readonly from: Int;
  readonly to: Int;
}

export const SHARE = { task: "int", from: "int", to: "int" } as const;

export function owns({ from, to }: Share, row: Int): Int {
  return from.le(row).and(row.lt(to));
}

/** Asks early for entries that another core may have written. */
export function fetch(start: Pointer, count: Int): void {
  loop(0, count, (k) => start.at(k).prefetch("L2"), 64 / machine().elementBytes);
}

/** Offers for the pivot of column j, with the rows' entries from column `live` on. */
export function makeOffers(X: Operand, j: Int, live: Int, share: Share, offers: Operand): void {
  const [top, column] = [j.add(1), X.at(0, j)];
  const offer = (box: Pointer, row: Int): void => {
    box.at(OFFER.VALUE).put(column.at(row).get());
    box.at(OFFER.ROW).put(Element.of(row.toReal()));
    loop(live, j, (c) => box.at(OFFER.ENTRIES).at(c.sub(live)).put(X.at(row, c).get()));
  };
  when(owns(share, top), () => offer(offers.origin, top));
  const [box, from] = [offers.at(0, share.task.add(1)), share.from.max(top)];
  const search = (): void => {
    const { row, size } = findLargest(column, { from, to: share.to, alignTo: column });
    offer(box, row);
    when(size.isFinite().not(), () => box.at(OFFER.VALUE).put(Element.of(real(0).div(0))));
  };
  when(from.lt(share.to), search, () => box.at(OFFER.VALUE).put(Element.of(0)));
}

export interface Winner {
  readonly row: Int;
  /** Its real part is NaN if any entry of the column is not finite. */
  readonly value: Element;
  readonly entries: Pointer;
}

/** The row that `findLargest` gives for the whole of column j: scaling by 2ᵏ changes no comparison. */
export function pickWinner(X: Operand, j: Int, live: Int, offers: Operand): Winner {
  const [best, value] = [int(0).variable(), offers.at(OFFER.VALUE).get().variable()];
  loop(1, offers.columns, (k) => {
    const rival = offers.at(OFFER.VALUE, k).get();
    const scale = rescaling(value.largestPart().max(rival.largestPart()));
    const sizeOf = (x: Element): Real =>
      machine().parts === 1 ? x.largestPart() : x.scale(scale).squaredModulus();
    when(sizeOf(rival).gt(sizeOf(value)).or(rival.parts[0].isFinite().not()), () => {
      best.set(k);
      value.set(rival);
    });
  });
  const row = offers.at(OFFER.ROW, best).get().parts[0].toInt().max(j.add(1)).min(X.rows.sub(1));
  const entries = offers.at(OFFER.ENTRIES, best);
  for (const start of [entries, offers.at(OFFER.ENTRIES)]) fetch(start, j.sub(live).add(1));
  return { row, value, entries };
}

/** A task's part in swapping the winner with the top row, in the columns from `live` to j + 1. */
export function swapInPanel(
  X: Operand,
  j: Int,
  live: Int,
  share: Share,
  offers: Operand,
  { row, value, entries }: Winner,
): void {
  const top = j.add(1);
  const fill = (i: Int, source: Pointer, last: Element): void =>
    when(owns(share, i), () => {
      loop(live, j, (c) => X.at(i, c).put(source.at(c.sub(live)).get()));
      X.at(i, j).put(last);
    });
  fill(row, offers.at(OFFER.ENTRIES), offers.at(OFFER.VALUE).get());
  fill(top, entries, value);
}
