import { TRAITS } from "@ltlt/matrix/internal";
import { FRAME } from "../../generated/constants";
import type { Block } from "../block";
import { engine } from "./current";
import { describeOperand, frame } from "./engine";

/** Takes calls to run later, or elsewhere. */
export interface Recorder {
  add(frame: Float64Array, operands: readonly Block[], count: number): number;
}

let recording: Recorder | undefined;

/** Puts the calls that `body` makes into `recorder`, in place of running them. */
export function record(recorder: Recorder, body: () => void): void {
  recording = recorder;
  try {
    body();
  } finally {
    stopRecording();
  }
}

export function isRecording(): boolean {
  return recording !== undefined;
}

export function stopRecording(): void {
  recording = undefined;
}

export function call(
  kernel: number,
  written: number,
  a: Block,
  b?: Block,
  c?: Block,
  d?: Block,
  e?: Block,
): number {
  const count = e ? 5 : d ? 4 : c ? 3 : b ? 2 : 1;
  frame[FRAME.KERNEL] = kernel;
  frame[FRAME.TYPE] = TRAITS[a.dtype].index;
  frame[FRAME.OPERAND_COUNT] = count;
  describeOperand(0, a);
  if (b) describeOperand(1, b);
  if (c) describeOperand(2, c);
  if (d) describeOperand(3, d);
  if (e) describeOperand(4, e);
  const result = recording
    ? recording.add(frame, [a, b, c, d, e] as Block[], count)
    : engine().run(written, a, b, c, d, e);
  if (result === FRAME.REFUSED) throw new Error(`ltlt bug: kernel ${kernel} refused its operands`);
  return result;
}
