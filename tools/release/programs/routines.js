// Prints whether workers took part in a sparse and in an exact Pfaffian, and gave the same result. For these
// they load the installed package themselves; if they cannot, the library works on one thread and says nothing.
import { configure, logPfaffian, pfaffianExact, SparseSkew } from "@ltlt/pfaffian";
import { board, edgesOf } from "@ltlt/testing";

const builtin = process.getBuiltinModule("node:worker_threads");
const { receiveMessageOnPort } = builtin;
let answers = 0;
builtin.receiveMessageOnPort = (port) => {
  const letter = receiveMessageOnPort(port);
  if (letter?.message.output !== undefined) answers++;
  return letter;
};

function isShared(compute, side) {
  const result = () => compute(SparseSkew.fromEdges(...edgesOf(board(side))));
  configure({ threads: 1 });
  const alone = result();
  configure({ threads: 2 });
  answers = 0;
  // Workers start only after some work, and take a while to load.
  for (const end = Date.now() + 60_000; answers === 0 && Date.now() < end; )
    if (result() !== alone) return false;
  return answers > 0;
}

const sparse = isShared((S) => logPfaffian(S).logAbs, 256);
console.log(JSON.stringify({ sparse, exact: isShared(pfaffianExact, 48) }));
