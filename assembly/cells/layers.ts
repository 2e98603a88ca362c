// The matrix of endless similar layers of cells, by repeated doubling.
import { at, get } from '../access';
import { partialCholesky } from '../dense';
import { add } from './records';

/** Adds the layers to the pair, with their outer and inner rings at the given places, and their data scaled. */
function addLayers(ring: i32, size: i32, layers: usize, outer: i32, inner: i32, factor: f64, pair: usize): void {
  for (let column = 0; column < size; column++) {
    const j = column + (column < ring ? outer : column < 2 * ring ? inner - ring : ring);
    const weight = column < 2 * ring ? 1 : factor;
    for (let row = column; row < size; row++) {
      const i = row + (row < ring ? outer : row < 2 * ring ? inner - ring : ring);
      const entry = weight * (row < 2 * ring ? 1 : factor) * get(layers, column * size + row);
      add(pair, min(i, j) * (size + ring) + max(i, j), entry);
    }
  }
}

/**
 * `layers` is the lower triangle of one layer's matrix on `size` unknowns: `ring` outer ones, as many inner ones, and
 * data that shrink by `ratio` from layer to layer. It ends as the matrix of so many layers that the inner ring no
 * longer matters. `pair` has room for a matrix of size + ring.
 */
export function doubleLayers(ring: i32, size: i32, ratio: f64, layers: usize, pair: usize): void {
  const n = size + ring;
  let change: f64 = 1;
  for (let doubling = 0; doubling < 30 && change > 1e-12; doubling++, ratio *= ratio) {
    // The ring between the two halves comes first, and is eliminated.
    memory.fill(pair, 0, 8 * n * n);
    addLayers(ring, size, layers, ring, 0, 1, pair);
    addLayers(ring, size, layers, 0, 2 * ring, ratio, pair);
    if (partialCholesky(n, ring, pair, n) >= 0) return;
    change = 0;
    for (let i = 0; i < ring; i++)
      change = max(change, 1 - get(pair, (ring + i) * (n + 1)) / get(layers, i * (size + 1)));
    for (let column = 0; column < size; column++) {
      memory.copy(at(layers, column * size), at(pair, (ring + column) * n + ring), 8 * size);
    }
  }
}
