// What methods for plane domains share: the domain's edges, and the view of a solution.
import type { PlaneDomain } from '../../geometry/plane/domain';
import { meshDomain } from '../../geometry/plane/mesh-domain';
import { shapeDomain } from '../../geometry/plane/shape-domain';
import type { Domain } from '../../geometry/shape';
import type { EdgeStyle, FieldInfo, SurfaceView } from '../view';
import { findField } from '../view';
import type { ConditionKind } from './boundary';
import type { Field, Task } from './method';

/** The domain's edges, with the names in `boundary` checked against them. */
export function planeDomainOf(task: Pick<Task<unknown, Domain>, 'domain' | 'boundary' | 'options'>): PlaneDomain {
  const { domain, boundary } = task;
  const { fitCurves } = task.options;
  const plane =
    domain.type === 'mesh'
      ? meshDomain(domain, 'domain', { fitCurves, wanted: new Set(boundary.byName.keys()) })
      : shapeDomain(domain, 'domain', { fitCurves });
  boundary.checkNames(plane.edgeNames);
  return plane;
}

export const edgeStyles: Record<ConditionKind, EdgeStyle> = {
  clamped: 'clamped',
  navier: 'simple',
  simple: 'simple',
  free: 'free',
  guided: 'guided',
  'second-derivative': 'simple',
  symmetry: 'guided',
  neumann: 'guided',
};

/** Each is the sum of some entries of a jet. */
const planeFields: (FieldInfo & { entries: number[] })[] = [
  { name: 'value', label: 'u', entries: [0] },
  { name: 'gradientX', label: '∂u/∂x', entries: [1] },
  { name: 'gradientY', label: '∂u/∂y', entries: [2] },
  { name: 'laplacian', label: 'Δu', entries: [3, 4], isUnbounded: true },
  { name: 'hessianXx', label: '∂²u/∂x²', entries: [3], isUnbounded: true },
  { name: 'hessianYy', label: '∂²u/∂y²', entries: [4], isUnbounded: true },
  { name: 'hessianXy', label: '∂²u/∂x∂y', entries: [5], isUnbounded: true },
];

function pickField(name: string, jets: Float64Array): Float64Array {
  const { entries } = findField(planeFields, name);
  return new Float64Array(jets.length / 6).map((_, i) =>
    Number.isNaN(jets[6 * i]) ? Number.NaN : entries.reduce((sum, k) => sum + jets[6 * i + k], 0),
  );
}

export interface PlaneParts extends Pick<SurfaceView, 'meshLines' | 'marks' | 'singularPoints'> {
  /** As a view's, but with the points' jets of order 2. Without them the field is asked. */
  tessellate(): { points: Float64Array; triangles: Int32Array; jets?: Float64Array };
}

export function planeView(field: Field, parts: PlaneParts): SurfaceView {
  return {
    ...parts,
    type: 'surface',
    title: 'Biharmonic equation',
    fields: planeFields.map(({ entries, ...info }) => info),
    tessellate() {
      const { points, triangles, jets = field(points, 2) } = parts.tessellate();
      return { points, triangles, values: (name) => pickField(name, jets) };
    },
    sample: (name, points) => pickField(name, field(points, 2)),
  };
}
