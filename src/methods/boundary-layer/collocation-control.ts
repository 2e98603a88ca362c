// The cost ∫(u − target)² dψ at the last station of a collocation march on fixed steps, with its discrete adjoint.
import { withWorkspace } from '../../wasm/workspace';
import { extend, sectionOf, stationAfter } from './backward';
import { type Basis, basisOf, sumOver } from './basis';
import type { ControlModel, LayerModel } from './model';
import { firstState, type State, suctionAt } from './start';
import { StationSolver } from './station';
import { heightOf, shearAt, type VelocityProfile } from './velocity-profile';

const order = 3;
/** A layer whose shear falls below this, in units of U/δ*, counts as separated. The margin covers the steps' error. */
const leastShear = 0.03;

/** The cost, and its derivatives by the last state's unknowns. */
function mismatchOf(model: LayerModel, basis: Basis, state: State, target: VelocityProfile): [number, Float64Array] {
  const { size: n, weights, operators, eta } = basis;
  const { z, outer } = state;
  const flux = outer * sectionOf(model, basis, state).displacementThickness;
  const derivatives = new Float64Array(n + 1);
  let cost = 0;
  for (let i = 1; i < n; i++) {
    const row = eta.map((_, j) => operators[3 * n * j + 2 * n + i]);
    const psi = flux * (eta[i] + sumOver(row, z, (w) => w - 1));
    const y = heightOf(target, psi);
    const gap = outer * z[i] - target.atY(y);
    const share = weights[i] * flux * gap;
    const byPsi = y > 0 ? (-2 * share * z[i] * shearAt(target, y)) / target.atY(y) : 0;
    cost += share * gap * z[i];
    derivatives[i] += share * (gap + 2 * outer * z[i]);
    for (let j = 0; j < n; j++) derivatives[j] += byPsi * flux * row[j];
    derivatives[n] += share * gap * z[i] + byPsi * psi;
  }
  return [cost, derivatives];
}

/** Equal steps, led up to by growing ones, since the layer changes quickly at its start. */
function stationsOf({ from, to, start }: LayerModel, first: number, steps: number): number[] {
  const step = (to - from) / steps;
  const stations = Array.from({ length: steps + 1 }, (_, i) => to - (steps - i) * step).slice(Math.min(steps, 3));
  for (
    let distance = (stations[0] - from) / 1.4;
    distance > (start ? 0.01 * step : 1.3 * (first - from));
    distance /= 1.4
  ) {
    stations.unshift(from + distance);
  }
  return [first, ...stations];
}

export function collocationControl(
  model: LayerModel,
  target: VelocityProfile,
  nodes: number,
  steps: number,
): ControlModel {
  const basis = basisOf(nodes);
  const first = withWorkspace((workspace) => firstState(model, new StationSolver(workspace, basis), 1e-3 / steps));
  const stations = stationsOf(model, first.x, steps);
  const places = stations.map((x) => ({ x, distance: first.distance + (x - first.x), outer: model.outer(x) }));
  return {
    stations,
    evaluate(wall) {
      const states = [first];
      const equations: ReturnType<typeof stationAfter>[] = [];
      withWorkspace((workspace) => {
        const solver = new StationSolver(workspace, basis);
        for (let n = 1; n < places.length; n++) {
          equations[n] = stationAfter(model, states.slice(-order), places[n], wall[n]);
          const z =
            solver.solve(equations[n], extend(states.slice(-order - 1), places[n].distance), 1e-9) ??
            solver.solve(equations[n], states[n - 1].z, 1e-9, 30);
          if (!z || sumOver(basis.wallRow, z) < leastShear) return;
          states.push({ ...places[n], z });
        }
      });
      if (states.length < places.length) return undefined;
      const last = states[states.length - 1];
      const [cost, byLast] = mismatchOf(model, basis, last, target);
      const gradient = (): Float64Array =>
        withWorkspace((workspace) => {
          const solver = new StationSolver(workspace, basis);
          const byState = states.map((state) => (state === last ? byLast : new Float64Array(nodes + 1)));
          const byWall = new Float64Array(states.length);
          for (let n = states.length - 1; n > 0; n--) {
            const { byLag, bySuction } = solver.pullBack(equations[n], states[n].z, byState[n]);
            byWall[n] = suctionAt(model, bySuction, states[n].distance, states[n].outer);
            equations[n].weights.slice(0, -1).forEach((weight, k, { length }) => {
              for (let i = 0; i <= nodes; i++) byState[n - length + k][i] += weight * byLag[i];
            });
          }
          return byWall;
        });
      return { cost, gradient, profile: sectionOf(model, basis, last).profile };
    },
  };
}
