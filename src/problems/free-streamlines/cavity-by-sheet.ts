// The default method of solveCavity.

import { addUp } from '../../core/arrays';
import { ConvergenceError, InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import { formatNumber, formatPoint } from '../../core/text';
import {
  attachedModel,
  type Cavity,
  cavityModel,
  directionAt,
  dragOf,
  heightOf,
  isUneven,
} from '../../methods/vortex-sheet/cavity';
import { SheetField } from '../../methods/vortex-sheet/field';
import {
  CavityFinder,
  type CavitySolution,
  type Found,
  placeOfAngle,
  refuseStall,
} from '../../methods/vortex-sheet/find-cavity';
import { climb, describeShortfall, solveShape, usualRungs } from '../../methods/vortex-sheet/shape-solver';
import { evaluateChebyshev } from '../../numerics/chebyshev';
import { peakOf } from '../../numerics/peak';
import { type Departure, departureOf, faired, outlineOf, toNose } from './cavitator';
import { type CavityAnswer, type CavityTask, differenceOf } from './cavity-problem';
import type { SurfacePoint } from './flow';
import { type Scale, sheetFlow, toStream, toUser } from './stream';

/** An infinite wake is the limit of mirror flows of these half-lengths, in units of the body's size. */
const longCavities = [400, 3000];

export const scaleOf = ({ outline }: CavityTask): Scale => ({
  origin: outline.curve.at(0)[0],
  unit: outline.halfWidth,
});

/** In the lengths of the nose. */
export function tailLengthOf({ nose, place }: Departure, given?: number): number {
  const [x, y] = nose.curve.at(place);
  return given ?? Math.max(x - nose.curve.at(0)[0], y);
}

function cavityOf(task: CavityTask, departure: Departure): Cavity {
  const { problem, closure } = task;
  const { rearBody, tailLength } = problem;
  const scale = scaleOf(task);
  const rearOutline = rearBody && outlineOf(rearBody, 'rearBody');
  return {
    ...toStream(problem, scale.unit),
    nose: departure.nose,
    isSmooth: departure.isSmooth,
    isRough: !['circle', 'ellipse', 'wedge'].includes(problem.body.type),
    closure: rearBody ? 'rear' : closure === 'cusp' || closure === 'tail' ? closure : 'mirror',
    rear: rearOutline && toNose(rearOutline, scale, rearBody?.type === 'wedge' ? 1e3 : 1),
    tailLength: tailLengthOf(departure, tailLength && tailLength / scale.unit),
  };
}

/**
 * A smooth body has no cavity until the attached flow's least pressure falls to the cavity's. A corner that is behind the
 * widest part, such as a blunt trailing edge, is left out.
 */
function refuseInception(cavity: Cavity, sigma: number): void {
  const { curve, corners } = cavity.nose;
  if (cavity.gravity > 0 || cavity.tension > 0) return;
  if (corners.length > 0 && !(directionAt(cavity.nose, corners[0]) < 0 && curve.at(corners[0])[1] < 0.2)) return;
  const attached = solveShape(attachedModel(cavity), { series: [], scalars: {} }, { terms: 30 });
  if (!attached) return;
  const [[arc], [factor]] = [attached.built.wetted, attached.strengths.factors];
  const share = corners.length > 0 ? 0.8 : 1;
  const most = peakOf((t) => arc.speed(share * t) * evaluateChebyshev(factor, share * t)).value ** 2 - 1;
  if (sigma < most) return;
  throw new InputError(
    `sigma is ${sigma}, but above ${formatNumber(most, 3)} this body has no cavity: its pressure nowhere falls that low. Give detachment 'none', or a fixed one.`,
  );
}

/** `shorter` is the other cavity from which an infinite wake is extrapolated. */
function find(task: CavityTask, cavity: Cavity, { place, nose }: Departure): Found & { shorter?: CavitySolution } {
  const { problem, closure, monitor } = task;
  const { sigma } = problem;
  const halfLength = problem.halfLength && problem.halfLength / scaleOf(task).unit;
  if (closure === 'none') {
    const model = attachedModel(cavity);
    return { model, solved: solveShape(model, { series: [], scalars: { sigma: 0 } }, { terms: 10 }) ?? refuseStall() };
  }
  if (closure === 'cusp') {
    const isPlaceFree = sigma !== undefined || halfLength !== undefined;
    if (!isPlaceFree && cavity.isSmooth)
      throw new InputError("The closure 'cusp' needs a fixed detachment, or a sigma or a halfLength to find it from.");
    const start = isPlaceFree ? placeOfAngle({ ...nose, last: 1 }, Math.max(-0.87, 0.6 * directionAt(nose, 1))) : place;
    if (directionAt(nose, start) >= 0)
      throw new InputError(
        "The closure 'cusp' needs a detachment behind the body's widest part, where the flow turns toward the axis.",
      );
    return new CavityFinder({ ...cavity, isSmooth: false, nose: { ...nose, last: 1 } }, start, monitor).cusped({
      sigma,
      halfLength,
    });
  }
  if (sigma && cavity.isSmooth && task.outline.isClosed)
    refuseInception({ ...cavity, nose: toNose(task.outline, scaleOf(task)) }, sigma);
  const reach = (each: Cavity, from: number): Found => {
    const finder = new CavityFinder(each, from, monitor);
    return halfLength ? finder.withLength(halfLength) : finder.withSigma(sigma as number);
  };
  if (cavity.isSmooth && cavity.closure !== 'mirror') {
    // The nose hardly feels how the cavity closes, so the mirror flow's detachment serves until the sheet is refined.
    const mirrored = reach({ ...cavity, closure: 'mirror', rear: undefined }, place).solved.state.scalars.place;
    return { ...reach({ ...cavity, isSmooth: false }, mirrored), model: cavityModel(cavity, { halfLength }) };
  }
  if (closure !== 'infinite') return reach(cavity, place);
  const finder = new CavityFinder(cavity, place, monitor);
  const size = Math.max(1, nose.curve.at(place)[0] / 5);
  if (finder.withLength(6 * size).solved.state.scalars.sigma <= 0) {
    throw new InputError(
      "The detachment is too far back for an infinite wake: the free streamlines would meet. Choose the closure 'cusp'.",
    );
  }
  const [shorter, longer] = longCavities.map((length) => finder.withLength(size * length));
  return { ...longer, shorter: shorter.solved };
}

/** Whether the body lies above a point of the free boundary. */
function isInBody({ outline: { curve, halfWidth } }: CavityTask): (point: Point) => boolean {
  const points = Array.from({ length: 801 }, (_, i) => curve.at(i / 800));
  return ([x, y]) => {
    const heights = points.slice(1).flatMap(([bx, by], i) => {
      const [ax, ay] = points[i];
      return (ax - x) * (bx - x) <= 0 && ax !== bx ? ay + ((by - ay) * (x - ax)) / (bx - ax) : [];
    });
    return heights.filter((height) => height > y + 2e-3 * halfWidth).length % 2 === 1;
  };
}

function warningsOf(task: CavityTask, surface: SurfacePoint[], sigma: number): string[] {
  const inBody = isInBody(task);
  const free = surface.filter(({ isFree }) => isFree);
  const crossing = task.outline.isClosed && free.find(({ at }) => inBody(at));
  const wetted = surface.slice(0, Math.max(0, surface.indexOf(free[0])));
  const low =
    task.closure !== 'cusp' && !task.problem.surfaceTension && wetted.find(({ pressure }) => pressure < -sigma - 0.01);
  const last = free.at(-2);
  return [
    crossing &&
      `The free boundary runs through the body near ${formatPoint(crossing.at)}, so the cavity is too small for it.`,
    low &&
      `The pressure on the body falls below the cavity's from ${formatPoint(low.at)} on. A vapor cavity would start there.`,
    task.closure === 'tail' &&
      last &&
      surface[surface.length - 8].speed ** 2 > 0.1 * (1 + sigma) &&
      'The tail is too long for its speed law: it thins to nothing before its end. Choose a shorter tailLength.',
    task.problem.surfaceTension &&
      'Capillary waves are left out: the curvature is averaged over a length of four times surfaceTension.',
  ].filter((warning) => typeof warning === 'string');
}

/** The mean difference of the speeds on a body. */
function speedGap(coarse: CavitySolution, fine: CavitySolution): number {
  const gaps = fine.built.wetted.flatMap((arc, k) =>
    Array.from({ length: 31 }, (_, i) => {
      const [a, b] = [coarse, fine].map(({ strengths }) => evaluateChebyshev(strengths.factors[k], (i + 1) / 32));
      return Math.abs(a - b) * arc.speed((i + 1) / 32);
    }),
  );
  return addUp(gaps) / gaps.length;
}

/** The error that two rungs share, so that their difference does not show it. */
function leastError({ closure, isSmooth, isAxisymmetric }: Cavity, sigma: number): number {
  // Before a rear body, the detachment is found on the first rung only.
  if (closure === 'rear' && isSmooth) return 2e-4;
  // The tip of a long cusp, or of one round an axis, is too thin to fix its length closely.
  if (closure !== 'cusp') return 0;
  return isAxisymmetric ? 5e-4 : Math.abs(sigma) < 0.12 ? Math.min(1e-3, 2.5e-6 / sigma ** 2) : 0;
}

function solveFrom(task: CavityTask, departure: Departure): CavityAnswer {
  const { problem, closure, monitor, outline } = task;
  const [scale, cavity] = [scaleOf(task), cavityOf(task, departure)];
  const { model, solved, shorter } = find(task, cavity, departure);
  const isRough = cavity.isRough || closure === 'tail' || problem.surfaceTension;
  const tolerance =
    task.tolerance ?? (isRough || shorter || closure === 'cusp' || (cavity.rear && cavity.isSmooth) ? 1e-3 : 1e-4);
  const dragOver = (each: CavitySolution): number =>
    dragOf(each, cavity) / (shorter ? 1 + each.state.scalars.sigma : 1);
  const numbersOf = (each: CavitySolution): Omit<CavityAnswer, 'flow'> => ({
    dragCoefficient: dragOver(each),
    sigma: shorter ? 0 : each.state.scalars.sigma,
    detachment: toUser(scale, each.built.start),
    ...(cavity.rear && { reattachment: toUser(scale, each.built.end) }),
    halfLength: shorter ? Infinity : (problem.halfLength ?? scale.unit * each.built.halfLength),
    maxHalfWidth: shorter ? Infinity : scale.unit * heightOf(each.built.sheet),
    residual: each.residual,
    unknowns: each.terms * each.built.sheet.arcs.length + model.unknowns.length,
    warnings: [],
  });
  const best = climb(model, solved, {
    rungs: closure === 'none' ? [20, 36, 60, 100, 150] : usualRungs,
    tolerance,
    aim: task.tolerance ?? (isRough || shorter ? 2e-5 : 2e-6),
    monitor,
    distance: (coarse, fine) =>
      closure === 'none' ? speedGap(coarse, fine) : differenceOf(numbersOf(coarse), numbersOf(fine), outline.halfWidth),
    isRough: closure === 'none',
  });
  const answer = numbersOf(best);
  const { sigma } = best.state.scalars;
  let { errorEstimate } = best;
  if (shorter) {
    // The drag nears its limit as the square of ln(1 + σ) in the plane, and about as σ round an axis.
    const [far, near] = [shorter, best].map(
      ({ state }) => Math.log1p(state.scalars.sigma) ** (cavity.isAxisymmetric ? 1 : 2),
    );
    const correction = ((answer.dragCoefficient - dragOver(shorter)) * near) / (far - near);
    answer.dragCoefficient += correction;
    errorEstimate += (0.2 * Math.abs(correction)) / Math.max(0.1, answer.dragCoefficient);
  }
  const endless = shorter && { cut: best.built.start[0] + best.built.halfLength / 300, speed: Math.sqrt(1 + sigma) };
  const freeCount = closure === 'none' ? 0 : closure === 'tail' ? 2 : 1;
  const flow = sheetFlow(new SheetField(best.built.sheet, best.strengths), problem, scale, freeCount, endless);
  const failure = describeShortfall(
    errorEstimate,
    tolerance,
    monitor,
    `the sheet does not settle with ${formatNumber(best.terms)} terms. Loosen tolerance, or smooth the body`,
  );
  const { deviation = 0 } = departure;
  const warnings = warningsOf(task, flow.surface, answer.sigma);
  const least = leastError(cavity, sigma);
  errorEstimate = Math.max(errorEstimate, least);
  if (least > tolerance)
    warnings.push(
      `More terms cannot bring this closure's error below ${formatNumber(least, 2)}, which is past the tolerance.`,
    );
  if (deviation <= tolerance) errorEstimate = Math.max(errorEstimate, deviation);
  else
    warnings.push(
      `The nose was faired, to find where its curvature lets the flow go. It passes within ${formatNumber(deviation * scale.unit, 2)} of the points, and the error estimate is for that curve.`,
    );
  if (cavity.isSmooth && isUneven(cavity, best))
    warnings.push(
      "The body's curvature is uneven, so the smooth detachment, from which halfLength is measured, is known only roughly. The other figures hardly depend on it.",
    );
  return { ...answer, flow, errorEstimate, warnings, failure };
}

export function cavityBySheet(task: CavityTask): CavityAnswer {
  const { problem, outline, closure } = task;
  const departure = departureOf(problem.body, outline, scaleOf(task), problem.detachment);
  const atEdge = { ...departure, isSmooth: false, place: departure.nose.last };
  if (!departure.isSmooth) return solveFrom(task, departure);
  if (closure === 'cusp') return solveFrom(task, departure.hasEdge ? atEdge : departure);
  try {
    return solveFrom(task, problem.body.type === 'points' ? faired(departure, outline, scaleOf(task)) : departure);
  } catch (error) {
    if (!(error instanceof ConvergenceError) || problem.detachment || !departure.hasEdge) throw error;
    return solveFrom(task, atEdge);
  }
}
