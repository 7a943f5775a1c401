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
export function overlaps(input: Block, output: Block): boolean {
  if (input.isEmpty || output.isEmpty) return false;
  const [read, written] = [input.store.data.buffer, output.store.data.buffer];
  if (read !== written && !(isShared(read) && isShared(written))) return false;
  const at = commonByte(input, output);
  if (at === undefined || read === written) return at !== undefined;
  // Two SharedArrayBuffers may be one memory. Only a write shows that, and the output is ours to write.
  const [seen, flipped] = [new Uint8Array(read), new Uint8Array(written)];
  const before = Atomics.load(seen, at);
  Atomics.xor(flipped, at, 1);
  const after = Atomics.load(seen, at);
  Atomics.xor(flipped, at, 1);
  return after !== before;
}

function isShared(buffer: ArrayBufferLike): boolean {
  return buffer[Symbol.toStringTag] === "SharedArrayBuffer";
}

/** A place that both blocks take, each in its buffer. */
function commonByte(A: Block, B: Block): number | undefined {
  const [a, b] = [footprintOf(A), footprintOf(B)];
  if (a.end <= b.start || b.end <= a.start) return undefined;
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
        if (Math.abs(gap - nearest * b.step) < bytes)
          return otherStart + Math.max(gap, nearest * b.step);
      }
    }
  }
  return undefined;
}
