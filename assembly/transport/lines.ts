// Lines are as in ../lines/grid.ts. A shared coefficient covers one line and serves them all.
import { at, get, set } from '../access';
import { lineStart } from '../lines/grid';

/** y += α · (one diagonal of a banded matrix on every line) · x. The diagonal ties each node to the one `offset` on. */
export function addLineProduct(
  n: i32,
  step: i32,
  count: i32,
  offset: i32,
  diagonal: usize,
  isShared: bool,
  alpha: f64,
  x: usize,
  y: usize,
): void {
  for (let node = 0, size = n * count; node < size; ) {
    for (let i = 0; i < n; i++) {
      // Neighbors wrap round. On a line that is not periodic their coefficients are zero.
      const wrap = i + offset < 0 ? n : i + offset < n ? 0 : -n;
      const from = at(x, (offset + wrap) * step);
      for (const end = node + step; node < end; node++) {
        set(y, node, get(y, node) + alpha * get(diagonal, isShared ? i : node) * get(from, node));
      }
    }
  }
}

/**
 * What crosses a face in a step, beyond the value of the node upwind of it. It is of third order where that makes no
 * new extreme. `behind` and `ahead` are the rises, downwind, into that node and out of it.
 */
function excess(courant: f64, behind: f64, ahead: f64): f64 {
  if (behind * ahead <= 0) return 0;
  const smooth = ((1 - courant) * ((2 - courant) * abs(ahead) + (1 + courant) * abs(behind))) / 6;
  return copysign(min(smooth, min(abs(behind), abs(ahead))), ahead);
}

/**
 * Advects every line of x by `substeps` explicit, limited steps. `courants` holds velocity × substep / spacing, at most
 * ½ in size, at the face after each node. `scratch` holds n + 4 numbers.
 */
export function advectLines(
  n: i32,
  step: i32,
  count: i32,
  isPeriodic: bool,
  substeps: i32,
  courants: usize,
  isShared: bool,
  x: usize,
  scratch: usize,
): void {
  const u = scratch + 16;
  const gap = isShared ? 1 : step;
  for (let line = 0; line < count; line++) {
    const start = lineStart(line, n, step);
    const faces = isShared ? courants : at(courants, start);
    for (let substep = 0; substep < substeps; substep++) {
      for (let i = -2; i < n + 2; i++) {
        const source = i < 0 ? (isPeriodic ? i + n : 0) : i < n ? i : isPeriodic ? i - n : n - 1;
        set(u, i, get(x, start + source * step));
      }
      for (let i = -1, gain = 0.0; i < n; i++) {
        const courant = get(faces, (i < 0 ? n - 1 : i) * gap);
        const rise = get(u, i + 1) - get(u, i);
        // The value at the face, less that at node i.
        const beyond =
          courant > 0
            ? excess(courant, get(u, i) - get(u, i - 1), rise)
            : rise - excess(-courant, get(u, i + 2) - get(u, i + 1), rise);
        if (i >= 0) set(x, start + i * step, get(u, i) + gain - courant * beyond);
        gain = courant * (beyond - rise);
      }
    }
  }
}
