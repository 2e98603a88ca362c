// The fields of a solution on a staggered grid, between its nodes.
import type { Point } from '../../core/schema';
import { cubicAt } from '../../numerics/differences';
import type { StaggeredSystem } from './equations';
import { coordinateAt, Lattice, Line } from './lattice';

/** A function of (s, t). */
export type Sampler = (s: number, t: number) => number;

export interface StaggeredFields {
  /** Along s and along t. */
  velocity: Sampler[];
  pressure: Sampler;
  vorticity: Sampler;
  stream: Sampler;
  /** N along s and along t, and X. */
  residuals: Sampler[];
  /** The functional J. */
  functional: number;
  /** The same integral of the pressure's gradient and of the vorticity, which J must be far below. */
  yardstick: number;
}

function samplerOf({ lines }: Pick<Lattice, 'lines'>, values: ArrayLike<number>): Sampler {
  const [across, up] = lines.map(({ entries }) => entries);
  const [ss, ts] = [across, up].map((entries) => entries.map(({ coordinate }) => coordinate));
  return (s, t) => {
    const along = cubicAt(ss, s);
    return cubicAt(ts, t)((b) => along((a) => values[across[a].slot + lines[0].positions.length * up[b].slot]));
  };
}

/** `residual` is that of the flow's own equations. */
export function fieldsOf(system: StaggeredSystem, x: Float64Array, residual: Float64Array): StaggeredFields {
  const { fields, parameters, size, nodes, flow } = system;
  const [s, t] = flow.coordinates.nodes;
  const read = (index: number): number => (index < size ? x[index] : parameters[index - size]);
  const at = (field: number, i: number, j: number, byS = 0, byT = 0): number =>
    fields[field].stencil(i, j, byS, byT).reduce((sum, [index, weight]) => sum + weight * read(index), 0);
  const curl = (i: number, j: number): number => {
    const { growth, scale } = system.frameAt(i, j);
    return (at(1, i, j, 1, 0) + growth[0] * at(1, i, j) - at(0, i, j, 0, 1) - growth[1] * at(0, i, j)) / scale;
  };
  // The corners of the pressure's cells. Round a hole with a flux, ψ does not close, so t is not periodic here.
  const corners = new Lattice([fields[0].lines[0], new Line(t, false, ['given', 'given'])]);
  const { positions } = corners.lines[0];
  const [vorticity, stream] = [0, 1].map(() => new Float64Array(corners.indices.length));
  const flux = (field: number, i: number, j: number): number => at(field, i, j) * system.frameAt(i, j).scale;
  corners.each((i, j, slot) => {
    vorticity[slot] = curl(i, j);
    if (j > 0) stream[slot] = stream[slot - positions.length] + flux(0, i, j - 1) * (t[j / 2] - t[j / 2 - 1]);
    else if (i > 0) {
      const before = positions[slot - 1];
      stream[slot] =
        stream[slot - 1] - flux(1, before + (before % 2), 0) * (coordinateAt(s, i) - coordinateAt(s, before));
    }
  });
  const own = (index: number, field: number): number =>
    index < size ? residual[index] + (field === 2 ? x[size - 1] : 0) : 0;
  let [functional, yardstick] = [0, 0];
  for (const node of nodes.filter(({ field }) => field < 3)) {
    const { field, i, j, index } = node;
    const push = field === 2 ? curl(i, j) : at(2, i, j, 1 - field, field) / system.frameAt(i, j).scale;
    functional += system.areaOf(node) * own(index, field) ** 2;
    yardstick += system.areaOf(node) * push ** 2;
  }
  const [first, second, pressure] = [0, 1, 2].map((field) =>
    samplerOf(fields[field], Array.from(fields[field].indices, read)),
  );
  return {
    velocity: [first, second],
    pressure,
    vorticity: samplerOf(corners, vorticity),
    stream: samplerOf(corners, stream),
    residuals: [0, 1, 2].map((field) =>
      samplerOf(
        fields[field],
        Array.from(fields[field].indices, (index) => own(index, field)),
      ),
    ),
    functional,
    yardstick,
  };
}

/** A vector's x and y, from its parts along s and t. */
export const toCartesian = ([a, b]: number[], [cos, sin]: Point): Point => [a * cos - b * sin, a * sin + b * cos];
