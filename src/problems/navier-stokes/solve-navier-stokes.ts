import { addUp } from '../../core/arrays';
import { Monitor, type Report } from '../../core/options';
import { type Point, parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { solveAdaptively } from '../../methods/quads/adapt';
import type { FlowField } from '../../methods/stream-vorticity/field';
import { flowProblem } from '../../methods/stream-vorticity/solve';
import { withView } from '../view';
import { fieldsOf, flowView, type Picture } from '../viscous/fields';
import { withoutResiduals } from '../viscous/imbedding';
import { deliver, FlowReader, settingsOf, wholePicture } from '../viscous/spectral';
import { solveByImbedding } from './by-imbedding';
import {
  type NavierStokesOptions,
  type NavierStokesProblem,
  type NavierStokesResult,
  optionsSchema,
  problemSchema,
  type Solved,
} from './problem';
import { type EdgeCondition, modelOf, type Setup, setUp } from './setup';

/** From the best node, a search by shrinking steps. */
function extremeOf({ probe, nodes: { x, y, stream } }: Solved, sign: number): { value: number; at: Point } {
  let node = 0;
  for (let q = 1; q < stream.length; q++) if (sign * stream[q] > sign * stream[node]) node = q;
  let [at, value]: [Point, number] = [[x[node], y[node]], stream[node]];
  for (let [step, moves] = [0.02, 0]; step > 1e-7 && moves < 200; moves++) {
    const from = at;
    for (const [dx, dy] of [
      [step, 0],
      [-step, 0],
      [0, step],
      [0, -step],
    ]) {
      const trial: Point = [from[0] + dx, from[1] + dy];
      const found = probe(trial)?.('streamFunction') ?? NaN;
      if (sign * found > sign * value + 1e-15) [at, value] = [trial, found];
    }
    if (at === from) step /= 3;
  }
  return { value, at };
}

function resultOf(solved: Solved, { units }: Setup, report: Report): NavierStokesResult {
  const probe = units.convert(solved.probe);
  const extreme = (sign: number): { value: number; at: Point } => {
    const { value, at } = extremeOf(solved, sign);
    return { value: value * units.of('streamFunction'), at: units.toUser(at) };
  };
  const summary = {
    streamFunctionRange: { min: extreme(-1), max: extreme(1) },
    forces: solved.forces(),
    ...(solved.imbedding && { imbedding: solved.imbedding }),
    report,
  };
  return withView({ ...fieldsOf(probe), ...summary, toJSON: () => withoutResiduals(summary) }, () =>
    flowView(probe, { title: 'Steady viscous flow', ...solved.picture() }),
  );
}

/** The mean of the pressure less the given one on the open edges, or without those its mean over the domain. */
function pressureDatum({ space, metrics, pressure }: FlowField<EdgeCondition>): number {
  let [sum, total] = [0, 0];
  for (const border of space.borders) {
    if (!border.tag.pressure) continue;
    const { x, y, speed } = metrics.shapeOf(border);
    for (const [k, q] of border.places.entries()) {
      sum += space.rule.weights[k] * speed[k] * (pressure[q] - border.tag.pressure([x[k], y[k]]));
      total += space.rule.weights[k] * speed[k];
    }
  }
  if (total > 0) return sum / total;
  return metrics.area.reduce((all, area, q) => all + area * pressure[q], 0) / addUp(metrics.area);
}

/** Round a closed loop, the traction adds up to that of the pressure and the vorticity alone. */
function forcesOnHoles(field: FlowField<EdgeCondition>, { units }: Setup): Record<string, Point> {
  const { space, metrics, vorticity, fluids } = field;
  const forces = new Map<string, Point>();
  for (const border of space.borders.filter(({ tag }) => tag.loop.isHole)) {
    const { tangentX, tangentY, speed } = metrics.shapeOf(border);
    const force = forces.get(border.tag.loop.title) ?? [0, 0];
    for (const [k, q] of border.places.entries()) {
      const length = space.rule.weights[k] * speed[k] * units.length * units.of('pressure');
      const [push, drag] = [field.pressure[q], fluids[0].viscosity * vorticity[q]];
      force[0] += length * (push * tangentY[k] - drag * tangentX[k]);
      force[1] -= length * (push * tangentX[k] + drag * tangentY[k]);
    }
    forces.set(border.tag.loop.title, force);
  }
  return Object.fromEntries([...forces].sort());
}

function solvedOf(field: FlowField<EdgeCondition>, setup: Setup): Solved {
  const reader = new FlowReader(field, () => pressureDatum(field));
  const picture = (): Omit<Picture, 'title'> => {
    const outer = field.space.borders.filter(({ tag }) => !tag.loop.isHole).flatMap(({ places }) => places);
    const values = outer.map((q) => field.stream[q] * setup.units.of('streamFunction'));
    return { ...wholePicture(reader, setup.units, 1), through: [Math.min(...values), Math.max(...values)] };
  };
  return {
    probe: reader.probe,
    nodes: { ...field.metrics, stream: field.stream },
    forces: () => forcesOnHoles(field, setup),
    picture,
  };
}

/**
 * Steady flow of density 1 in a plane domain. `options.tolerance`, by default 1e-3, bounds the error of the stream
 * function over its range, and the root-mean-square error of the velocity over the largest speed.
 */
export function solveNavierStokes(problem: NavierStokesProblem, options: NavierStokesOptions = {}): NavierStokesResult {
  const monitor = new Monitor(parse(optionsSchema(), options, 'options'));
  const setup = setUp(parse(problemSchema(), problem), options.fitCurves);
  const { reynolds, width, boundary } = setup;
  const { method } = options;
  const warnings = [...boundary.domain.warnings];
  const describe = (strength: number): string =>
    `Re = ${formatNumber(strength * reynolds, 4)} (viscosity ${formatNumber(problem.viscosity / strength, 4)})`;
  const ramping = { easyStrength: 250 / (reynolds * width), describe };
  if (method?.type === 'imbedding') {
    const attempt = solveByImbedding(problem, setup, method, { ...ramping, monitor }, warnings);
    return deliver(attempt, method.type, warnings, (solved, report) => resultOf(solved, setup, report));
  }
  const attempt = solveAdaptively(flowProblem(modelOf(setup), ramping), settingsOf(options, monitor, method));
  return deliver(attempt, 'spectral-element', warnings, ({ field }, report) =>
    resultOf(solvedOf(field, setup), setup, report),
  );
}
