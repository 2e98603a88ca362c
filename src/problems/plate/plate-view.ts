// A plate's results as plots and files see them.
import { type CellGeometry, Sites } from '../../geometry/cells/cell-geometry';
import { meshLines, tessellate } from '../../geometry/cells/tessellate';
import type { FieldInfo, SurfaceView } from '../view';
import { findField } from '../view';
import { type PlateField, Reading } from './fields';
import type { FactoredLoad } from './loads';
import { plateMarks } from './marks';
import type { Setup } from './setup';

export interface ViewField extends FieldInfo {
  values(sites: Sites): Float64Array;
}

type Quantity = [name: string, label: string, pick: (reading: Reading) => number];

const bounded: Quantity[] = [
  ['deflection', 'Deflection', ({ deflection }) => deflection],
  ['slopeX', 'Slope ∂w/∂x', ({ slope }) => slope[0]],
  ['slopeY', 'Slope ∂w/∂y', ({ slope }) => slope[1]],
];
const rotations: Quantity[] = [
  ['rotationX', 'Rotation φx', ({ rotation }) => rotation[0]],
  ['rotationY', 'Rotation φy', ({ rotation }) => rotation[1]],
];
const forces: Quantity[] = [
  ['momentXx', 'Bending moment Mxx', ({ moments }) => moments.xx],
  ['momentYy', 'Bending moment Myy', ({ moments }) => moments.yy],
  ['momentXy', 'Twisting moment Mxy', ({ moments }) => moments.xy],
  ['momentMax', 'Larger principal moment', ({ moments }) => moments.max],
  ['momentMin', 'Smaller principal moment', ({ moments }) => moments.min],
  ['shearX', 'Shear force Qx', ({ shear }) => shear[0]],
  ['shearY', 'Shear force Qy', ({ shear }) => shear[1]],
];
const stresses: Quantity[] = [
  ['stressXx', 'Stress σxx', ({ stress }) => stress.xx],
  ['stressYy', 'Stress σyy', ({ stress }) => stress.yy],
  ['stressXy', 'Stress τxy', ({ stress }) => stress.xy],
  ['stressMax', 'Larger principal stress', ({ stress }) => stress.max],
  ['stressMin', 'Smaller principal stress', ({ stress }) => stress.min],
  ['stressVonMises', 'Von Mises stress', ({ stress }) => stress.vonMises],
];

/** Every quantity of one deflected shape. They share their readings of the sites that were last asked for. */
export function viewFields(setup: Setup, field: PlateField): ViewField[] {
  let last: { sites: Sites; reading: Reading } | undefined;
  const quantities = [
    ...bounded,
    ...(setup.model.shear ? rotations : []),
    ...forces,
    ...(setup.material.thickness ? stresses : []),
  ];
  return quantities.map((quantity) => {
    const [name, label, pick] = quantity;
    const values = (sites: Sites): Float64Array => {
      if (last?.sites !== sites) last = { sites, reading: new Reading(setup, field, sites) };
      const { reading } = last;
      const picked = new Float64Array(sites.count);
      for (reading.site = 0; reading.site < sites.count; reading.site++) picked[reading.site] = pick(reading);
      return picked;
    };
    return { name, label, isUnbounded: forces.includes(quantity) || stresses.includes(quantity), values };
  });
}

export function plateView(
  setup: Setup,
  geometry: CellGeometry,
  { title, fields, loads = [] }: { title: string; fields: ViewField[]; loads?: readonly FactoredLoad[] },
): SurfaceView {
  const { frame } = setup.layout.domain;
  const find = (name: string): ViewField => findField(fields, name);
  return {
    type: 'surface',
    title,
    fields: fields.map(({ name, label, isUnbounded }) => ({ name, label, isUnbounded })),
    tessellate() {
      const { sites, points, triangles } = tessellate(geometry);
      return { points, triangles, values: (name) => find(name).values(sites) };
    },
    sample(name, points) {
      const sites = new Sites();
      const isInside = Array.from({ length: points.length / 2 }, (_, i) =>
        geometry.locate(sites, frame.toLocal([points[2 * i], points[2 * i + 1]])),
      );
      const values = find(name).values(sites);
      let next = 0;
      return Float64Array.from(isInside, (inside) => (inside ? values[next++] : Number.NaN));
    },
    meshLines: () => meshLines(geometry),
    marks: () => plateMarks(setup, loads),
    singularPoints: setup.corners
      .filter(({ isSingular }) => isSingular)
      .map(({ vertex }) => frame.toUser(setup.layout.points[vertex])),
  };
}
