import type { Shape } from '../shape';
import { pointAt, slice } from './curve';
import { type DomainEdge, fittedWarning, listEdgeNames, literalWarning, loopNames, type PlaneDomain } from './domain';
import { fitCurves } from './fit-curves';
import { checkSizes, frameAround, outlineEdges } from './outline';
import { distance } from './vector';

/** Fewer gently turning edges than this are more likely meant as they are than as a curve, so they get no warning. */
const leastEdgesToWarn = 6;

/** Replaces runs of short straight edges in one loop by curves, if `isWanted`. Returns how many edges are in runs. */
function fitLoop(edges: DomainEdge[], isWanted: boolean): number {
  if (edges.length < (isWanted ? 3 : leastEdgesToWarn)) return 0;
  const points = edges.map(({ curve }) => curve.at(0));
  const spans = fitCurves({ points, isClosed: true, isFixed: (edge) => !edges[edge].curve.isStraight });
  const curved = edges.flatMap((edge, i) => (spans[i].curve.isStraight ? [] : [{ edge, span: spans[i] }]));
  for (const { edge, span } of isWanted ? curved : []) {
    edge.slack = distance(pointAt(span, 0.5), edge.curve.at(0.5));
    edge.curve = slice(span);
  }
  return curved.length;
}

/** `field` names the shape in messages. Without `fitCurves`, polygons are literal, with a warning if that looks unmeant. */
export function shapeDomain(shape: Shape, field: string, options: { fitCurves?: boolean }): PlaneDomain {
  const frame = frameAround(shape, field);
  const outlines = [shape, ...(shape.holes ?? [])].map((outline, loop) => {
    const name = loop === 0 ? field : `${field}.holes[${loop - 1}]`;
    checkSizes(outline, frame, name);
    return outlineEdges(outline, frame, name);
  });
  const userNames = new Set(outlines.flat().flatMap(({ name }) => name ?? []));
  const loops = outlines.map((outline, loop) => {
    const own = loop === 0 ? 'outer' : `hole${loop - 1}`;
    return outline.map(({ curve, side, name }): DomainEdge => {
      const sideName = side && loop > 0 ? `${own}.${side}` : side;
      const specific = [sideName && !userNames.has(sideName) ? sideName : [], name ?? []].flat();
      const label = name ?? (loop === 0 ? (side ?? own) : own);
      return { curve, loop, names: [...specific, ...loopNames(own, userNames)], label, borders: [], slack: 0 };
    });
  });
  const gentle = loops.reduce((sum, edges) => sum + fitLoop(edges, options.fitCurves === true), 0);
  const warnings = [];
  if (options.fitCurves && gentle > 0) warnings.push(fittedWarning(gentle));
  if (options.fitCurves === undefined && gentle >= leastEdgesToWarn) warnings.push(literalWarning(gentle));
  const edges = loops.flat();
  return {
    frame,
    edges,
    loops: loops.map((_, loop) => (loop === 0 ? { title: 'the outline' } : { title: `hole${loop - 1}`, parent: 0 })),
    edgeNames: listEdgeNames(edges.flatMap(({ names }) => names)),
    regionNames: [],
    vertices: () => [],
    warnings,
  };
}
