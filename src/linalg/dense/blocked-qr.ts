// Householder QR without pivoting, in panels, so that matrix products do nearly all the work.
import { type Pointer, withWorkspace } from '../../wasm/workspace';
import { triangle } from './factor';

/** Panels of the first width are factored in panels of the second, and those column by column. */
const widths = [48, 12];

/**
 * Reduces the first `count` columns of a matrix to upper triangular form, and reflects the others with them. Below the
 * diagonal lie the reflections, whose τ go to `tau`. Column j may be known to be zero past row j + `reach`.
 */
export function triangularize(
  { rows, columns, values }: { rows: number; columns: number; values: Pointer },
  count: number,
  tau: Pointer,
  reach = rows,
  level = 0,
): void {
  withWorkspace((workspace) => {
    const { kernels } = workspace;
    const most = widths[level];
    const [v, t, w] = [rows, most, columns].map((length) => workspace.floats(length * most));
    for (let first = 0; first < count; first += most) {
      const width = Math.min(most, count - first);
      const [height, rest] = [Math.min(rows - first, reach + width), columns - first - width];
      const [corner, taus] = [values + 8 * first * (rows + 1), tau + 8 * first];
      for (let j = 0; j < width; j++) workspace.copyFloats(corner + 8 * j * rows, v + 8 * j * height, height);
      if (level + 1 === widths.length) kernels.factorQr(height, width, v, taus, 0, 0);
      else triangularize({ rows: height, columns: width, values: v }, width, taus, reach, level + 1);
      const panel = workspace.floatView(v, height * width);
      for (let j = 0; j < width; j++) {
        workspace.copyFloats(v + 8 * j * height, corner + 8 * j * rows, height);
        panel.fill(0, j * height, j * height + j)[j * height + j] = 1;
      }
      if (rest === 0) continue;
      // Qᵀ = I − VL⁻¹Vᵀ, where L is the lower triangle of VᵀV with 1/τ on its diagonal.
      kernels.syrk(1, width, height, 1, v, height, 0, t, width);
      const lower = workspace.floatView(t, width * width);
      for (const [j, value] of workspace.floatView(taus, width).entries()) lower[j * (width + 1)] = 1 / value;
      const others = corner + 8 * width * rows;
      kernels.gemm(1, 0, width, rest, height, 1, v, height, others, rows, 0, w, width);
      kernels.solveLower(0, width, rest, t, width, w, width);
      kernels.gemm(0, 0, height, rest, width, -1, v, height, w, width, 1, others, rows);
    }
  });
}

/** An estimate from above of the least singular value of an upper triangular matrix, by inverse iteration. */
export function leastSingularValue(size: number, r: Pointer, ldr: number): number {
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const x = workspace.floats(size);
    kernels.fillRandom(size, 1, x);
    for (let step = 0; step < 4; step++) {
      kernels.divide(size, kernels.euclideanNorm(size, x), x);
      kernels.solveTriangle(triangle.upper | (step % 2 === 0 ? triangle.transposed : 0), size, 1, r, ldr, x, size);
    }
    return 1 / kernels.euclideanNorm(size, x) || 0;
  });
}
