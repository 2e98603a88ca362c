// A drop on orthogonal grids, by ADI or by Newton's method on the same equations.

import { evenly, plus } from '../../core/arrays';
import { ConvergenceError, InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import type { Monitor } from '../../core/options';
import type { Point } from '../../core/schema';
import { linearMethod } from '../../methods/orthogonal/linear';
import type { Phase } from '../../methods/orthogonal/phase';
import type { Attempt } from '../../methods/quads/adapt';
import type { Fluid } from '../../methods/stream-vorticity/model';
import { negativeStretches } from '../../numerics/bisection';
import { cubicAt } from '../../numerics/differences';
import { borderedSolver } from '../../numerics/nonlinear/bordered';
import { type LinearSolver, solveWith } from '../../numerics/nonlinear/newton';
import { type RampSystem, ramp, settle } from '../../numerics/nonlinear/ramp';
import { sine } from '../body-flow/exterior';
import { fluidsOf } from '../body-flow/interior';
import type { FieldName, Probe } from '../viscous/fields';
import { solveByAdi } from './adi';
import { centroidOf, type DropParameters } from './balance';
import { type BranchSystem, followBranch, startOf } from './branch';
import { describe } from './by-elements';
import { DropDifferences } from './differences';
import { extentsOf, outlineAngles } from './outline';
import type { DropProblem, OrthogonalMethod, Solved } from './problem';

type Tables = Record<FieldName, Float64Array>;

/** A fluid's fields at its nodes. Outside, ψ is less the stream's. The pressure is 0 at the front of the surface. */
function tablesOf(
  phase: Phase,
  [stream, vorticity]: Float64Array[],
  speeds: number[],
  { viscosity, density }: Fluid,
): Tables {
  const { rings, angles, count, y, area, byRing, byRay, turns, sign } = phase;
  const [u, v, head] = [0, 1, 2].map(() => new Float64Array(count));
  /** The tangents of the two grid lines are at right angles, so their y gives their x. */
  const setVelocity = (k: number, alongRing: number, alongRay: number): void => {
    u[k] = (alongRing * byRing[k] + alongRay * byRay[k]) / y[k] / area[k];
    const stretch = (k % rings) * turns[Math.floor(k / rings)];
    v[k] = (-sign * ((alongRing * byRay[k]) / stretch - alongRay * stretch * byRing[k])) / y[k] / area[k];
  };
  const stretchAt = (k: number): number => (k % rings) * turns[Math.floor(k / rings)];
  phase.eachInner((k) =>
    setVelocity(k, phase.streamByRing(stream, k) * stretchAt(k), phase.streamByRay(stream, k) / stretchAt(k)),
  );
  for (let j = angles.length - 2, total = 0; j > 0; j--) {
    const last = phase.surface(j);
    setVelocity(last, sign * speeds[j] * y[last] * Math.sqrt(area[last] * stretchAt(last)), 0);
    total -=
      (viscosity *
        (phase.pressureStep(vorticity, j) + (j < angles.length - 2 ? phase.pressureStep(vorticity, j + 1) : 0))) /
      2;
    head[last] = total;
    const twist = (k: number): number =>
      (sign * viscosity * (y[k + rings] * vorticity[k + rings] - y[k - rings] * vorticity[k - rings])) /
      2 /
      stretchAt(k) /
      y[k];
    for (let k = last - 1; k % rings > 0; k--) {
      const rise = stream[k + 1] + phase.base(k + 1) - stream[k] - phase.base(k);
      head[k] =
        head[k + 1] +
        (twist(k) + twist(k + 1) + density * rise * (vorticity[k] / y[k] + vorticity[k + 1] / y[k + 1])) / 2;
    }
  }
  for (const values of [u, head]) {
    for (let i = 1; i < rings; i++) {
      for (const [k, step] of [
        [i, rings],
        [count - rings + i, -rings],
      ])
        values[k] = (4 * values[k + step] - values[k + 2 * step]) / 3;
    }
    for (let k = 0; k < count; k += rings) values[k] = sign < 0 && values === u ? 1 : 2 * values[k + 1] - values[k + 2];
  }
  for (const j of [0, angles.length - 1]) u[phase.surface(j)] = 0;
  const pressure = head.map((value, k) => value - (density * (u[k] ** 2 + v[k] ** 2)) / 2);
  return { streamFunction: stream, vorticity, u, v, pressure };
}

function solvedOf(grids: DropDifferences, x: Float64Array, strength: number, iterations: number): Solved {
  const { parameters, rings, angles, size, modes } = grids;
  const [phases, fluids, radii] = [grids.phasesOf(x), fluidsOf(parameters, strength), evenly(0, 1, rings - 1)];
  const speeds = grids.speedsOf(x, 0);
  const tables = phases.map((phase, side) => tablesOf(phase, grids.fieldsOf(x, side), speeds, fluids[side]));
  const [outer] = phases;
  const datum = tables[0].pressure[grids.count - rings + 1];
  const valueAt = (side: number, field: FieldName, radius: number, angle: number): number => {
    const along = cubicAt(radii, radius);
    return (
      cubicAt(phases[side].angles, angle)((j) => along((i) => tables[side][field][i + rings * j])) -
      (field === 'pressure' ? datum : 0)
    );
  };
  const probe: Probe = (point) => {
    const sites = phases.map(({ map }) => map.invert(point));
    const pointOf = (side: number): Float64Array =>
      phases[side].map.at(sites[side][0], Math.cos(sites[side][1]), Math.sin(sites[side][1]));
    const side =
      sites[0][0] <= 1 + 2e-6 &&
      Math.hypot(pointOf(0)[0] - point[0], pointOf(0)[1] - point[1]) < 1e-6 * Math.hypot(...point)
        ? 0
        : 1;
    if (!sites[side]) return undefined;
    const [radius, angle] = sites[side];
    const folded = Math.abs(Math.atan2(Math.sin(angle), Math.cos(angle)));
    return (field) =>
      valueAt(side, field, radius, folded) + (field === 'streamFunction' && side === 0 ? point[1] ** 2 / 2 : 0);
  };
  const pointOn = (side: number, radius: number, angle: number): Point => {
    const [re, im] = phases[side].map.at(radius, Math.cos(angle), phases[side].sign * sine(angle));
    return [re, im];
  };
  const speedAt = (angle: number): number => cubicAt(angles, angle)((j) => speeds[j]);
  const reversed = negativeStretches(speedAt, angles, 1e-4).at(-1);
  return {
    parameters: { ...parameters, reynolds: strength * parameters.reynolds, weber: strength * parameters.weber },
    centroid: centroidOf(grids.surfaceOf(x)),
    dragCoefficient: (8 * x[size + modes]) / 3 / strength,
    separation: reversed ? pointOn(0, 1, reversed[1]) : null,
    maxSurfaceVorticity: Math.max(...angles.map((_, j) => Math.abs(tables[0].vorticity[outer.surface(j)]))),
    eddies: negativeStretches((radius) => valueAt(0, 'u', radius, 0), radii.slice(rings >> 3), 1e-4)
      .map(([far, near]): Point => [pointOn(0, near, 0)[0], pointOn(0, far, 0)[0]])
      .reverse(),
    probe,
    outside: (u, v) => pointOn(0, Math.exp(-u), v),
    ...(phases.length > 1 && { inside: (u: number, v: number) => pointOn(1, u, v) }),
    surfaceAt: (v) => ({
      speed: speedAt(v),
      vorticity: valueAt(0, 'vorticity', 1, v),
      pressure: valueAt(0, 'pressure', 1, v),
    }),
    iterations,
  };
}

interface Reached {
  x: Float64Array;
  steps: number;
  strength: number;
  failure?: string;
  branch?: Solved['branch'];
}

/** With a path, `grids` must have the numbers of its start, and ends with those of its last point. */
function solveByNewton(
  grids: DropDifferences,
  { linear = 'sparse', fill = 6, chord = true }: OrthogonalMethod,
  monitor: Monitor,
  { continuation: path, ...end }: DropProblem,
): Reached {
  const { parameters, size, modes } = grids;
  const [start, places, factorEntries] = [grids.start(), grids.ringOrder(), linearMethod(linear, fill)];
  const scales = start.map((_, k) => (k < size ? 5 : k < size + modes ? 1 : 1 + 8 / parameters.reynolds));
  const estimate = { slopes: [], share: chord ? (path ? 1e-3 : 0.05) : 0 };
  let steps = 0;
  const at = (numbers: DropParameters): DropDifferences => Object.assign(grids, { parameters: numbers });
  const residual = (x: Float64Array, numbers: DropParameters, strength = 1): Float64Array =>
    at(numbers).residual(x, fluidsOf(numbers, strength));
  const factorFlow = (x: Float64Array, numbers: DropParameters, strength: number): LinearSolver => {
    const factors = factorEntries(at(numbers).jacobian(x, fluidsOf(numbers, strength), places));
    const ordered = new Float64Array(size);
    const solve = (rhs: Float64Array): Float64Array => {
      for (let k = 0; k < size; k++) ordered[places[k]] = rhs[k];
      const solution = factors.solve(ordered);
      return rhs.map((_, k) => solution[places[k]]);
    };
    return { solve, dispose: () => factors.dispose?.() };
  };
  const factor = (x: Float64Array, numbers: DropParameters, strength = 1): LinearSolver => {
    steps++;
    const parts = {
      size,
      scales,
      residual: (point: Float64Array) => residual(point, numbers, strength),
      border: (point: Float64Array) => at(numbers).border(point, fluidsOf(numbers, strength)),
    };
    return borderedSolver(parts, factorFlow(x, numbers, strength), x, parts.residual(x), estimate);
  };
  const system: RampSystem = {
    scales,
    residual: (x, strength) => residual(x, parameters, strength),
    factor: (x, strength) => factor(x, parameters, strength),
  };
  const strength = Math.min(1, 20 / parameters.reynolds, 1 / parameters.weber);
  const first = factorFlow(start, parameters, strength);
  try {
    const step = solveWith(first, system.residual(start, strength).subarray(0, size));
    start.set(plus(start.subarray(0, size), -1, step));
  } catch (error) {
    if (!(error instanceof ConvergenceError)) throw error;
    return { x: start, strength, steps, failure: `${error.message} Raise method.fill.` };
  } finally {
    first.dispose?.();
  }
  const settings = {
    tolerance: 1e-9,
    monitor,
    describe: (share: number) => `Solving at ${describe(parameters, share)}`,
    reuses: chord,
  };
  const point = settle(system, { x: start, strength }, settings, 0.01);
  const reached = point && ramp(system, point, settings);
  if (reached?.strength !== 1) {
    const where = reached ? `at ${describe(parameters, reached.strength)}` : 'at its start';
    const failure = `Continuation stalled ${where}. Use more nodes${linear === 'gmres' ? ', or more fill' : ''}.`;
    return { x: reached?.x ?? start, strength: reached?.strength ?? strength, steps, failure };
  }
  if (!path) return { ...reached, steps };
  const measure: BranchSystem['measure'] = (x) => {
    const map = grids.mapOf(x);
    const points = outlineAngles().map((v) => [...map.at(1, Math.cos(v), -sine(v)).subarray(0, 2)] as Point);
    return { dragCoefficient: (8 * x[size + modes]) / 3, aspectRatio: extentsOf(points).aspectRatio };
  };
  const trail = followBranch({ start: reached.x, scales, size, residual, factor, measure }, end, path, monitor);
  at(trail.parameters);
  return { ...trail, strength: 1, steps };
}

export function solveByDifferences(
  problem: DropProblem,
  method: OrthogonalMethod,
  tolerance: number,
  monitor: Monitor,
): Attempt<Solved> {
  const { continuation: path, ...end } = problem;
  const { solver = path ? 'newton' : 'adi', nodes = [61, 61], clustering = 0.5 } = method;
  const { relaxation = 0.03, maxSteps = 20_000 } = method;
  if (path && solver === 'adi') throw new InputError("A continuation needs method.solver 'newton'.");
  checkLimit(nodes[0] * nodes[1], 40_000, 'nodes');
  const grids = new DropDifferences(path ? startOf(end, path) : end, nodes, clustering);
  const start = grids.start();
  const { x, steps, strength, failure, branch }: Reached =
    solver === 'newton'
      ? solveByNewton(grids, method, monitor, problem)
      : { x: start, ...solveByAdi(grids, start, { tolerance: tolerance / 100, relaxation, maxSteps, monitor }) };
  const obstacle =
    failure && monitor.isOutOfTime
      ? `The time ran out at ${describe(grids.parameters, strength)}. Raise timeLimitMs.`
      : failure;
  return { solution: { ...solvedOf(grids, x, strength, steps), branch }, unknowns: x.length, obstacle };
}
