/** The Pfaffian of a strict upper triangle of even order, which is destroyed. */
export function fractionFreePfaffian(X: bigint[][]): bigint {
  const n = X.length;
  // Invariant: X[i][j], for k ≤ i < j, is the Pfaffian on the indices 0:k, i and j; and `previous`
  // is that on 0:k. So each division is exact, as in Bareiss's elimination.
  let [previous, sign] = [1n, 1n];
  for (let k = 0; k < n; k += 2) {
    const partner = X[k].findIndex((entry, j) => j > k && entry !== 0n);
    if (partner < 0) return 0n;
    if (partner > k + 1) {
      swapIndices(X, k, k + 1, partner);
      sign = -sign;
    }
    const [first, second, pivot] = [X[k], X[k + 1], X[k][k + 1]];
    for (let i = k + 2; i < n; i++) {
      const row = X[i];
      for (let j = i + 1; j < n; j++) {
        row[j] = (pivot * row[j] - first[i] * second[j] + second[i] * first[j]) / previous;
      }
    }
    previous = pivot;
  }
  return sign * previous;
}

/** Swaps indices a < b in the strict upper triangle, from row `first` on. */
function swapIndices(X: bigint[][], first: number, a: number, b: number): void {
  for (let i = first; i < a; i++) [X[i][a], X[i][b]] = [X[i][b], X[i][a]];
  for (let i = a + 1; i < b; i++) [X[a][i], X[i][b]] = [-X[i][b], -X[a][i]];
  for (let j = b + 1; j < X.length; j++) [X[a][j], X[b][j]] = [X[b][j], X[a][j]];
  X[a][b] = -X[a][b];
}
