// Δ²w + cΔ³w = q as a chain: Δw = v, Δv = z and z + cΔz = q (El Gendy and others, 2025).
import type { GridLines } from '../../linalg/lines/grid';
import type { GridTransform } from '../../linalg/transforms/plan';
import { type Workspace, withWorkspace } from '../../wasm/workspace';
import { centralSlope, oneSidedSlope, planChain } from './chain';
import { denseCapacitance } from './dense-capacitance';
import { type Grid, zeroEdges } from './grid';
import { Modes } from './modes';
import { poissonStage } from './schemes';

/** As a matrix product. That is quick enough on these grids, and keeps the FFT out of apps that solve only plates. */
function planDenseSine(workspace: Workspace, { length: n, step, count }: GridLines): GridTransform {
  const entry = (_: number, i: number): number =>
    2 * Math.sin((Math.PI * ((i % n) + 1) * (Math.floor(i / n) + 1)) / (n + 1));
  const [sines, copy] = [workspace.putFloats(new Float64Array(n * n).map(entry)), workspace.floats(n * count)];
  return (values) => {
    workspace.copyFloats(values, copy, n * count);
    if (step > 1) workspace.kernels.gemm(0, 0, count, n, n, 1, copy, count, sines, n, 0, values, count);
    else workspace.kernels.gemm(0, 0, n, count, n, 1, sines, n, copy, n, 0, values, n);
  };
}

/** Returns w, v and z. All three vanish on a simple wall. On a clamped one w does, with the slopes of w and v. */
export function solveBerganWang(
  grid: Grid,
  isCompact: boolean,
  c: number,
  isClamped: boolean[],
  load: Float64Array,
): Float64Array[] {
  const stage = poissonStage(grid, isCompact ? 'pade' : 'five-point');
  const { left, right } = stage;
  const stages = [stage, stage, { left: right.map((term, i) => term + c * left[i]), right }];
  const clamping = {
    isClamped,
    unknown: [1, 2],
    rule: isCompact ? oneSidedSlope : centralSlope,
    plan: denseCapacitance,
  };
  const edges = stages.map(() => zeroEdges(grid));
  return withWorkspace((workspace) =>
    planChain(new Modes(workspace, grid, planDenseSine), stages, clamping)(load, edges),
  );
}
