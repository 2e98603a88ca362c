// Sparse test matrices, as triplets.

export function tripletsOf(size, fill) {
  const triplets = { size, rows: [], columns: [], values: [] };
  fill((row, column, value) => {
    triplets.rows.push(row);
    triplets.columns.push(column);
    triplets.values.push(value);
  });
  return triplets;
}

export const fromTable = (a) =>
  tripletsOf(a.length, (add) => {
    for (const [i, row] of a.entries()) for (const [j, value] of row.entries()) add(i, j, value);
  });

/** A stencil of [di, dj, weight] on an n × n grid with zero boundary values. */
export const fromStencil = (n, stencil) =>
  tripletsOf(n * n, (add) => {
    for (let k = 0; k < n * n; k++) {
      for (const [di, dj, weight] of stencil) {
        const [i, j] = [Math.floor(k / n) + di, (k % n) + dj];
        if (Math.min(i, j) >= 0 && Math.max(i, j) < n) add(k, i * n + j, weight);
      }
    }
  });

/** −Δ + shift, with central convection along the rows. */
export const laplacian = (n, shift = 0, convection = 0) =>
  fromStencil(n, [
    [0, 0, 4 + shift],
    [1, 0, -1],
    [-1, 0, -1],
    [0, 1, convection - 1],
    [0, -1, -convection - 1],
  ]);

/** The 13-point Δ² of a clamped square, whose ghost points mirror the first interior ones. */
export function biharmonic(n) {
  const weights = [20, -8, 2, 0, 1];
  const offsets = [-2, -1, 0, 1, 2];
  const stencil = offsets.flatMap((di) => offsets.map((dj) => [di, dj, weights[di * di + dj * dj]]));
  const triplets = fromStencil(
    n,
    stencil.filter(([, , weight]) => weight),
  );
  for (let k = 0; k < n; k++) {
    for (const point of [k, k * n, k * n + n - 1, n * n - 1 - k]) {
      triplets.rows.push(point);
      triplets.columns.push(point);
      triplets.values.push(1);
    }
  }
  return triplets;
}

export function product({ size, rows, columns, values }, x) {
  const y = new Float64Array(size);
  for (const [k, value] of values.entries()) y[rows[k]] += value * x[columns[k]];
  return y;
}
