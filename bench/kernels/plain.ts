// The jobs in plain JavaScript, as a careful user would write them: typed arrays, reused scratch, and no checks.
// Like the library, they leave their inputs unchanged.

type Vector = Float64Array;

/** The Thomas algorithm, without pivoting, on each run of `size` entries. Row i is lower[i], diagonal[i], upper[i]. */
export function thomas(size: number, [lower, diagonal, upper, rhs]: Vector[], x: Vector, ratios: Vector): void {
  for (let first = 0; first < x.length; first += size) {
    let ratio = 0;
    let value = 0;
    for (let i = 0, k = first; i < size; i++, k++) {
      const reciprocal = 1 / (diagonal[k] - lower[k] * ratio);
      ratios[i] = ratio = upper[k] * reciprocal;
      x[k] = value = (rhs[k] - lower[k] * value) * reciprocal;
    }
    for (let i = size - 2; i >= 0; i--) x[first + i] = value = x[first + i] - ratios[i] * value;
  }
}

/** Band elimination without pivoting, in LAPACK's layout. `a` is scratch of the band's size. */
export function bandSolve(width: number, values: Vector, rhs: Vector, x: Vector, a: Vector): void {
  const n = x.length;
  const stride = 2 * width + 1;
  a.set(values);
  x.set(rhs);
  for (let k = 0, pivot = width; k < n; k++, pivot += stride) {
    const count = Math.min(width, n - 1 - k);
    const reciprocal = 1 / a[pivot];
    a[pivot] = reciprocal;
    for (let i = 1; i <= count; i++) {
      a[pivot + i] *= reciprocal;
      x[k + i] -= a[pivot + i] * x[k];
    }
    for (let j = 1, top = pivot + stride - 1; j <= count; j++, top += stride - 1) {
      const u = a[top];
      for (let i = 1; i <= count; i++) a[top + i] -= a[pivot + i] * u;
    }
  }
  for (let k = n - 1, pivot = width + k * stride; k >= 0; k--, pivot -= stride) {
    const value = x[k] * a[pivot];
    x[k] = value;
    for (let i = Math.min(width, k); i > 0; i--) x[k - i] -= a[pivot - i] * value;
  }
}

/** The block Thomas algorithm, without pivoting. `ratios` is scratch of the size of `diagonal`. */
export function blockThomas(m: number, [lower, diagonal, upper, rhs]: Vector[], x: Vector, ratios: Vector): void {
  const area = m * m;
  const count = x.length / m;
  const pivot = new Float64Array(area);
  ratios.set(upper);
  x.set(rhs);
  for (let b = 0, block = 0, row = 0; b < count; b++, block += area, row += m) {
    for (let i = 0; i < area; i++) pivot[i] = diagonal[block + i];
    for (let k = 0; b > 0 && k < m; k++) {
      for (let i = 0; i < m; i++) {
        const l = lower[block - area + i * m + k];
        for (let j = 0; j < m; j++) pivot[i * m + j] -= l * ratios[block - area + k * m + j];
        x[row + i] -= l * x[row - m + k];
      }
    }
    for (let k = 0; k < m; k++) {
      const reciprocal = 1 / pivot[k * m + k];
      for (let j = k + 1; j < m; j++) pivot[k * m + j] *= reciprocal;
      for (let j = 0; j < m; j++) ratios[block + k * m + j] *= reciprocal;
      x[row + k] *= reciprocal;
      for (let i = 0; i < m; i++) {
        if (i === k) continue;
        const l = pivot[i * m + k];
        for (let j = k + 1; j < m; j++) pivot[i * m + j] -= l * pivot[k * m + j];
        for (let j = 0; j < m; j++) ratios[block + i * m + j] -= l * ratios[block + k * m + j];
        x[row + i] -= l * x[row + k];
      }
    }
  }
  for (let b = count - 2; b >= 0; b--) {
    for (let j = 0; j < m; j++) {
      for (let i = 0; i < m; i++) x[b * m + i] -= ratios[b * area + i * m + j] * x[(b + 1) * m + j];
    }
  }
}

/** De Boor's algorithm for a cubic. The span of the point before is tried first. */
export function cubicSpline(t: Vector, c: Vector, xs: Vector, out: Vector): void {
  for (let i = 0, s = 3; i < xs.length; i++) {
    const x = xs[i];
    if (x < t[s] || x >= t[s + 1]) {
      s = 3;
      for (let last = c.length - 1; s < last; ) {
        const middle = (s + last + 1) >> 1;
        if (t[middle] <= x) s = middle;
        else last = middle - 1;
      }
    }
    const a1 = c[s - 3] + ((x - t[s - 2]) / (t[s + 1] - t[s - 2])) * (c[s - 2] - c[s - 3]);
    const a2 = c[s - 2] + ((x - t[s - 1]) / (t[s + 2] - t[s - 1])) * (c[s - 1] - c[s - 2]);
    const a3 = c[s - 1] + ((x - t[s]) / (t[s + 3] - t[s])) * (c[s] - c[s - 1]);
    const b2 = a1 + ((x - t[s - 1]) / (t[s + 1] - t[s - 1])) * (a2 - a1);
    const b3 = a2 + ((x - t[s]) / (t[s + 2] - t[s])) * (a3 - a2);
    out[i] = b2 + ((x - t[s]) / (t[s + 1] - t[s])) * (b3 - b2);
  }
}

/** Red-black SOR for the five-point Laplacian, with both colors in one pass over the grid. */
export function redBlack(n: number, omega: number, sweeps: number, f: Vector, start: Vector, u: Vector): void {
  u.set(start);
  const keep = 1 - omega;
  const gain = omega / 4;
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (let red = 1; red < n; red++) {
      for (let row = Math.min(red, n - 2); row >= Math.max(red - 1, 1); row--) {
        for (let k = row * n + 2 - (red & 1), end = row * n + n - 1; k < end; k += 2) {
          u[k] = keep * u[k] + gain * (f[k] + u[k - 1] + u[k + 1] + u[k - n] + u[k + n]);
        }
      }
    }
  }
}
