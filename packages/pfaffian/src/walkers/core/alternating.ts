import type { Move } from "./move";

/** Two reusable moves of one kind. A bad proposal is made in the one that is not pending, and so spoils nothing. */
export class Alternating<Kind extends Move, State> {
  private first: Kind | undefined;
  private second: Kind | undefined;

  constructor(private readonly make: (state: State) => Kind) {}

  besides(pending: Move | undefined, state: State): Kind {
    this.first ??= this.make(state);
    if (pending !== this.first) return this.first;
    this.second ??= this.make(state);
    return this.second;
  }
}
