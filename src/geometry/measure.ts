import { parse } from '../core/schema';
import { gaussLegendre } from '../numerics/quadrature/gauss';
import { meshMeasure } from './mesh-measure';
import { checkLoops } from './meshing/layout';
import { flatten, parameterAt, whole } from './plane/curve';
import { shapeDomain } from './plane/shape-domain';
import { cross, minus } from './plane/vector';
import { type Domain, domainSchema, type Outline } from './shape';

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

/** The area of a shape, less that of its holes, or the area or volume of a mesh's cells. */
export function measure(domain: Domain): number {
  const checked = parse(domainSchema, domain, 'domain');
  if (checked.type === 'mesh') return meshMeasure(checked);
  const holes = (checked.holes ?? []).map((hole, i) => outlineArea(hole, `domain.holes[${i}]`));
  return holes.reduce((rest, hole) => rest - hole, outlineArea(checked, 'domain'));
}
