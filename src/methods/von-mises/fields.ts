// The velocity and the pressure of a solution in von Mises coordinates, and its values between the nodes.
import { cubicAt, differenceWeights } from '../../numerics/differences';
import type { Scheme } from './equations';
import type { Axis } from './grid';

/** Indexed by station, then by streamline. */
export type Table = number[][];
export type Tables = Record<'y' | 'streamFunction' | 'u' | 'v' | 'vorticity' | 'pressure', Table>;

const slopeOn = ({ differences }: Axis, k: number, value: (k: number) => number): number =>
  differences[k].slope.reduce((sum, weight, m) => sum + weight * (value(differences[k].first + m) - value(k)), 0);

/** `isAtRest` tells the nodes on a wall without slip. The pressure is zero in the middle of the outlet. */
export function tablesOf(
  { stations, lines }: Scheme,
  state: Float64Array,
  { viscosity, density }: { viscosity: number; density: number },
  isAtRest: (i: number, side: number) => boolean,
): Tables {
  const top = lines.nodes.length - 1;
  const table = (value: (i: number, j: number) => number): Table =>
    stations.nodes.map((_, i) => lines.nodes.map((_, j) => value(i, j)));
  const [y, vorticity] = [0, 1].map((field) => table((i, j) => state[2 * (j + i * (top + 1)) + field]));
  const byX = (values: Table): Table => table((i, j) => slopeOn(stations, i, (k) => values[k][j]));
  const u = table((i, j) => (j % top === 0 && isAtRest(i, j / top) ? 0 : 1 / slopeOn(lines, j, (k) => y[i][k]) || 0));
  const slope = byX(y);
  const v = table((i, j) => u[i][j] * slope[i][j]);
  const spinByY = table((i, j) => {
    const { first } = lines.differences[j];
    return differenceWeights(y[i].slice(first, first + 3), y[i][j], 1).reduce(
      (sum, weight, k) => sum + weight * vorticity[i][first + k],
      0,
    );
  });
  const [spinAlong, vAlong] = [byX(vorticity), byX(v)];
  const spinByX = table((i, j) => spinAlong[i][j] - slope[i][j] * spinByY[i][j]);
  // The total pressure falls by friction along the middle streamline; from there the pressure follows up and down.
  const middle = top >> 1;
  const loss = (i: number): number => viscosity * (spinByY[i][middle] - slope[i][middle] * spinByX[i][middle]);
  const rise = (i: number, j: number): number => viscosity * spinByX[i][j] - density * u[i][j] * vAlong[i][j];
  let total = 0;
  const raw = stations.nodes.map((x, i) => {
    if (i > 0) total -= ((loss(i) + loss(i - 1)) * (x - stations.nodes[i - 1])) / 2;
    const column = lines.nodes.map(() => total - (density * (u[i][middle] ** 2 + v[i][middle] ** 2)) / 2);
    for (const step of [1, -1]) {
      for (let j = middle + step; j >= 0 && j <= top; j += step) {
        column[j] = column[j - step] + ((rise(i, j) + rise(i, j - step)) * (y[i][j] - y[i][j - step])) / 2;
      }
    }
    return column;
  });
  const [heights, last] = [y[y.length - 1], raw[y.length - 1]];
  const datum = cubicAt(heights, (heights[0] + heights[top]) / 2)((j) => last[j]);
  return {
    y,
    streamFunction: table((_, j) => lines.nodes[j]),
    u,
    v,
    vorticity,
    pressure: table((i, j) => raw[i][j] - datum),
  };
}
