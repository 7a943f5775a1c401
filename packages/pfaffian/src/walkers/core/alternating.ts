import type { Move } from "./move";

/** Two reusable moves of one kind. A bad proposal is made in the one that is not pending, and so spoils nothing. */
export class Alternating<Kind extends Move> {
  private first: Kind | undefined;
  private second: Kind | undefined;

  constructor(private readonly create: () => Kind) {}

  besides(pending: Move | undefined): Kind {
    this.first ??= this.create();
    if (pending !== this.first) return this.first;
    this.second ??= this.create();
    return this.second;
  }
}
