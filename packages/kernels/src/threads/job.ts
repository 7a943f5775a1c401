import { FRAME } from "../../generated/constants";
import type { Block, Store } from "../block";
import type { Recorder } from "../engine/call";
import type { Engine } from "../engine/engine";
import { type Board, MAX_CALLS, MAX_TASKS, SLOT } from "./protocol";

/** Kernel calls, as they are written to the board. */
export class Job implements Recorder {
  /** The tasks that were recorded whole. */
  tasks = 0;
  /** False once a call could not be recorded. */
  private isComplete = true;
  private calls = 0;
  /** This also keeps the lent arrays alive. */
  private readonly tickets = new Map<Store, number>();

  constructor(
    private readonly board: Board,
    private readonly engine: Engine,
  ) {}

  add(frame: Float64Array, operands: readonly Block[], count: number): number {
    for (let k = 0; k < count; k++) {
      const { store } = operands[k];
      const ticket = this.tickets.get(store) ?? this.engine.lend(store);
      if (ticket < 0) this.isComplete = false;
      else this.tickets.set(store, ticket);
      frame[FRAME.OPERANDS + k * FRAME.OPERAND_SIZE + FRAME.SOURCE] = ticket;
    }
    if (this.calls === MAX_CALLS) this.isComplete = false;
    else this.board.frames.set(frame, this.calls++ * FRAME.SIZE);
    return 0;
  }

  get hasRoom(): boolean {
    return this.isComplete && this.tasks < MAX_TASKS;
  }

  endTask(): void {
    if (this.isComplete) this.board.control[SLOT.STARTS + ++this.tasks] = this.calls;
  }

  /** Takes the lent arrays back. No worker may be using them. */
  close(): void {
    for (const ticket of this.tickets.values()) this.engine.reclaim(ticket);
    this.tickets.clear();
  }
}
