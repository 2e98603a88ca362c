// Plain JavaScript baselines. Matrices are stored row by row.

export function plainProduct(n: number, a: Float64Array, b: Float64Array, c: Float64Array): void {
  c.fill(0);
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < n; k++) {
      const factor = a[i * n + k];
      for (let j = 0; j < n; j++) c[i * n + j] += factor * b[k * n + j];
    }
  }
}

/** Band Cholesky and its solve, in place. Entry (i, j) of the lower band is a[i * stride + j]. */
export function plainCholesky(n: number, width: number, stride: number, a: Float64Array, x: Float64Array): void {
  for (let i = 0; i < n; i++) {
    const [first, row] = [Math.max(0, i - width), i * stride];
    for (let j = first; j <= i; j++) {
      let sum = a[row + j];
      for (let k = first; k < j; k++) sum -= a[row + k] * a[j * stride + k];
      a[row + j] = j < i ? sum / a[j * stride + j] : Math.sqrt(sum);
    }
    for (let k = first; k < i; k++) x[i] -= a[row + k] * x[k];
    x[i] /= a[row + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    x[i] /= a[i * stride + i];
    for (let k = Math.max(0, i - width); k < i; k++) x[k] -= a[i * stride + k] * x[i];
  }
}

/** Gaussian elimination with partial pivoting, in place. */
export function plainLu(n: number, a: Float64Array, x: Float64Array): void {
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k]) > Math.abs(a[best * n + k])) best = i;
    for (let j = k; j < n; j++) [a[k * n + j], a[best * n + j]] = [a[best * n + j], a[k * n + j]];
    [x[k], x[best]] = [x[best], x[k]];
    for (let i = k + 1; i < n; i++) {
      const factor = a[i * n + k] / a[k * n + k];
      for (let j = k + 1; j < n; j++) a[i * n + j] -= factor * a[k * n + j];
      x[i] -= factor * x[k];
    }
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j < n; j++) x[i] -= a[i * n + j] * x[j];
    x[i] /= a[i * n + i];
  }
}
