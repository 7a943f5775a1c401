export function randomRow(random, n, i, row = new Float64Array(n)) {
  for (let j = 0; j < n; j++) row[j] = j === i ? 0 : 2 * random.uniform() - 1;
  return row;
}

/** A function that makes and accepts move k, of four kinds in turn. */
export function mixedMoves(walker, random) {
  const rowsFor = (indices, length) =>
    indices.map((i) =>
      Array.from({ length }, (_, j) =>
        indices.includes(j) ? Math.sign(j - i) / 2 : random.value(),
      ),
    );
  return (k) => {
    const [n, i] = [walker.order, random.below(walker.order - 3)];
    if (k % 4 === 0) walker.proposeAppend(...rowsFor([n, n + 1], n + 2));
    else if (k % 4 === 1) walker.proposeRows([i + 2, i], rowsFor([i + 2, i], n));
    else if (k % 4 === 2) walker.proposeRemove(i, i + 3);
    else walker.propose(i, rowsFor([i], n)[0]);
    walker.accept();
  };
}
