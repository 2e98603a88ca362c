// The default method of solveJet, and the flow net that it traces.
import { ConvergenceError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import type { Point } from '../../core/schema';
import { along, norm, times } from '../../geometry/plane/vector';
import type { Net } from '../../methods/streamline-grids/net';
import { type Reading, SheetField } from '../../methods/vortex-sheet/field';
import { type JetTrial, jetModel, type Vessel } from '../../methods/vortex-sheet/jet';
import {
  climb,
  describeShortfall,
  type Solved,
  type State,
  solveShape,
  stalledResidual,
  usualRungs,
} from '../../methods/vortex-sheet/shape-solver';
import { gaussLegendre } from '../../numerics/quadrature/gauss';
import { firstZero } from './cavitator';

/** Lengths are in units of the lip's radius, from the lip. */
export interface JetTask {
  vessel: Vessel;
  isAxisymmetric: boolean;
  gravity: number;
  tolerance?: number;
  monitor: Monitor;
}

export interface JetAnswer {
  /** ψ on the jet. */
  level: number;
  radius(z: number): number | undefined;
  read(point: Point): Reading | undefined;
  /** Its columns are equipotentials and its rows streamlines. */
  net(): Net & { potentials: number[] };
  /** Along the wall and then the jet. */
  surface: { at: Point; speed: number; isFree: boolean }[];
  unknowns: number;
  errorEstimate?: number;
  mismatch?: number;
  failure?: string;
}

const [columns, rows] = [60, 16];

/** Follows each equipotential from the axis to the boundary, by Runge-Kutta steps in the root of ψ. */
function traceNet(field: SheetField, back: number): ReturnType<JetAnswer['net']> {
  const { level } = field.strengths;
  const power = field.sheet.isAxisymmetric ? 2 : 1;
  const read = (point: Point): Reading => field.read(point, Infinity) as Reading;
  const xs = Array.from({ length: columns + 1 }, (_, i) => {
    const share = Math.sinh(4 * (i / columns - 0.5)) / Math.sinh(2);
    return share * (share < 0 ? back : 3.5) - 0.25;
  });
  const rule = gaussLegendre(3, [0, 1]);
  const potentials = [0];
  for (let i = 0; i < columns; i++) {
    const width = xs[i + 1] - xs[i];
    potentials.push(
      rule.points.reduce((sum, t, q) => sum + rule.weights[q] * width * read([xs[i] + t * width, 0])[1], potentials[i]),
    );
  }
  const rate = (point: Point, share: number): Point => {
    const [, u, v] = read(point);
    const speed = norm([u, v]);
    const length =
      power === 1
        ? level / speed
        : share === 0
          ? Math.sqrt((2 * level) / speed)
          : (2 * level * share) / (point[1] * speed);
    return times([-v, u], Math.min(length, 4 * back) / speed || 0);
  };
  const lines = xs.map((x) => {
    const line: Point[] = [[x, 0]];
    for (let j = 0, step = 1 / rows; j < rows; j++) {
      const first = rate(line[j], j * step);
      const second = rate(along(line[j], first, step / 2), (j + 0.5) * step);
      const third = rate(along(along(line[j], first, -step), second, 2 * step), (j + 1) * step);
      line.push(along(line[j], along(along(first, second, 4), third), step / 6));
    }
    return line.with(rows, field.footOf(line[rows]).point);
  });
  return {
    counts: [columns + 1, rows + 1],
    potentials,
    pointAt: (i, j) => lines[i][j],
    readAt: (i, j) => read(lines[i][j]),
  };
}

function radiusOf({ free, farRadius }: JetTrial): JetAnswer['radius'] {
  return (z) => {
    // A jet that turns back into a tube passes z = 0 twice; the lip is meant.
    const t = z === 0 ? 0 : firstZero((at) => free.at(at, 1 - at)[0] - z);
    return t === undefined ? farRadius(z) : free.at(t, 1 - t)[1];
  };
}

export function jetBySheet({ vessel, isAxisymmetric, gravity, tolerance: given, monitor }: JetTask): JetAnswer {
  const model = jetModel(vessel, isAxisymmetric, gravity);
  monitor.report({ stage: 'shaping the jet' });
  const isSound = (solved?: Solved<JetTrial>): boolean => solved !== undefined && solved.residual < stalledResidual;
  let coarse = solveShape(model, model.start(12), { terms: 12 });
  if (!isSound(coarse)) {
    // Strong gravity is reached by steps, and a detailed wall with more terms.
    for (const share of gravity > 0 ? [0.01, 0.1, 0.4, 1] : [1]) {
      const start: State = (share > 0.01 && gravity > 0 && coarse?.state) || model.start(24);
      coarse = solveShape(jetModel(vessel, isAxisymmetric, share * gravity), start, { terms: 24 });
    }
  }
  if (!coarse || !isSound(coarse))
    throw new ConvergenceError(
      'No jet was found: the iteration stalled. The jet may not clear the wall, or gravity may be too strong.',
    );
  const isRough = vessel.curve !== undefined && !vessel.curve.isStraight;
  const tolerance = given ?? (isRough ? 1e-3 : 1e-4);
  const distance = (a: Solved<JetTrial>, b: Solved<JetTrial>): number => {
    const radii = [0.2, 0.5, 0.8].map((t) => Math.abs(a.built.free.at(t, 1 - t)[1] - b.built.free.at(t, 1 - t)[1]));
    return Math.max(Math.abs(a.strengths.level / b.strengths.level - 1), ...radii);
  };
  const best = climb(model, coarse, { rungs: usualRungs, tolerance, aim: given ?? 2e-6, monitor, distance });
  const field = new SheetField(best.built.sheet, best.strengths);
  const widest = vessel.curve ? Math.min(6, vessel.curve.at(1)[1]) : 1;
  const back = Math.max(2.2, 1.3 * widest, vessel.curve ? Math.min(8, -1.2 * vessel.curve.at(1)[0]) : 0);
  let net: ReturnType<JetAnswer['net']> | undefined;
  const surface = field.parts
    .filter(({ arc }) => arc.role !== 'tail')
    .flatMap((part) =>
      Array.from({ length: 120 }, (_, i) => ({
        at: field.pointOn(part, i / 120),
        speed: Math.abs(field.speedOn(part, i / 120)),
        isFree: part.arc.role === 'free',
      })),
    )
    .filter(({ at, isFree }) => (isFree ? at[0] <= 5 : norm(at) <= 1.5 * back));
  return {
    level: best.strengths.level,
    radius: radiusOf(best.built),
    read: (point) => field.read(point, 1e-4),
    net() {
      net ??= traceNet(field, back);
      return net;
    },
    surface,
    unknowns: best.terms * (field.parts.length - 1) + 1,
    errorEstimate: best.errorEstimate,
    failure: describeShortfall(
      best.errorEstimate,
      tolerance,
      monitor,
      'the sheet does not settle. Loosen tolerance, or smooth the wall',
    ),
  };
}
