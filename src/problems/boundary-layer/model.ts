// From a checked problem to the model that the schemes march.
import { InputError } from '../../core/errors';
import { isRecord, type Point } from '../../core/schema';
import { formatNumber } from '../../core/text';
import type { LayerModel } from '../../methods/boundary-layer/model';
import { localSimilarity, similarityProfile } from '../../methods/boundary-layer/start';
import { sampledProfile, type VelocityProfile } from '../../methods/boundary-layer/velocity-profile';
import { type Profile, toProfile } from '../profile';
import type { BoundaryLayerProblem, LayerProfile, SimilarityProfile } from './problem';

const scanPoints = 2048;

/** The last x before each jump of a function. A march could otherwise step over a narrow slot. */
function findJumps(f: (x: number) => number, [from, to]: Point): number[] {
  const xs = Array.from({ length: scanPoints }, (_, i) => from + ((to - from) * (i + 0.5)) / scanPoints);
  const values = xs.map((x) => f(x));
  const rises = xs.slice(1).map((_, i) => Math.abs(values[i + 1] - values[i]));
  return rises.flatMap((rise, i) => {
    if (!(rise > 3 * Math.min(rises[i - 1] ?? Infinity, rises[i + 1] ?? Infinity) + 1e-9 * Math.abs(values[i])))
      return [];
    let [low, high] = [xs[i], xs[i + 1]];
    for (let turn = 0; turn < 50; turn++) {
      const middle = (low + high) / 2;
      if (Math.abs(f(middle) - f(low)) > Math.abs(f(high) - f(middle))) high = middle;
      else low = middle;
    }
    return Math.abs(f(high) - f(low)) > rise / 4 ? low : [];
  });
}

/** The least y or √ψ from which a profile stays in the outer stream. The search starts from `scale`. */
function findEdge(speed: (at: number) => number, outer: number, scale: number, field: string): number {
  let edge = 1e-4 * scale;
  while (edge < 1e6 * scale && !(speed(edge) > 0.9 * outer)) edge *= 1.25;
  // A profile such as sin y or 2y − y² is meant only up to its top.
  for (const most = 40 * edge; edge < most && speed(edge) > 0.9 * outer; edge *= 1.02) {
    const [here, next] = [speed(edge), speed(1.02 * edge)];
    if (Math.abs(next - here) < 1e-11 * outer || (next < here && here <= outer * (1 + 1e-9))) break;
  }
  if (speed(edge) > 0.9 * outer) return edge;
  throw new InputError(`${field} must rise to the outer velocity there, ${formatNumber(outer)}.`);
}

/** `x` is where the profile holds. A small difference from the outer velocity is scaled away. */
export function toVelocityProfile(
  given: LayerProfile | SimilarityProfile,
  model: LayerModel,
  x: number,
  field: string,
): VelocityProfile {
  const { viscosity, from, to } = model;
  const outer = model.outer(x);
  if (!(outer > 0))
    throw new InputError(`outerVelocity is ${outer} at x = ${formatNumber(x)}, where ${field} needs it positive.`);
  if (isRecord(given) && 'origin' in given) {
    const { origin, exponent, suction } = given as SimilarityProfile;
    if (origin >= x) throw new InputError(`${field}.origin is ${origin}; it must lie before x = ${formatNumber(x)}.`);
    const near = x < to ? x : x - 1e-6 * (to - from);
    const local = localSimilarity(model, near, near - origin);
    return similarityProfile(
      viscosity,
      { exponent: exponent ?? local.exponent, suction: suction ?? local.suction },
      x - origin,
      outer,
    );
  }
  const isByPsi = isRecord(given);
  const datum = (isByPsi ? given.psi : given) as Profile;
  const name = isByPsi ? `${field}.psi` : field;
  let speed: (at: number) => number;
  let edge: number;
  if (Array.isArray(datum)) {
    if (datum.some(([at]) => at < 0)) throw new InputError(`${name} has a point below the wall.`);
    const points = datum.map(([at, u]): Point => [isByPsi ? Math.sqrt(at) : at, u]);
    if (points[0][0] > points[points.length - 1][0]) points.reverse();
    // Measurements seldom include the wall.
    speed = toProfile(points[0][0] > 0 ? [[0, 0], ...points] : points, '', name).value;
    edge = points[points.length - 1][0];
  } else {
    const { value } = toProfile(datum, isByPsi ? 'psi' : 'y', name);
    const height = Math.sqrt((viscosity * (to - from)) / outer);
    speed = isByPsi ? (root) => value(root * root) : value;
    edge = findEdge(speed, outer, isByPsi ? Math.sqrt(outer * height) : height, name);
  }
  const factor = outer / speed(edge);
  if (!(Math.abs(factor - 1) < 0.02)) {
    throw new InputError(
      `${name} ends at ${formatNumber(speed(edge))}, but the outer velocity there is ${formatNumber(outer)}.`,
    );
  }
  const checked = (at: number): number => {
    const u = factor * speed(at);
    if (u > 0 || at < 1e-6 * edge) return Math.max(0, u);
    throw new InputError(`${name} must be positive away from the wall: a separated profile cannot be marched.`);
  };
  if (Math.abs(speed(0)) > 1e-3 * outer)
    throw new InputError(`${name} is ${formatNumber(speed(0))} at the wall; expected 0.`);
  const profile = sampledProfile(checked, edge, isByPsi ? 'root' : 'y');
  if (profile.thickness > 0) return profile;
  throw new InputError(`${name} has no positive displacement thickness, so it is not a boundary layer's.`);
}

export function toModel(problem: BoundaryLayerProblem): LayerModel {
  const { x: range, viscosity, outerVelocity, wallVelocity = 0, start } = problem;
  const [from, to] = range;
  const [outer, wall] = [
    toProfile(outerVelocity, 'x', 'outerVelocity', range),
    toProfile(wallVelocity, 'x', 'wallVelocity', range),
  ];
  const before = (x: number): number => x - Math.max(1e-13 * (to - from), 4 * Number.EPSILON * Math.abs(x));
  const isFormula = (datum: Profile): boolean => typeof datum === 'string' || typeof datum === 'function';
  const turns = [...outer.breaks, ...wall.breaks].map(before).filter((x) => x > from && x < to);
  const steps = [...turns, ...(isFormula(outerVelocity) ? findJumps(outer.value, range) : [])];
  const jump = steps.find(
    (x) =>
      Math.abs(outer.value(2 * x - before(before(x))) - outer.value(x)) >
      1e-6 * Math.abs(outer.value(x)) + 1e-6 * Math.abs(outer.value((from + to) / 2)),
  );
  if (jump !== undefined)
    throw new InputError(`outerVelocity jumps at x = ${formatNumber(jump)}; it must be continuous.`);
  const breaks = [...new Set([...turns, ...(isFormula(wallVelocity) ? findJumps(wall.value, range) : [])])].sort(
    (a, b) => a - b,
  );
  const model = { from, to, viscosity, outer: outer.value, wall: wall.value, breaks };
  return start === undefined ? model : { ...model, start: toVelocityProfile(start, model, from, 'start') };
}
