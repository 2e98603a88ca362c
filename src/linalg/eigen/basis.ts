// A basis V that is orthonormal in the inner product of a positive definite B, built from solves with B alone.
import { ConvergenceError } from '../../core/errors';
import type { Pointer, Workspace } from '../../wasm/workspace';

/** The rows that `combine` handles at a time. */
const stripRows = 512;

/** Holds V and its image W = BV. A new vector is orthogonalised as a right-hand side r, and then v = B⁻¹r. */
export class Basis {
  length = 0;
  private readonly vectors: Pointer;
  private readonly images: Pointer;
  private readonly coefficients: Pointer;
  private readonly strip: Pointer;
  private seed = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly size: number,
    private readonly solve: (x: Pointer, count: number) => void,
    capacity: number,
    width: number,
  ) {
    this.vectors = workspace.floats(size * capacity);
    this.images = workspace.floats(size * capacity);
    this.coefficients = workspace.floats(capacity * width);
    this.strip = workspace.floats(Math.min(size, stripRows) * capacity);
  }

  vector(index: number): Pointer {
    return this.vectors + 8 * this.size * index;
  }

  private image(index: number): Pointer {
    return this.images + 8 * this.size * index;
  }

  fillRandom(r: Pointer, count: number): void {
    this.workspace.kernels.fillRandom(this.size * count, this.seed++, r);
  }

  /** R ← R − WH, where H = VᵀR has `length` rows and is also written out. */
  project(r: Pointer, count: number, h: Pointer = this.coefficients, ldh = this.length): void {
    const { size, length } = this;
    this.workspace.kernels.gemm(1, 0, length, count, size, 1, this.vectors, size, r, size, 0, h, ldh);
    this.workspace.kernels.gemm(0, 0, size, count, length, -1, this.images, size, h, ldh, 1, r, size);
  }

  /** Appends `count` vectors that span B⁻¹R, for an R that was projected once. Random ones make up for a lost rank. */
  extend(r: Pointer, count: number): void {
    const { workspace, size, length: first } = this;
    const { kernels } = workspace;
    workspace.copyFloats(r, this.image(first), size * count);
    const isSound = this.prepare(count);
    for (let c = 0; c < count; c++) {
      const [v, w] = [this.vector(this.length), this.image(this.length)];
      const before = kernels.dot(size, v, w);
      for (let pass = 0; pass < 2 && c > 0; pass++) {
        kernels.gemv(1, size, c, 1, this.vector(first), size, w, 0, this.coefficients);
        kernels.gemv(0, size, c, -1, this.vector(first), size, this.coefficients, 1, v);
        kernels.gemv(0, size, c, -1, this.image(first), size, this.coefficients, 1, w);
      }
      // After heavy cancellation, v is no longer B⁻¹w to full accuracy.
      if (!(isSound[c] && kernels.dot(size, v, w) > 1e-6 * before)) this.repair();
      const norm = Math.sqrt(kernels.dot(size, v, w));
      kernels.scale(size, 1 / norm, v);
      kernels.scale(size, 1 / norm, w);
      this.length++;
    }
  }

  /**
   * Projects the next `count` images again and solves for their vectors. An image is sound if most of it survives:
   * otherwise it was rounding error inside the span.
   */
  private prepare(count: number): boolean[] {
    const { workspace, size, length } = this;
    const { kernels } = workspace;
    const images = Array.from({ length: count }, (_, c) => this.image(length + c));
    // Unit images keep the squared norms in range, whatever the units.
    for (const w of images) kernels.divide(size, kernels.euclideanNorm(size, w) || 1, w);
    this.project(images[0], count);
    workspace.copyFloats(images[0], this.vector(length), size * count);
    this.solve(this.vector(length), count);
    return images.map((w, c) => {
      const removed = kernels.euclideanNorm(length, this.coefficients + 8 * length * c);
      return kernels.dot(size, this.vector(length + c), w) > removed * removed;
    });
  }

  /** Makes the next vector sound: from what is left of its image if possible, and else from a random one. */
  private repair(): void {
    for (let attempt = 1; attempt <= 12; attempt++) {
      if (this.prepare(1)[0]) return;
      if (attempt % 3 === 0) this.fillRandom(this.image(this.length), 1);
    }
    throw new ConvergenceError('The eigenvalue iteration broke down: a matrix is too ill-conditioned, or overflows.');
  }

  /** Replaces the first `rows` vectors by `count` combinations of them, the columns of Y. Later vectors move up. */
  combine(y: Pointer, rows: number, count: number): void {
    const { workspace, size, strip } = this;
    for (const base of [this.vectors, this.images]) {
      for (let top = 0; top < size; top += stripRows) {
        const height = Math.min(stripRows, size - top);
        workspace.kernels.gemm(0, 0, height, count, rows, 1, base + 8 * top, size, y, rows, 0, strip, height);
        for (let c = 0; c < count; c++)
          workspace.copyFloats(strip + 8 * c * height, base + 8 * (top + c * size), height);
      }
      workspace.copyFloats(base + 8 * size * rows, base + 8 * size * count, size * (this.length - rows));
    }
    this.length += count - rows;
  }
}
