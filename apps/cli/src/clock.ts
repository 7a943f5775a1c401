import { Worker } from "node:worker_threads";

const [IDLE, RUNNING, WRITING] = [0, 1, 2];
const TICK_MS = 200;

// It writes to the descriptor itself: a worker's `process.stderr` goes through the blocked thread.
const SOURCE = `
const { state, text } = require("node:worker_threads").workerData;
for (;;) {
  Atomics.wait(state, 0, ${IDLE});
  Atomics.wait(state, 0, ${RUNNING}, ${TICK_MS});
  if (Atomics.compareExchange(state, 0, ${RUNNING}, ${WRITING}) !== ${RUNNING}) continue;
  const seconds = (((Date.now() | 0) - state[2]) | 0) / 1000;
  const line = Buffer.from(text.slice(0, state[1])) + " " + seconds.toFixed(1) + " s";
  try { require("node:fs").writeSync(2, "\\r" + line.slice(0, state[3]) + "\\x1b[K"); } catch {}
  Atomics.store(state, 0, ${RUNNING});
}`;

/** Shows the elapsed time from another thread, while this one computes. */
export class Clock {
  /** The phase, the label's length, the start in milliseconds, and the terminal's width. */
  private readonly state = new Int32Array(new SharedArrayBuffer(16));
  private readonly text = new Uint8Array(new SharedArrayBuffer(256));

  constructor() {
    const workerData = { state: this.state, text: this.text };
    new Worker(SOURCE, { eval: true, workerData, execArgv: [] }).on("error", () => {}).unref();
  }

  start(label: string, width: number): void {
    const { written } = new TextEncoder().encodeInto(label, this.text);
    this.state.set([written, Date.now() | 0, width], 1);
    Atomics.store(this.state, 0, RUNNING);
    Atomics.notify(this.state, 0);
  }

  /** Once this returns, nothing more is written. */
  stop(): void {
    while (Atomics.compareExchange(this.state, 0, RUNNING, IDLE) === WRITING);
  }
}
