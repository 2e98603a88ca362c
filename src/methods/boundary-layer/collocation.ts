// The default march: collocation across the layer, and backward differences of varying step and order along it.

import { largest } from '../../core/arrays';
import { InputError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import { formatNumber } from '../../core/text';
import { intervalOf } from '../../numerics/differences';
import { withWorkspace } from '../../wasm/workspace';
import { extend, sectionOf, stationAfter } from './backward';
import { basisOf, sumOver } from './basis';
import { extrapolateToZero, type Layer, type LayerModel } from './model';
import { firstState, type State } from './start';
import { StationSolver } from './station';

/** Below the least, a change of step disturbs δ* so much that the march never sees a reason to raise the order. */
const [leastOrder, mostOrder] = [3, 5];
/** Of the step, by order. Faster growth makes the formulas unstable. */
const mostGrowth = [2, 2, 1.5, 1.3, 1.2];
const mostSteps = 50_000;
/** A march that gains less than this in ln s over so many tries has stalled, as on too few nodes for strong blowing. */
const stall = { tries: 3000, gain: 1e-3 };
/** Steps are in ln s. */
const leastStep = 1e-11;
/** The wall shear, in units of U/δ*, from which separation is extrapolated. Blasius's is 0.57. */
const leastShear = 0.004;

/** `tolerance` bounds the error of one step. */
export function marchByCollocation(model: LayerModel, nodes: number, tolerance: number, monitor: Monitor): Layer {
  const basis = basisOf(nodes);
  const { from, to } = model;
  const shearOf = ({ z }: State): number => sumOver(basis.wallRow, z);
  const states: State[] = [];
  /** For each state, how many before it share its polynomial. */
  const orders = [0];
  let separation: number | null = null;

  /** The gap between a state and the extension of those before it gives the error of a formula of that order. */
  function errorOf(next: State, order: number): number {
    const earlier = states.slice(-order - 1);
    const gaps = extend(earlier, next.distance);
    for (let i = 0; i < gaps.length; i++) gaps[i] -= next.z[i];
    const size = Math.max(largest(gaps), 0.1 * Math.abs(sumOver(basis.wallRow, gaps)));
    return (size * Math.log(next.distance / earlier[order].distance)) / Math.log(next.distance / earlier[0].distance);
  }

  const obstacle = withWorkspace((workspace): Layer['obstacle'] => {
    const solver = new StationSolver(workspace, basis);
    states.push(firstState(model, solver, 1e-9));
    const stops = [...model.breaks.filter((x) => x > states[0].x && x < to), to];
    const restart = ({ distance }: State): number =>
      Math.max(10 * leastStep, 1e-8 * Math.min(1, (to - from) / distance));
    /** `smooth` counts the states since the start or a break, and `kept` those since the order changed. */
    let failures = 0;
    let milestone = { tries: 0, distance: 0 };
    let [order, smooth, kept, step] = [1, 1, 0, model.start ? restart(states[0]) : 0.01];
    for (let tries = 0; stops.length > 0; tries++) {
      if (monitor.isOutOfTime) return 'time';
      const last = states[states.length - 1];
      const wanted = Math.max(
        Math.min(last.distance * Math.expm1(step), (to - from) / 64),
        4 * Number.EPSILON * Math.abs(last.x),
      );
      const x = last.x + wanted >= stops[0] ? stops[0] : Math.min(last.x + wanted, (last.x + stops[0]) / 2);
      const place = { x, distance: states[0].distance + (x - states[0].x), outer: model.outer(x) };
      step = Math.log(place.distance / last.distance);
      const station = place.outer > 0 && stationAfter(model, states.slice(-order), place, model.wall(x));
      const guess = extend(states.slice(-Math.min(smooth, order + 1)), place.distance);
      const z = station && solver.solve(station, guess, Math.max(1e-11, tolerance / 10));
      const isTiny = step < leastStep || wanted <= 4 * Number.EPSILON * Math.abs(last.x);
      if (smooth === 1 || last.distance > milestone.distance * (1 + stall.gain))
        milestone = { tries, distance: last.distance };
      if (tries > milestone.tries + stall.tries && shearOf(last) >= 10 * leastShear) return 'breakdown';
      if (tries > mostSteps || (!z && isTiny)) {
        if (shearOf(last) < 10 * leastShear) separation = last.x;
        else if (last.outer < 1e-4 * states.reduce((most, { outer }) => Math.max(most, outer), 0)) {
          throw new InputError(`outerVelocity falls to zero at x = ${formatNumber(x)}. End the range x before that.`);
        }
        return separation === null ? 'breakdown' : undefined;
      }
      // Errors made close to a leading edge are soon forgotten, and rounding in U is largest there.
      const allowed = tolerance * (model.start ? 1 : Math.min(100, 1 + (1e-3 * (to - from)) / place.distance));
      const next = z && { ...place, z };
      const gainOf = (each: number): number =>
        next && each > 0 && each < smooth && each <= mostOrder
          ? 0.85 * (allowed / errorOf(next, each)) ** (1 / (each + 1))
          : 0;
      const gain = next && (smooth === 1 || isTiny) ? 2 : gainOf(order);
      if (!next || gain < 0.8) {
        step *= Math.max(0.2, gain);
        if (++failures > 3) order = Math.max(1, order - 1);
        else if (order > leastOrder && gainOf(order - 1) > gain) order--;
        continue;
      }

      const lower = order > leastOrder ? gainOf(order - 1) : 0;
      const choices = ++kept > order && order >= leastOrder ? [lower, gain, gainOf(order + 1) / 1.1] : [0, gain];
      const best = Math.max(...choices);
      states.push(next);
      orders.push(order);
      smooth++;
      if (best !== gain) [order, kept] = [order + choices.indexOf(best) - 1, 0];
      if (order < Math.min(leastOrder, smooth - 1)) order++;
      step = Math.min(2, step * Math.min(best, failures > 0 ? 1 : mostGrowth[order - 1]));
      failures = 0;
      if (x === stops[0]) {
        stops.shift();
        [order, smooth, kept, step] = [1, 1, 0, restart(next)];
      }
      if (shearOf(next) < Math.min(leastShear, shearOf(last)) && smooth > 2) {
        const recent = states.slice(-3);
        const zero = extrapolateToZero(
          recent.map((state) => state.x),
          recent.map((state) => sectionOf(model, basis, state).wallGradient),
        );
        if (zero > to || (zero - x > 300 * tolerance * (x - from) && shearOf(next) > leastShear / 100)) continue;
        separation = zero;
        break;
      }
    }
    return undefined;
  });

  const stations = states.map(({ x }) => x);
  return {
    stations,
    separation,
    obstacle,
    unknowns: states.length * (nodes + 1),
    sectionAt(at) {
      const x = Math.max(stations[0], Math.min(stations[stations.length - 1], at));
      const after = Math.min(states.length - 1, intervalOf(stations, x) + 1);
      const distance = states[0].distance + (x - stations[0]);
      const z = extend(states.slice(after - orders[after], after + 1), distance);
      return sectionOf(model, basis, { x, distance, outer: model.outer(x), z });
    },
  };
}
