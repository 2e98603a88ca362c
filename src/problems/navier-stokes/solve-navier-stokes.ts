import { Monitor, type Report } from '../../core/options';
import { type Point, parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { solveAdaptively } from '../../methods/quads/adapt';
import { type Flow, flowProblem } from '../../methods/stream-vorticity/solve';
import { flowBoundary } from '../flow-edges';
import { withView } from '../view';
import { fieldsOf, flowView } from '../viscous/fields';
import { withoutResiduals } from '../viscous/imbedding';
import { deliver, FlowReader, settingsOf } from '../viscous/spectral';
import { solveByImbedding } from './by-imbedding';
import { pictureOf } from './picture';
import {
  type NavierStokesOptions,
  type NavierStokesProblem,
  type NavierStokesResult,
  optionsSchema,
  problemSchema,
  type Solved,
} from './problem';
import { type EdgeCondition, modelOf, type Setup, setUp } from './setup';
import { forcesOnHoles, pressureDatum } from './stresses';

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

function solvedOf(flow: Flow<EdgeCondition>, setup: Setup): Solved {
  const { field } = flow;
  const reader = new FlowReader(field, () => pressureDatum(field));
  return {
    probe: reader.probe,
    nodes: { ...field.metrics, stream: field.stream },
    forces: () => forcesOnHoles(flow, setup),
    picture: () => pictureOf(reader, setup.units),
  };
}

/**
 * Steady flow of density 1 in a plane domain. `options.tolerance`, by default 1e-3, bounds the error of the stream
 * function over its range, and the root-mean-square error of the velocity over the largest speed.
 */
export function solveNavierStokes(problem: NavierStokesProblem, options: NavierStokesOptions = {}): NavierStokesResult {
  const monitor = new Monitor(parse(optionsSchema(), options, 'options'));
  const { shape, edges = 'no-slip', ...fluid } = parse(problemSchema(), problem);
  const boundary = flowBoundary(shape, edges, options.fitCurves);
  const setup = setUp(boundary, fluid);
  const { reynolds, width } = setup;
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
  return deliver(attempt, 'spectral-element', warnings, (flow, report) =>
    resultOf(solvedOf(flow, setup), setup, report),
  );
}
