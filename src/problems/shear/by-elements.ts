// The disturbance that a body makes in an inviscid shear flow, by spectral elements.

import { evenly } from '../../core/arrays';
import type { Point } from '../../core/schema';
import { between, distance } from '../../geometry/plane/vector';
import { type AdaptiveSettings, type Attempt, solveAdaptively } from '../../methods/quads/adapt';
import { QuadMesh, singularPoints, tensorQuads } from '../../methods/quads/quad-mesh';
import { Trace } from '../../methods/quads/trace';
import type { FlowField } from '../../methods/stream-vorticity/field';
import { inviscidProblem } from '../../methods/stream-vorticity/inviscid';
import type { Condition } from '../../methods/stream-vorticity/model';
import { flowIndicators } from '../../methods/stream-vorticity/solve';
import { bisect } from '../../numerics/bisection';
import { gaussLegendre } from '../../numerics/quadrature/gauss';
import { nearness } from '../body-flow/exterior';
import { mirrored } from '../body-flow/outside';
import { type Section, withCorners } from '../body-flow/section';
import type { Probe } from '../viscous/fields';
import { FlowReader } from '../viscous/spectral';
import type { Stream } from './stream';

/** In the section's units. */
export interface Solved {
  probe: Probe;
  /** `sign` is 1 for the upper side and −1 for the lower. */
  surfaceSpeed(x: number, sign: number): number;
}

/** The ends and the top of a box. */
export type Box = [left: number, right: number, top: number];

const rings = [0, 0.3, 0.7, 1.2, 1.8, 2.6, 3.6, 4.8, 6.4];
export const reachOf = ({ radius }: Section): number => radius * Math.exp(rings[rings.length - 1]);

function meshOf(section: Section, { isSymmetric }: Stream, surface: Condition, box?: Box): QuadMesh<Condition> {
  const eighths = evenly(0, Math.PI, 8);
  const upper = withCorners(eighths, section.corners);
  const angles = isSymmetric
    ? upper
    : [
        ...upper,
        ...upper
          .slice(0, -1)
          .map((v) => 2 * Math.PI - v)
          .reverse(),
      ];
  const [left, right, top] = box ?? [0, 0, 0];
  const frame: Point[] = [
    [right, 0],
    [right, top],
    [(left + right) / 2, top],
    [left, top],
    [left, 0],
  ];
  const half = (u: number, v: number): Point => {
    if (!box) return section.at(u, v, v);
    const k = Math.min(3, Math.floor((4 * v) / Math.PI));
    return between(section.at(0, v, v), between(frame[k], frame[k + 1], (4 * v) / Math.PI - k), u);
  };
  const map = (u: number, v: number): Point => {
    const [x, y] = half(u, Math.min(v, 2 * Math.PI - v));
    return [x, v > Math.PI ? -y : y];
  };
  const span = Math.log(Math.max(-left, right, top) + 1);
  const steps = box ? evenly(0, span, Math.ceil(span / 0.6) + 1).map((u) => Math.expm1(u) / Math.expm1(span)) : rings;
  const still = { stream: () => 0 };
  const quads = tensorQuads(map, [steps, angles], (side) =>
    side === 0 ? surface : side === 1 || isSymmetric ? still : undefined,
  );
  // A whole ring ends where it starts.
  const count = steps.length * (angles.length - (isSymmetric ? 0 : 1));
  const corners = angles.flatMap((v, j) =>
    section.corners.some((corner) => Math.abs(Math.min(v, 2 * Math.PI - v) - corner) <= 1e-6) ? j * steps.length : [],
  );
  return new QuadMesh(
    quads.map((quad) => ({ ...quad, vertices: quad.vertices.map((vertex) => vertex % count) })),
    new Set(corners),
  ).addLayer();
}

export function solveByElements(
  section: Section,
  stream: Stream,
  settings: AdaptiveSettings,
  box?: Box,
): Attempt<Solved> {
  const { isSymmetric, law, range, streamAt } = stream;
  // In a stream that is not symmetric, the body's ψ is the one that adds no circulation.
  const surface: Condition = { stream: (_, [, y]) => -streamAt(y), island: isSymmetric ? undefined : 0 };
  const mesh = meshOf(section, stream, surface, box);
  const background = (y: number): number => (y > range[1] ? 1e300 : y < range[0] - 1e-9 ? -1e300 : streamAt(y));
  const fluids = [{ viscosity: 0, density: 1 }];
  const task = inviscidProblem({ mesh, isAxisymmetric: false, fluids, law, background: ([, y]) => background(y) });
  const speedOf = (field: FlowField): [Trace<Condition>, (v: number) => number] => {
    const trace = new Trace(field.space, (tag) => tag === surface);
    return [
      trace,
      (v) => Math.hypot(trace.at(field.u, v) + stream.u(trace.at(field.metrics.y, v)), trace.at(field.v, v)),
    ];
  };
  task.indicators = ({ field }) => flowIndicators(field, nearness(section.radius));
  task.difference = (coarse, { field }) => {
    const [[, before], [trace, after]] = [speedOf(coarse.field), speedOf(field)];
    const corners = singularPoints(field.space.mesh);
    // The speed at a sharp tip or corner varies as a power of the distance, which no polynomial follows to the end.
    const nodes = trace.nodes.filter(
      (v) =>
        Math.abs(Math.sin(v)) > 0.03 && corners.every((at) => distance(at, trace.pointAt(field.metrics, v)) > 0.05),
    );
    return Math.max(...nodes.map((v) => Math.abs(after(v) - before(v)))) / Math.max(...nodes.map(after));
  };
  const { solution, ...attempt } = solveAdaptively(task, settings);
  if (!solution) return attempt;
  const { field } = solution;
  const [[, speed], reader, rule] = [speedOf(field), new FlowReader(field, () => 0), gaussLegendre(8, [0, 1])];
  const probe: Probe = ([x, y]) => {
    const read = reader.probe([x, y]) ?? (!box && Math.hypot(x, y) > reachOf(section) / 2 ? () => 0 : undefined);
    if (!read) return undefined;
    return (name) => {
      if (name === 'u') return read('u') + stream.u(y);
      if (name !== 'pressure')
        return read(name) + (name === 'v' ? 0 : name === 'vorticity' ? -stream.slope(y) : streamAt(y));
      // Bernoulli's constant rises across the streamlines by F dψ.
      const [base, shift] = [background(y), read('streamFunction')];
      const head =
        shift * rule.weights.reduce((sum, weight, k) => sum + weight * law(base + shift * rule.points[k])[0], 0);
      return head - stream.u(y) * read('u') - (read('u') ** 2 + read('v') ** 2) / 2;
    };
  };
  const surfaceSpeed = (x: number, sign: number): number => {
    const v = bisect((angle) => angle === 0 || section.at(0, angle, angle)[0] > x, 0, Math.PI);
    return speed(sign < 0 && !isSymmetric ? 2 * Math.PI - v : v);
  };
  return { ...attempt, solution: { probe: isSymmetric ? mirrored(probe, false) : probe, surfaceSpeed } };
}
