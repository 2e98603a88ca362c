// Places the nodes of a mesh whose boundary has moved far, as those of a rubber sheet. With F the gradient of the move,
// J its determinant and D = |F|²/2J, the energy D²/2 + b (J + 1/J) resists shear, and has no bound as a cell folds.

import { plus } from '../../core/arrays';
import type { QuadSpace } from '../quads/space';
import { type Jets, QuadSystem, type WeakForm } from '../quads/system';

/** b. */
const bulk = 0.3;
const mostSteps = 12;

/** Outside the unit circle, each doubling of the radius counts alike. */
const weightAt = ({ metrics: { x, y } }: QuadSpace<unknown>, q: number): number =>
  1 / Math.max(1, x[q] ** 2 + y[q] ** 2);

/** The energy and the largest D, which is 1 for a similarity. Both are Infinity for a fold. `nodes` holds x, then y. */
export function strainOf(space: QuadSpace<unknown>, nodes: Float64Array): { energy: number; distortion: number } {
  const { metrics } = space;
  const [byX, byY] = metrics.gradient(nodes);
  let [energy, distortion] = [0, 1];
  for (let q = 0, r = metrics.x.length; r < nodes.length; q++, r++) {
    if (metrics.area[q] === 0) continue;
    const jacobian = byX[q] * byY[r] - byY[q] * byX[r];
    if (!(jacobian > 0)) return { energy: Infinity, distortion: Infinity };
    const own = (byX[q] ** 2 + byY[q] ** 2 + byX[r] ** 2 + byY[r] ** 2) / 2 / jacobian;
    distortion = Math.max(distortion, own);
    energy += metrics.area[q] * weightAt(space, q) * ((own * own) / 2 + bulk * (jacobian + 1 / jacobian));
  }
  return { energy, distortion };
}

/** The energy is convex in F and J together. The slopes leave out the curvature of J, and so give a way down. */
function sheetOf(space: QuadSpace<unknown>): WeakForm {
  const { area } = space.metrics;
  const places = area.length;
  const [f, cofactor] = [new Float64Array(4), new Float64Array(4)];
  let [weight, squares, jacobian] = [0, 0, 0];
  const load = ({ byX, byY }: Jets, q: number): boolean => {
    f[0] = cofactor[3] = byX[q];
    f[1] = byY[q];
    f[2] = byX[places + q];
    f[3] = cofactor[0] = byY[places + q];
    cofactor[1] = -f[2];
    cofactor[2] = -f[1];
    squares = f[0] ** 2 + f[1] ** 2 + f[2] ** 2 + f[3] ** 2;
    jacobian = f[0] * f[3] - f[1] * f[2];
    weight = weightAt(space, q) / (jacobian * jacobian);
    return area[q] > 0;
  };
  return {
    fluxes(state, out) {
      for (let q = 0; q < places; q++) {
        if (!load(state, q)) continue;
        const pressure = bulk * (jacobian * jacobian - 1) - (squares * squares) / (4 * jacobian);
        for (let k = 0; k < 4; k++)
          (k % 2 ? out.byY : out.byX)[q + places * (k >> 1)] = weight * ((squares * f[k]) / 2 + pressure * cofactor[k]);
      }
    },
    slopes(state, q, out) {
      if (!load(state, q)) return;
      const mixed = squares / jacobian;
      const swelling = 0.75 * mixed * mixed + (2 * bulk) / jacobian;
      for (let k = 0; k < 4; k++) {
        for (let m = 0; m < 4; m++) {
          const slope =
            (k === m ? squares / 2 : 0) +
            f[k] * f[m] -
            mixed * (f[k] * cofactor[m] + cofactor[k] * f[m]) +
            swelling * cofactor[k] * cofactor[m];
          out[9 * ((k >> 1) + 2 * (m >> 1)) + 3 * (m % 2) + (k % 2) + 4] = weight * slope;
        }
      }
    },
  };
}

/** Gives nodes of less energy, or undefined if the given ones are folded. Those on the axis y = 0 slide along it. */
export function meshRelaxer(
  space: QuadSpace<unknown>,
  isHeld: (place: number) => boolean,
): (nodes: Float64Array) => Float64Array | undefined {
  const { nodes: numbers, count, metrics } = space;
  const [places, named] = [numbers.length, new Int32Array(2 * count).fill(-2)];
  for (let q = 0; q < places; q++) {
    if (isHeld(q)) named[numbers[q]] = -1;
    if (isHeld(q) || metrics.y[q] === 0) named[count + numbers[q]] = -1;
  }
  let size = 0;
  const unknowns = named.map((name) => (name === -2 ? size++ : -1));
  const unknownOf = new Int32Array(2 * places).map((_, k) => unknowns[numbers[k % places] + (k < places ? 0 : count)]);
  const offsets = new Float64Array(2 * places);
  const system = new QuadSystem(space, { fields: 2, unknownOf, offsets, cellOfExtra: [] });
  const [form, ones] = [sheetOf(space), new Float64Array(size).fill(1)];
  return (start) => {
    let [nodes, strain] = [start, strainOf(space, start)];
    if (strain.energy === Infinity) return undefined;
    for (let step = 0; step < mostSteps; step++) {
      const factors = system.factor(form, metrics, nodes, ones);
      const move = system.slotsOf(factors.solve(system.gather(system.terms(form, metrics, nodes))));
      factors.dispose();
      // Near a fold the steps fall short, so longer ones are tried first.
      const [from, before] = [nodes, strain];
      for (let share = 4; share > 0.01; share /= 2) {
        const trial = plus(from, -share, move);
        const next = strainOf(space, trial);
        if (next.energy < strain.energy) [nodes, strain] = [trial, next];
        else if (nodes !== from) break;
      }
      if (strain.energy > 0.99 * before.energy && strain.distortion > 0.9 * before.distortion) break;
    }
    return nodes;
  };
}
