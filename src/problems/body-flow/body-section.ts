// The map that suits a viscous flow past each type of body.
import { radians } from '../../geometry/plane/vector';
import { within } from '../../methods/quads/quad-mesh';
import { intervalOf } from '../../numerics/differences';
import { type Body, bodyOutline } from '../body';
import { rays } from './exterior';
import type { BodyFlowProblem } from './problem';
import { type Section, sectionOf, unfoldedSection } from './section';
import { wedgeSection } from './wedge';

/** The same section, with the nearest ray bent onto each corner. One more ray there could leave a sliver. */
function bendRays(section: Section): Section {
  const inner = rays().slice(1, -1);
  const [straight, bent] = [[0], [0]];
  for (const corner of section.corners) {
    const nearest = inner.reduce((best, v) => (Math.abs(v - corner) < Math.abs(best - corner) ? v : best));
    if (straight.includes(nearest)) continue;
    straight.push(nearest);
    bent.push(corner);
  }
  straight.push(Math.PI);
  bent.push(Math.PI);
  const convert = (v: number, from: number[], to: number[]): number => {
    const k = intervalOf(from, v);
    return within([to[k], to[k + 1]], (v - from[k]) / (from[k + 1] - from[k]));
  };
  return {
    ...section,
    corners: section.corners.map((corner) => convert(corner, bent, straight)),
    at(u, v, angle) {
      const moved = convert(v, straight, bent);
      return section.at(u, moved, angle === v ? moved : (angle * moved) / v);
    },
  };
}

/** The same section, with a pointed tail or nose among its corners. */
function withTips(section: Section, body: Body): Section {
  const { curve } = bodyOutline(body);
  const isPointed = (t: number): boolean => Math.abs(curve.derivative(t)[0] / curve.derivative(t)[1]) > radians(5);
  const tail = body.type === 'points' && isPointed(1) ? [0] : [];
  return { ...section, corners: [...tail, ...section.corners, ...(isPointed(0) ? [Math.PI] : [])] };
}

export function bodySection({ body, symmetry, surface = 'no-slip' }: Omit<BodyFlowProblem, 'reynolds'>): Section {
  const isAxisymmetric = symmetry === 'axisymmetric';
  if (body.type === 'wedge') {
    if (body.halfAngleDeg !== 90 || surface !== 'no-slip')
      return withTips(bendRays(wedgeSection(body, isAxisymmetric)), body);
    // Without slip, the drag of so thin an ellipse is within 1e-5 of a plate's.
    const ellipse = sectionOf({ type: 'ellipse', radii: [1e-5 * body.halfWidth, body.halfWidth] }, isAxisymmetric);
    return { ...ellipse, corners: [Math.PI / 2] };
  }
  const plain = sectionOf(body, isAxisymmetric);
  if (body.type !== 'points') return plain;
  const unfolded = unfoldedSection(body, plain);
  return withTips(unfolded ? bendRays(unfolded) : plain, body);
}
