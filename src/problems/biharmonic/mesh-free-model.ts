// What the mesh-free methods share: a task as a model in the domain's frame, and a fit as a solution.
import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { object, type Point } from '../../core/schema';
import { formatList, formatPoint } from '../../core/text';
import { polyline, whole } from '../../geometry/plane/curve';
import type { Frame } from '../../geometry/plane/frame';
import { orientedLoops } from '../../geometry/plane/loops';
import type { Domain } from '../../geometry/shape';
import { symmetricEigen } from '../../linalg/dense/decompositions';
import { denseMatrix } from '../../linalg/dense/matrix';
import { type Parts, partsLength, sumOf } from '../../methods/trefftz/basis';
import type { Model } from '../../methods/trefftz/fit';
import * as functionals from '../../methods/trefftz/functionals';
import { fittedSolution, pointLoadSolution, uniformSolution, writeParts } from '../../methods/trefftz/particular';
import { type Constraint, type Condition as Held, type Place, Region } from '../../methods/trefftz/region';
import { Interior, outlineFirst } from '../interior';
import type { Chart, Mark } from '../view';
import { type Condition, type EdgeSampler, pointSampler } from './boundary';
import type { Field, Solution, Task } from './method';
import { edgeStyles, planeDomainOf, planeView } from './plane';
import { type Fn3, fn3 } from './problem';
import { readJet } from './result';

/** A solution of Δ²u = load, and its derivatives from all x to all y. Fields need them up to the order asked for. */
export interface ParticularSolution {
  value: Fn3;
  gradient: [x: Fn3, y: Fn3];
  second: [xx: Fn3, xy: Fn3, yy: Fn3];
  third: [xxx: Fn3, xxy: Fn3, xyy: Fn3, yyy: Fn3];
}

export const particularSchema = v.optional(
  object({
    value: fn3,
    gradient: v.strictTuple([fn3, fn3], 'two derivatives'),
    second: v.strictTuple([fn3, fn3, fn3], 'three derivatives'),
    third: v.strictTuple([fn3, fn3, fn3, fn3], 'four derivatives'),
  }),
);

export type MeshFreeTask<Settings> = Task<Settings & { particular?: ParticularSolution }, Domain>;

/** For each quantity: its order, its functional, and the sign that takes the user's datum to that. */
const quantities: Record<
  string,
  [order: number, functional: (place: Place, nu: number) => functionals.Functional, sign?: number]
> = {
  value: [0, () => functionals.derivative()],
  normalDerivative: [1, ({ normal }) => functionals.derivative(normal)],
  laplacian: [2, () => functionals.laplacian()],
  secondNormalDerivative: [2, ({ normal }) => functionals.bending(normal, 0)],
  moment: [2, ({ normal }, nu) => functionals.bending(normal, nu), -1],
  shear: [3, ({ normal, curvature }, nu) => functionals.effectiveShear(normal, curvature, nu), -1],
  thirdNormalDerivative: [3, ({ normal }) => functionals.derivative(normal, normal, normal)],
  laplacianDerivative: [3, ({ normal }) => functionals.laplacianDerivative(normal)],
};

function toHeld(source: Condition, frame: Frame, nu: number): Held {
  const given = Object.entries(quantities).filter(([name]) => name in source);
  const constraints = given.map(([name, [order, functional, sign = 1]]): Constraint => {
    const sampler = (source as unknown as Record<string, EdgeSampler>)[name];
    const factor = sign * frame.extent ** order;
    const sample = ({ point, normal }: Place): number => factor * sampler(frame.toUser(point), normal);
    return {
      order,
      functional: (place) => functional(place, nu),
      data: sampler.constant === undefined ? sample : factor * sampler.constant,
    };
  }) as Held['constraints'];
  const holdsValue = 'value' in source;
  const shearNu = holdsValue ? undefined : 'shear' in source ? nu : 1;
  return { source, constraints, holdsValue, holdsSlope: 'normalDerivative' in source, nu, shearNu };
}

function refuseMechanism(region: Region): void {
  const rows = region.loops
    .flatMap((_, loop) => region.placesOn(loop, 12))
    .flatMap(({ side: { condition }, point, normal }) => [
      ...(condition.holdsValue ? [[1, ...point]] : []),
      ...(condition.holdsSlope ? [[0, ...normal]] : []),
    ]);
  const gram = [0, 1, 2].map((i) => [0, 1, 2].map((j) => rows.reduce((sum, row) => sum + row[i] * row[j], 0)));
  if (symmetricEigen(denseMatrix(gram)).values[0] > 1e-11) return;
  throw new InputError('boundary leaves a linear function free to add to the solution. Give a value on more of it.');
}

function givenSolution({ value, gradient, second, third }: ParticularSolution, frame: Frame): Parts {
  const samplers = [[value], gradient, second, third].flatMap((data, order) =>
    data.map((datum) => ({
      factor: frame.extent ** order,
      sample: pointSampler(datum, 2, 'options.method.particular'),
    })),
  );
  return (points) => {
    const parts = new Float64Array((partsLength * points.length) / 2);
    for (let i = 0; 2 * i < points.length; i++) {
      const point = frame.toUser([points[2 * i], points[2 * i + 1]]);
      writeParts(
        samplers.map(({ factor, sample }) => factor * sample(point)),
        parts,
        i,
      );
    }
    return parts;
  };
}

/** `loadError` bounds the error that a polynomial for the load causes in u. */
function particularOf(
  task: MeshFreeTask<unknown>,
  interior: Interior,
  region: Region,
): { particular?: Parts; loadError: number } {
  const { load, settings, pointLoads } = task;
  const { frame } = interior.domain;
  const factor = frame.extent ** 4;
  const forces = pointLoads.map(({ at, force }, i) => {
    const local = frame.toLocal(at);
    if (!interior.contains(local))
      throw new InputError(`pointLoads[${i}].at, ${formatPoint(at)}, is outside the domain.`);
    if (region.distanceTo(local) > 1e-6) return { at: local, force: force * frame.extent ** 2 };
    throw new InputError(`pointLoads[${i}].at, ${formatPoint(at)}, is on the boundary. The method 'hhj' takes that.`);
  });
  const points = forces.length > 0 ? pointLoadSolution(forces) : undefined;
  if (settings.particular)
    return { particular: sumOf(givenSolution(settings.particular, frame), points), loadError: 0 };
  if (load.constant === 0) return { particular: points, loadError: 0 };
  if (load.constant !== undefined)
    return { particular: sumOf(uniformSolution(factor * load.constant), points), loadError: 0 };
  const accuracy = 1e-2 * (task.options.tolerance ?? 1e-9);
  const { solution, misfit } = fittedSolution(
    (point) => factor * load(frame.toUser(point)),
    (count) => interior.sample(count),
    accuracy,
  );
  // The deflection of a simply supported strip under that misfit, or of a cantilever if some edge is free to move.
  const isHeld = region.sides.every(({ condition }) => condition.holdsValue);
  return {
    particular: sumOf(solution, points),
    loadError: misfit * (isHeld ? Math.min(1, 2 * region.thickness) ** 4 / 77 : 1 / 8),
  };
}

export interface Setup {
  task: MeshFreeTask<unknown>;
  interior: Interior;
  frame: Frame;
  model: Model;
  loadError: number;
}

export function setUp(task: MeshFreeTask<unknown>): Setup {
  const domain = planeDomainOf(task);
  const { frame } = domain;
  const inner = domain.edges
    .flatMap(({ loop, names }) => (loop === undefined ? names : []))
    .find((name) => task.boundary.byName.has(name));
  if (inner !== undefined)
    throw new InputError(`boundary.${inner} runs inside the domain. solvePlate takes supports there.`);
  const interior = new Interior(domain);
  const region = new Region(
    outlineFirst(orientedLoops(domain), 'domain').map(({ edges }) =>
      edges.map(({ edge, curve }) => {
        const condition = task.boundary.conditionFor(edge.names);
        const name = condition.name === 'default' ? edge.label : condition.name;
        return { curve, name, isApproximate: edge.isApproximate, condition: toHeld(condition, frame, task.nu) };
      }),
    ),
  );
  refuseMechanism(region);
  const { particular, loadError } = particularOf(task, interior, region);
  return {
    task,
    interior,
    frame,
    loadError,
    model: { region, particular, probes: interior.probes(), gauges: functionals.cartesian(0) },
  };
}

export interface ThirdDerivatives {
  xxx: number;
  xxy: number;
  xyy: number;
  yyy: number;
}

/** The parts of a solution that follow from its function. `charts` are drawn beside its fields. */
export function solutionOf(
  { task, interior, frame, model: { region } }: Setup,
  solution: Parts,
  charts?: () => Chart[],
): Pick<Solution, 'field' | 'warnings' | 'quadrature' | 'view'> & {
  thirdDerivatives(x: number, y: number): ThirdDerivatives;
} {
  const [[value], gradient, [xx, xy, yy], third] = [0, 1, 2, 3].map((order) =>
    functionals.cartesian(order).map((each) => functionals.scaled(each, frame.extent ** -order)),
  );
  const read = (readers: functionals.Functional[], points: ArrayLike<number>, areInside = false): Float64Array => {
    const parts = interior.evaluate(solution, region.corners, points, areInside);
    const { length } = readers;
    return new Float64Array((length * points.length) / 2).map((_, i) =>
      functionals.apply(readers[i % length], parts, Math.floor(i / length)),
    );
  };
  const jet = [value, ...gradient, xx, yy, xy];
  const field: Field = (points, order) => read(jet.slice(0, [1, 3, 6][order]), points);
  const toUser = (point: Point): Point => frame.toUser(point);
  const singular = region.corners.filter(({ isSingular }) => isSingular).map(({ at }) => at);
  const marks = (): Mark[] => [
    ...region.sides.map(
      ({ curve, condition }): Mark => ({
        type: 'edge',
        style: edgeStyles[(condition.source as Condition).kind],
        path: polyline(whole(curve)).map(toUser),
      }),
    ),
    ...task.pointLoads.map(({ at: [x, y], force }): Mark => ({ type: 'point-load', at: [x, y], force })),
  ];
  let batch: ReturnType<Solution['quadrature']> | undefined;
  return {
    field,
    warnings: [
      ...interior.domain.warnings,
      ...(singular.length > 0
        ? [
            `Second derivatives are in general infinite at ${formatList(
              singular.map((at) => frame.describe(at)),
              6,
            )}.`,
          ]
        : []),
    ],
    quadrature() {
      if (batch) return batch;
      const rule = interior.rule(12, 0.125);
      const points = Float64Array.from(rule.points.flatMap(toUser));
      batch = [
        { points, weights: rule.weights.map((weight) => weight * frame.extent ** 2), jets: read(jet, points, true) },
      ];
      return batch;
    },
    view() {
      const tessellate = (): { points: Float64Array; triangles: Int32Array; jets: Float64Array } => {
        const mesh = interior.tessellate();
        return { ...mesh, jets: read(jet, mesh.points, true) };
      };
      return {
        ...planeView(field, { tessellate, meshLines: () => [], marks, singularPoints: singular.map(toUser) }),
        charts,
      };
    },
    thirdDerivatives(x, y) {
      const [xxx, xxy, xyy, yyy] = readJet([x, y], (point) => read(third, point));
      return { xxx, xxy, xyy, yyy };
    },
  };
}
