import { parse } from '../core/schema';
import { gaussLegendre } from '../numerics/quadrature/gauss';
import { type AnyDomain, anyDomainSchema } from './domain';
import type { Placement } from './mapped/cell';
import { withFrames } from './mapped/frames';
import { meshMeasure } from './mesh-measure';
import { checkLoops } from './meshing/layout';
import { checkFolds, placeSpans } from './patches/patch-mesh';
import { flatten, parameterAt, whole } from './plane/curve';
import { shapeDomain } from './plane/shape-domain';
import { cross, minus } from './plane/vector';
import type { Outline } from './shape';

/** By Green's theorem: half the integral of r × dr. */
function outlineArea(outline: Outline, field: string): number {
  const domain = shapeDomain({ ...outline, holes: [] }, field, { fitCurves: false });
  checkLoops(domain);
  const { points, weights } = gaussLegendre(12, [0, 1]);
  const origin = domain.edges[0].curve.at(0);
  let twice = 0;
  for (const span of domain.edges.flatMap(({ curve }) => flatten(whole(curve), 0.4))) {
    weights.forEach((weight, i) => {
      const t = parameterAt(span, points[i]);
      twice += weight * (span.end - span.start) * cross(minus(span.curve.at(t), origin), span.curve.derivative(t));
    });
  }
  return (Math.abs(twice) / 2) * domain.frame.extent ** 2;
}

function spanMeasure(span: Placement): number {
  const rule = span.reference.rule(16);
  return withFrames(span, rule, 1, (frames) =>
    rule.weights.reduce((sum, weight, q) => sum + weight * Math.abs(frames.determinant(q)), 0),
  );
}

/** The area of a shape, less that of its holes, or the area or volume of a box, a mesh's cells or patches. */
export function measure(domain: AnyDomain): number {
  const checked = parse(anyDomainSchema, domain, 'domain');
  if (checked.type === 'box') return checked.size.reduce((a, b) => a * b);
  if (checked.type === 'patches') {
    checked.patches.forEach(checkFolds);
    return checked.patches.flatMap((patch) => placeSpans(patch)).reduce((sum, span) => sum + spanMeasure(span), 0);
  }
  if (checked.type === 'mesh') return meshMeasure(checked);
  const holes = (checked.holes ?? []).map((hole, i) => outlineArea(hole, `domain.holes[${i}]`));
  return holes.reduce((rest, hole) => rest - hole, outlineArea(checked, 'domain'));
}
