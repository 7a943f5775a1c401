import { TRAITS } from "@ltlt/matrix/internal";
import type { Block } from "../block";

/** A block as lines of evenly spaced elements, in bytes, with both steps from 0 up. */
interface Footprint {
  readonly start: number;
  readonly end: number;
  readonly lines: number;
  readonly lineStep: number;
  readonly length: number;
  readonly step: number;
}

function footprintOf(block: Block): Footprint {
  const { bytes } = TRAITS[block.dtype];
  const axes = [
    { count: block.rows, stride: block.rowStride },
    { count: block.columns, stride: block.columnStride },
  ].map(({ count, stride }) => ({
    count,
    back: Math.min(0, (count - 1) * stride) * bytes,
    step: count > 1 ? Math.abs(stride) * bytes : 0,
  }));
  const [inner, outer] = axes.sort((a, b) => a.step - b.step);
  const start = block.store.data.byteOffset + block.offset * bytes + inner.back + outer.back;
  const end = start + (inner.count - 1) * inner.step + (outer.count - 1) * outer.step + bytes;
  return {
    start,
    end,
    lines: outer.count,
    lineStep: outer.step,
    length: inner.count,
    step: inner.step,
  };
}

/** Whether two blocks of one type share a byte. Disjoint parts of one matrix do not. */
export function overlaps(A: Block, B: Block): boolean {
  if (A.isEmpty || B.isEmpty || A.store.data.buffer !== B.store.data.buffer) return false;
  const [a, b] = [footprintOf(A), footprintOf(B)];
  if (a.end <= b.start || b.end <= a.start) return false;
  const { bytes } = TRAITS[A.dtype];
  for (let line = 0; line < a.lines; line++) {
    const start = a.start + line * a.lineStep;
    const end = start + (a.length - 1) * a.step + bytes;
    // Only these lines of B come within the span of this line of A.
    const lineSpan = (b.length - 1) * b.step + bytes;
    const first = b.lineStep
      ? Math.max(0, Math.floor((start - lineSpan - b.start) / b.lineStep) + 1)
      : 0;
    for (let other = first; other < b.lines; other++) {
      const otherStart = b.start + other * b.lineStep;
      if (otherStart >= end) break;
      for (let k = 0; k < a.length; k++) {
        const gap = start + k * a.step - otherStart;
        const nearest = b.step ? Math.min(b.length - 1, Math.max(0, Math.round(gap / b.step))) : 0;
        if (Math.abs(gap - nearest * b.step) < bytes) return true;
      }
    }
  }
  return false;
}
