// Gauss-Seidel and SOR on a grid, on workspace pointers. src/linalg/lines/relax.ts is the public face.
import type { Pointer, Workspace } from '../../wasm/workspace';
import { bandLu } from './band';
import { product } from './grid';

/** The equation of each inner node: Σ weight·u[node + offset] = f[node]. */
export interface PointerStencil {
  shape: readonly number[];
  /** The unknowns at each node. A weight is a square block of that size, row by row. */
  blockSize: number;
  /** One term has a zero offset. A constant term has one weight, and any other one per node. */
  terms: readonly { offset: readonly number[]; weights: Pointer; isConstant: boolean }[];
}

export type Ordering = 'point' | 'red-black' | 'line';

export interface Relaxation {
  /** One sweep, in place. */
  sweep(f: Pointer, u: Pointer): void;
  /** The largest size of f − Au at an inner node. */
  residual(f: Pointer, u: Pointer): number;
}

/** Nodes in the order of their visits: pairs of a first node and a count of nodes that lie `step` apart. */
interface Runs {
  pairs: number[];
  step: number;
}

const stridesOf = (shape: readonly number[]): number[] => shape.map((_, axis) => product(shape.slice(0, axis)));

/** The inner nodes, whose stencil stays in the grid, as lines along an axis. Red-black takes each line twice. */
export function innerRuns({ shape, terms }: PointerStencil, axis: number, isRedBlack: boolean): Runs {
  const strides = stridesOf(shape);
  const from = shape.map((_, a) => Math.max(...terms.map(({ offset }) => -offset[a])));
  const to = shape.map((size, a) => size - Math.max(...terms.map(({ offset }) => offset[a])));
  const pairs: number[] = [];
  function visit(a: number, node: number, parity: number): void {
    if (a === axis) visit(a - 1, node, parity);
    else if (a >= 0) for (let i = from[a]; i < to[a]; i++) visit(a - 1, node + i * strides[a], parity + i);
    else {
      const first = from[axis] + (isRedBlack ? (parity + from[axis]) % 2 : 0);
      const count = Math.ceil((to[axis] - first) / (isRedBlack ? 2 : 1));
      if (count > 0) pairs.push(node + first * strides[axis], count);
    }
  }
  for (const color of isRedBlack ? [0, 1] : [0]) visit(shape.length - 1, 0, color);
  return { pairs, step: strides[axis] * (isRedBlack ? 2 : 1) };
}

/** The gains of `sweepFivePoint`, if the stencil is a constant one of five points. */
export function fivePointGains(workspace: Workspace, stencil: PointerStencil, omega: number): Pointer | undefined {
  const { blockSize, terms } = stencil;
  const weights = ['0,0', '-1,0', '1,0', '0,-1', '0,1'].flatMap((offset) => {
    const term = terms.find((each) => each.isConstant && each.offset.join() === offset);
    return term ? [workspace.floatView(term.weights, 1)[0]] : [];
  });
  if (blockSize > 1 || terms.length !== 5 || weights.length !== 5 || weights[0] === 0) return undefined;
  const [center, ...neighbors] = weights;
  return workspace.putFloats([1 - omega, omega / center, ...neighbors.map((weight) => (-omega * weight) / center)]);
}

/** Factors the coupling within each group of nodes, and returns the arguments that describe it to `relaxGroups`. */
function factorGroups(
  workspace: Workspace,
  { blockSize: m, terms }: PointerStencil,
  { pairs, step }: Runs,
  lineAxis: number | undefined,
): [nodes: number, width: number, reach: number, diagonal: Pointer, stride: number, pivots: Pointer, shared: boolean] {
  const inside = terms
    .filter(({ offset }) => offset.every((shift, axis) => shift === 0 || axis === lineAxis))
    .map((term) => ({ ...term, shift: term.offset[lineAxis ?? 0] }));
  const groupNodes = lineAxis === undefined ? 1 : (pairs[1] ?? 0);
  const width = m * (1 + Math.max(...inside.map(({ shift }) => Math.abs(shift)))) - 1;
  const isShared = inside.every(({ isConstant }) => isConstant);
  const runNodes = (run: number): number => (isShared ? (run === 0 ? groupNodes : 0) : pairs[run + 1]);
  const nodes = new Int32Array(pairs.reduce((sum, _, run) => sum + (run % 2 ? 0 : runNodes(run)), 0));
  for (let run = 0, k = 0; k < nodes.length; run += 2) {
    for (let i = 0, count = runNodes(run); i < count; i++) nodes[k++] = pairs[run] + i * step;
  }
  const size = m * nodes.length;
  const band = bandLu(
    { size, lower: width, upper: width },
    (_, values) => {
      const entries = workspace.floatView(values, size * (2 * width + 1)).fill(0);
      for (const { shift, weights, isConstant } of inside) {
        const source = new Float64Array(entries.buffer, weights);
        for (let k = 0; k < nodes.length; k++) {
          const place = (k % groupNodes) + shift;
          if (place < 0 || place >= groupNodes) continue;
          const corner = width + m * k + 2 * width * m * (k + shift);
          let from = isConstant ? 0 : m * m * nodes[k];
          for (let i = 0; i < m; i++) for (let j = 0; j < m; j++) entries[corner + i + 2 * width * j] = source[from++];
        }
      }
    },
    (column) => m * nodes[Math.floor(column / m)] + (column % m),
  );
  const block = workspace.bytes(band.bytes);
  band.factor(workspace, block);
  return [groupNodes, width, band.reach, block + band.diagonal, band.stride, block + band.pivots, isShared];
}

/**
 * Prepares sweeps, which last as long as the workspace. Lines follow `axis`, and are factored here, as are blocks.
 * Scalar point sweeps divide by the center weight, and leave it to the caller to see that it is not zero.
 */
export function prepareRelaxation(
  workspace: Workspace,
  stencil: PointerStencil,
  ordering: Ordering,
  omega: number,
  axis = 0,
): Relaxation {
  const { kernels } = workspace;
  const { shape, blockSize: m } = stencil;
  const strides = stridesOf(shape);
  const rows = stencil.terms.map(({ offset, weights, isConstant }) => ({
    isCenter: offset.every((shift) => shift === 0),
    row: [offset.reduce((sum, shift, a) => sum + shift * strides[a], 0), weights, isConstant ? 0 : 8 * m * m],
  }));
  // The center comes first, and the node just relaxed last, so that the other terms need not wait for it.
  const rank = ({ isCenter, row }: (typeof rows)[number]): number => (isCenter ? 0 : row[0] === -1 ? 2 : 1);
  const terms = [
    rows.length,
    workspace.putInts(rows.sort((a, b) => rank(a) - rank(b)).flatMap(({ row }) => row)),
  ] as const;
  const put = ({ pairs, step }: Runs): [number, Pointer, number] => [pairs.length / 2, workspace.putInts(pairs), step];
  const scratch = workspace.floats(m * Math.max(...shape));
  const everyRow = put(innerRuns(stencil, 0, false));
  const residual: Relaxation['residual'] = (f, u) => kernels.largestResidual(...everyRow, m, ...terms, f, u, scratch);

  const isLine = ordering === 'line';
  const gains = isLine ? undefined : fivePointGains(workspace, stencil, omega);
  if (gains) {
    return {
      residual,
      sweep: (f, u) => kernels.sweepFivePoint(shape[0], shape[1], 1, shape[1], ordering !== 'point', gains, f, u),
    };
  }
  const runs = innerRuns(stencil, isLine ? axis : 0, ordering === 'red-black');
  const visits = put(runs);
  if (m === 1 && !isLine) return { residual, sweep: (f, u) => kernels.relaxPoints(...visits, ...terms, omega, f, u) };
  const groups = factorGroups(workspace, stencil, runs, isLine ? axis : undefined);
  return { residual, sweep: (f, u) => kernels.relaxGroups(...visits, m, ...terms, ...groups, omega, f, u, scratch) };
}
