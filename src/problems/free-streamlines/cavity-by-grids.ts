// The difference schemes of solveCavity.
import { ConvergenceError, InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { cross, minus } from '../../geometry/plane/vector';
import { solveOnHeightGrid } from '../../methods/streamline-grids/heights';
import { solveOnPolarGrid } from '../../methods/streamline-grids/polar';
import type { BodyOutline } from '../body';
import { departureOf, firstZero, middleOf, outlineOf, placeAtAngle } from './cavitator';
import { scaleOf, tailLengthOf } from './cavity-by-sheet';
import type { CavityAnswer, CavityTask, PolarGridSettings } from './cavity-problem';
import { gridFlow, heightSettings, type StreamlineGridSettings, toStream, toUser } from './stream';

const places = Array.from({ length: 200 }, (_, i) => (i + 0.5) / 200);

export function cavityByPolarGrid(
  { problem, outline, closure, monitor }: CavityTask,
  given: PolarGridSettings,
): CavityAnswer {
  const { body, sigma, detachment } = problem;
  const { curve, halfWidth } = outline;
  const scale = { origin: middleOf(body, outline), unit: halfWidth };
  const isStar =
    outline.isClosed && places.every((t) => cross(minus(curve.at(t), [scale.origin, 0]), curve.derivative(t)) < 0);
  const isAttached = closure === 'none';
  const stray = (['channelHalfWidth', 'gravity', 'halfLength', 'rearBody'] as const).find((key) => problem[key]);
  const fault = [
    !isStar && 'a body that is not closed and star-shaped',
    problem.symmetry === 'axisymmetric' && 'an axisymmetric flow',
    stray,
    (closure === 'cusp' || closure === 'tail') && `the closure '${closure}'`,
    detachment !== undefined && detachment !== 'smooth' && !isAttached && 'a fixed detachment',
  ].find(Boolean);
  if (fault) throw new InputError(`The method 'polar-grid' does not take ${fault}.`);
  const isLogarithmic = (given.spacing ?? (isAttached ? 'logarithmic' : 'uniform')) === 'logarithmic';
  const {
    angles = isAttached ? 109 : 37,
    rings = isAttached ? 121 : 41,
    outerRatio = isLogarithmic ? 60 : 10,
    relaxation = 0.3,
  } = given;
  const radii = Array.from({ length: angles }, (_, j) => {
    const [x, y] = curve.at(
      j === angles - 1 ? 0 : (placeAtAngle(outline, scale.origin, Math.PI * (1 - j / (angles - 1))) ?? 1),
    );
    return Math.hypot(x - scale.origin, y) / halfWidth;
  });
  const solved = solveOnPolarGrid(
    radii,
    isAttached ? undefined : (sigma ?? 0),
    { angles, rings, outerRatio, isLogarithmic, relaxation },
    monitor,
  );
  const leaving = angles - 1 - solved.detachment;
  const flow = gridFlow(solved.net, problem, scale, [0, angles - 1], (column) => !isAttached && column >= leaving);
  const [start, end] = [flow.surface[leaving].at, flow.surface[angles - 1].at];
  return {
    dragCoefficient: solved.drag / 2,
    sigma: sigma ?? 0,
    detachment: start,
    halfLength: (end[0] - start[0]) / 2,
    maxHalfWidth: Math.max(...flow.surface.map(({ at }) => at[1])),
    residual: solved.residual,
    flow,
    unknowns: angles * rings,
    warnings: isAttached
      ? []
      : [
          "Only the grid's truncation error closes this zone, so its size and its drag change with the grid, and have no limit.",
        ],
    failure: solved.isSettled
      ? undefined
      : 'The shape on the polar grid did not settle. Lower options.method.relaxation, or choose a coarser grid.',
  };
}

/** The height of a nose over x, up to a parameter. */
function graphOf({ curve }: BodyOutline, last: number, field: string): (x: number) => number {
  if (places.some((t) => curve.derivative(t * last)[0] <= 1e-9 * Math.abs(curve.derivative(t * last)[1]))) {
    throw new InputError(
      `The method 'streamline-grid' needs a ${field} whose height is a function of x, so not a plate or a cup.`,
    );
  }
  return (x) => curve.at(last * (firstZero((t) => curve.at(t * last)[0] - x) ?? 1))[1];
}

function solveWithLength(task: CavityTask, given: StreamlineGridSettings, halfLength: number): CavityAnswer {
  const { problem, outline, closure, monitor } = task;
  const departure = departureOf(problem.body, outline, scaleOf(task), problem.detachment);
  if (departure.isSmooth || (closure !== 'mirror' && closure !== 'tail')) {
    throw new InputError("The method 'streamline-grid' needs a fixed detachment, and the closure 'mirror' or 'tail'.");
  }
  const { place } = departure;
  const [tip, start, [run, rise]] = [
    outline.curve.at(0)[0],
    outline.curve.at(place),
    outline.curve.derivative(place - 1e-12),
  ];
  const rear = problem.rearBody ? outlineOf(problem.rearBody, 'rearBody') : outline;
  const rearPlace = problem.rearBody ? departureOf(problem.rearBody, rear, scaleOf(task), 'edge').place : place;
  const [front, back] = [graphOf(outline, place, 'body'), graphOf(rear, rearPlace, 'rearBody')];
  const [rearTip, rearEnd] = [rear.curve.at(0)[0], rear.curve.at(rearPlace)];
  const end = start[0] + 2 * halfLength;
  const last =
    end +
    (closure === 'tail' ? (problem.tailLength ?? outline.halfWidth * tailLengthOf(departure)) : rearEnd[0] - rearTip);
  const scale = { origin: (tip + last) / 2, unit: (last - tip) / 2 };
  const [from, to] = [start[0], end].map((x) => (x - scale.origin) / scale.unit);
  const bulge = Math.min(0.6 * (rise / run), start[1] / halfLength);
  const heightAt = (x: number): number => {
    if (x <= start[0]) return front(x);
    if (x >= end) return closure === 'tail' ? (start[1] * (last - x)) / (last - end) : back(rearTip + last - x);
    const share = (x - start[0]) / (end - start[0]);
    return (
      start[1] +
      share * ((closure === 'tail' ? start[1] : rearEnd[1]) - start[1]) +
      bulge * (x - start[0]) * (1 - share)
    );
  };
  const known = new Map<number, number>();
  const stream = toStream(problem, scale.unit);
  const solved = solveOnHeightGrid(
    {
      stops: [-1, from, to, 1],
      height: (x) =>
        known.get(x) ?? (known.set(x, heightAt(scale.origin + scale.unit * x) / scale.unit).get(x) as number),
      free: [from, closure === 'tail' ? 1 : to],
      cavity: { slope: rise / run, share: (x) => Math.min(1, (1 - x) / (1 - to)) },
      isMirrored: closure === 'mirror' && !problem.rearBody,
    },
    stream,
    heightSettings(given),
    monitor,
  );
  const { net, sigma } = solved;
  const flow = gridFlow(
    net,
    problem,
    scale,
    solved.ends,
    (i) => net.pointAt(i, 0)[0] >= from && (closure === 'tail' || net.pointAt(i, 0)[0] <= to),
  );
  const wetted = flow.surface.slice(0, flow.surface.findIndex(({ isFree }) => isFree) + 1);
  const areaOf = ([, y]: Point): number => (y / outline.halfWidth) ** (stream.isAxisymmetric ? 2 : 1);
  return {
    dragCoefficient: wetted
      .slice(1)
      .reduce(
        (sum, { at, pressure }, i) =>
          sum + (sigma + (pressure + wetted[i].pressure) / 2) * (areaOf(at) - areaOf(wetted[i].at)),
        0,
      ),
    sigma,
    detachment: start,
    ...(problem.rearBody && { reattachment: toUser(scale, [to, rearEnd[1] / scale.unit]) }),
    halfLength,
    maxHalfWidth: Math.max(...flow.surface.map(({ at }) => at[1])),
    residual: solved.residual,
    flow,
    unknowns: net.counts[0] * net.counts[1],
    warnings: problem.rearBody ? ['The rear body keeps its size, so the cavity meets it at an angle.'] : [],
    failure: solved.isSettled
      ? undefined
      : 'The boundary on the streamline grid did not settle. Choose another grid or update, or raise timeLimitMs.',
  };
}

/** The scheme finds σ from a length, so a given σ takes secants. */
export function cavityByStreamlineGrid(task: CavityTask, given: StreamlineGridSettings): CavityAnswer {
  const { sigma, halfLength } = task.problem;
  if (!sigma) return solveWithLength(task, given, halfLength ?? 1);
  let [answer, slope] = [solveWithLength(task, given, 3 * task.outline.halfWidth), -0.7];
  for (let round = 0; round < 10 && answer.sigma > 0; round++) {
    const miss = Math.log(answer.sigma / sigma);
    if (Math.abs(miss) < 1e-3 || answer.failure) return answer;
    const step = Math.max(-1, Math.min(1, -miss / slope));
    const next = solveWithLength(task, given, answer.halfLength * Math.exp(step));
    slope = Math.min(-0.05, Math.log(next.sigma / answer.sigma) / step);
    answer = next;
  }
  throw new ConvergenceError(
    `The streamline grid reached no lower or higher sigma than ${formatNumber(answer.sigma, 3)}. Give halfLength, or choose the default method.`,
  );
}
