// Each site has four terminals, joined so that every way for loops to pass it has weight 1.
export const [RIGHT, LEFT, UP, DOWN] = [0, 1, 2, 3];
export const INNER_LINKS = [
  [RIGHT, LEFT, 1],
  [RIGHT, UP, -1],
  [RIGHT, DOWN, -1],
  [LEFT, UP, 1],
  [LEFT, DOWN, -1],
  [UP, DOWN, 1],
];
