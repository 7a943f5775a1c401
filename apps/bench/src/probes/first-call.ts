import { pfaffian } from "@ltlt/pfaffian";

const A = [
  [0, 1, 2, 3],
  [-1, 0, 4, 5],
  [-2, -4, 0, 6],
  [-3, -5, -6, 0],
];
console.log(String(pfaffian(A)));
