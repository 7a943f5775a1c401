// What a `LatticeWalker` needs of the two ways to keep its state.
import type { System } from "../core/control";
import type { Move } from "../core/move";
import type { Occupation } from "./occupation";

export interface Lattice extends System {
  readonly occupation: Occupation;
  /** Each particle's index in the table, whose derived matrix is F[x, x]⁻¹ on those. */
  readonly particlePlaces: Int32Array;
  newMove(): LatticeMove;
}

export interface LatticeMove extends Move {
  /** The move that the `count` places from `first` on of the two lists describe. */
  propose(
    particles: ArrayLike<number>,
    sites: ArrayLike<number>,
    first: number,
    count: number,
  ): this;
}
