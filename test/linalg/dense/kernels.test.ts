import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withWorkspace } from '../../../src/wasm/workspace';
import { distance, generator, inner, positiveDefinite, sizes, table, times, transpose } from '../reference';

/** Stores op(A), which is m × n, with NaN between its columns. */
function place(workspace, a, m, n, trans = false) {
  const [rows, columns] = trans ? [n, m] : [m, n];
  const ld = rows + 3;
  const stored = table(columns, ld, (j, i) => (i >= rows ? Number.NaN : trans ? a[j][i] : a[i][j]));
  const pointer = workspace.putFloats(stored.flat());
  const read = () => {
    const view = workspace.floatView(pointer, ld * columns);
    expect(view.every((value, i) => i % ld < rows || Number.isNaN(value))).toBe(true);
    return table(rows, columns, (i, j) => view[i + j * ld]);
  };
  return { pointer, ld, read };
}

function checkProduct(transA, transB, m, n, k, beta) {
  const random = generator(m + n + k);
  const [a, bt] = [table(m, k, random), table(n, k, random)];
  const c = table(m, n, () => (beta === 0 ? Number.NaN : random()));
  const expected = table(m, n, (i, j) => 0.7 * inner(a[i], bt[j]) + (beta && beta * c[i][j]));
  withWorkspace((workspace) => {
    const pa = place(workspace, a, m, k, transA);
    const pb = place(workspace, bt, n, k, !transB);
    const pc = place(workspace, c, m, n);
    workspace.kernels.gemm(
      +transA,
      +transB,
      m,
      n,
      k,
      0.7,
      pa.pointer,
      pa.ld,
      pb.pointer,
      pb.ld,
      beta,
      pc.pointer,
      pc.ld,
    );
    expect(distance(pc.read().flat(), expected.flat())).toBeLessThan(1e-12);
  });
}

const size = fc.integer({ min: 0, max: 23 });
const beta = fc.constantFrom(0, 1, -0.5);

test('gemm matches the definition', () => {
  fc.assert(fc.property(fc.boolean(), fc.boolean(), size, size, size, beta, checkProduct), { numRuns: 400 });
});

test.each([
  [false, true, 133, 21, 261],
  [true, false, 131, 6, 259],
  [false, false, 18, 517, 30],
])('gemm crosses its cache blocks: %s %s %i %i %i', (transA, transB, m, n, k) => {
  checkProduct(transA, transB, m, n, k, -0.5);
});

test('gemv matches the definition', () => {
  const property = (trans, m, n, beta) =>
    withWorkspace((workspace) => {
      const random = generator(m);
      const [a, [x], [y]] = [table(m, n, random), table(1, n, random), table(1, m, random)];
      const pa = place(workspace, a, m, n, trans);
      const py = workspace.putFloats([...y.map((value) => (beta ? value : Number.NaN)), 7]);
      workspace.kernels.gemv(
        +trans,
        trans ? n : m,
        trans ? m : n,
        2,
        pa.pointer,
        pa.ld,
        workspace.putFloats(x),
        beta,
        py,
      );
      const expected = [...times(a, x).map((value, i) => 2 * value + beta * y[i]), 7];
      expect(distance(workspace.getFloats(py, m + 1), expected)).toBeLessThan(1e-13);
    });
  fc.assert(fc.property(fc.boolean(), size, size, beta, property));
});

test('syrk writes the lower triangle only', () => {
  const property = (trans, n, k, beta) =>
    withWorkspace((workspace) => {
      const random = generator(n);
      const [a, c] = [table(n, k, random), table(n, n, random)];
      const [pa, pc] = [place(workspace, a, n, k, trans), place(workspace, c, n, n)];
      workspace.kernels.syrk(+trans, n, k, -2, pa.pointer, pa.ld, beta, pc.pointer, pc.ld);
      const expected = table(n, n, (i, j) => (i < j ? c[i][j] : beta * c[i][j] - 2 * inner(a[i], a[j])));
      expect(distance(pc.read().flat(), expected.flat())).toBeLessThan(1e-13);
    });
  fc.assert(fc.property(fc.boolean(), size, size, beta, property));
  property(false, 521, 5, 1);
});

test.each(sizes)('partialCholesky leaves L and the Schur complement, size %i', (n) => {
  const a = positiveDefinite(n, generator(n));
  for (const k of [0, n >> 1, n]) {
    withWorkspace((workspace) => {
      const pa = place(workspace, a, n, n);
      expect(workspace.kernels.partialCholesky(n, k, pa.pointer, pa.ld)).toBe(-1);
      const result = pa.read();
      const l = table(n, k, (i, j) => (i < j ? 0 : result[i][j]));
      const rebuilt = table(n, n, (i, j) => (i < j ? result[i][j] : inner(l[i], l[j]) + (j < k ? 0 : result[i][j])));
      expect(distance(rebuilt.flat(), a.flat())).toBeLessThan(1e-12);
    });
  }
});

test.each([0, 5, 40, 66])('partialCholesky reports pivot %i', (index) => {
  const a = positiveDefinite(67, generator(1));
  a[index][index] = 0;
  withWorkspace((workspace) => {
    expect(workspace.kernels.partialCholesky(67, 67, workspace.putFloats(a.flat()), 67)).toBe(index);
  });
});

test.each(sizes)('solveLower undoes a product, size %i', (n) => {
  const random = generator(n);
  const l = table(n, n, (i, j) => (i < j ? 0 : random() + (i === j ? 6 : 0)));
  for (const trans of [0, 1]) {
    for (const count of [1, 3, 9]) {
      withWorkspace((workspace) => {
        const x = table(count, n, random);
        const b = workspace.putFloats(x.flatMap((column) => times(trans ? transpose(l) : l, column)));
        const pl = place(
          workspace,
          table(n, n, (i, j) => (i < j ? Number.NaN : l[i][j])),
          n,
          n,
        );
        workspace.kernels.solveLower(trans, n, count, pl.pointer, pl.ld, b, n);
        expect(distance(workspace.getFloats(b, n * count), x.flat())).toBeLessThan(1e-13);
      });
    }
  }
});
