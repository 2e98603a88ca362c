// The flow past a circle or an ellipse by variational imbedding: equal steps of ln r, and angles that grow as squares.

import { evenly } from '../../core/arrays';
import { InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import { times } from '../../geometry/plane/vector';
import type { StaggeredFlow } from '../../methods/imbedding/equations';
import type { ImbeddingSettings } from '../../methods/imbedding/solve';
import type { Attempt } from '../../methods/quads/adapt';
import { bisect, negativeStretches } from '../../numerics/bisection';
import { isSpheroid } from '../body';
import {
  conformal,
  forceOnBody,
  type Imbedding,
  type ImbeddingMethod,
  probeOf,
  solveOnGrids,
} from '../viscous/imbedding';
import { unbounded } from './outside';
import type { BodyFlowProblem, Solved } from './problem';
import type { Section } from './section';

function solvedOf({ flow, fields, report }: Imbedding, radius: number): Solved {
  const { coordinates } = flow;
  const {
    nodes: [s, all],
    frameAt,
  } = coordinates;
  const t = all.filter((angle) => angle <= Math.PI);
  const [pressure, viscous] = forceOnBody(flow, fields).map(([drag]) => drag * (t.length < all.length ? 1 : 2));
  const reversed = negativeStretches((angle) => -fields.vorticity(0, angle), t.slice(1, -1), 1e-4).at(-1);
  const eddy = negativeStretches((at) => fields.velocity[0](at, 0), s.slice(1), 1e-5)[0];
  const heights = s.flatMap((at) => {
    const j = t.findLastIndex((angle, k) => k > 0 && angle < 2 && at > 0 && fields.stream(at, angle) < 0);
    return j < 0
      ? []
      : frameAt(
          at,
          bisect((angle) => fields.stream(at, angle) < 0, t[j], t[j + 1], 20),
        ).at[1];
  });
  return {
    probe: unbounded(probeOf(coordinates, fields, fields.pressure(s[s.length - 1], Math.PI / 2)), radius / 2, false),
    pressureDrag: pressure,
    viscousDrag: viscous,
    separation: reversed ? frameAt(0, reversed[1]).at : null,
    eddyEnd: eddy ? frameAt(eddy[1], 0).at[0] : null,
    eddyHalfWidth: eddy ? Math.max(0, ...heights) : null,
    maxSurfaceVorticity: Math.max(...t.map((angle) => Math.abs(fields.vorticity(0, angle)))),
    imbedding: report,
  };
}

export function solveByImbedding(
  { body, reynolds, surface, symmetry }: BodyFlowProblem,
  { radius, halfLength, units }: Section,
  method: ImbeddingMethod,
  settings: Pick<ImbeddingSettings, 'monitor' | 'describe'>,
  warnings: string[],
): Attempt<Solved> {
  if (!isSpheroid(body) || surface === 'shear-free' || symmetry === 'axisymmetric') {
    throw new InputError("The method 'imbedding' needs a plane circle or ellipse without slip.");
  }
  const { nodes = [101, 65], outerRadius = 88, fullCircle } = method;
  if (outerRadius < 4 * radius)
    throw new InputError(`options.method.outerRadius must be at least ${4 * radius} for this body.`);
  const map = conformal(radius, (halfLength ** 2 - 1) / 4);
  const flowOn = ([rings, rays]: number[]): StaggeredFlow => {
    const upper = evenly(0, 1, rays - 1).map((share) => Math.PI * share ** 2);
    const angles = fullCircle
      ? [
          ...upper,
          ...upper
            .slice(0, -1)
            .map((angle) => 2 * Math.PI - angle)
            .reverse(),
        ]
      : upper;
    const coordinates = {
      ...map,
      nodes: [evenly(0, Math.log(outerRadius / radius), rings - 1), angles] as [number[], number[]],
    };
    return {
      coordinates: { ...coordinates, ends: fullCircle ? 'periodic' : ['symmetry', 'symmetry'] },
      viscosity: 2 / reynolds,
      velocity: (side) => [side, 0],
    };
  };
  const guess = (at: Point): Point => times([1, 0], (radius * Math.expm1(map.invert(at)[0])) / (outerRadius - radius));
  const { solution, ...attempt } = solveOnGrids(
    flowOn,
    nodes,
    method,
    { ...settings, guess, easyStrength: 10 / reynolds },
    units,
    warnings,
  );
  return { ...attempt, solution: solution && solvedOf(solution, outerRadius) };
}
