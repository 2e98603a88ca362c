// A material as stiffness and mass over the plate.
import { InputError } from '../../core/errors';
import { memoize } from '../../core/memo';
import type { Point } from '../../core/schema';
import type { Layout } from '../../geometry/meshing/layout';
import { type Datum, type Model, type Piecewise, valueAt } from '../../methods/hhj/model';
import { localDatum, mapDatum } from './data';
import type { Plan } from './plan';
import type { Plate, PlateMaterial } from './problem';

/** In the user's units. */
interface Section {
  rigidity: Model['rigidity'];
  shearStiffness: [number, number] | undefined;
  massPerArea: number | undefined;
}

export interface Material extends Section {
  /** In each triangle, if it is known. */
  thickness: Piecewise | undefined;
  /** The least thickness, to which the section's values belong; 0 if it is not known. */
  typicalThickness: number;
  /** The thickness over the typical one, raised to a power. */
  relative(power: number): Piecewise;
  /** The plan's regions at whose border the stiffness changes. */
  regions: number[];
  /** The plan's regions that do not deform in shear. */
  cores: number[];
}

const defaultShearFactor = 5 / 6;
/** A thick plate whose thickness is below this part of its extent is thin for any tolerance, and needs no cores. */
const leastCore = 1e-4;

function isotropicRigidity(rigidity: number, nu: number): Model['rigidity'] {
  return [rigidity, rigidity, nu * rigidity, ((1 - nu) * rigidity) / 2];
}

function sectionOf(material: PlateMaterial, thickness: number): Section {
  if ('E' in material) {
    const { E, nu, density, shearFactor = defaultShearFactor } = material;
    const shear = (shearFactor * E * thickness) / (2 * (1 + nu));
    const rigidity = isotropicRigidity((E * thickness ** 3) / (12 * (1 - nu * nu)), nu);
    return { rigidity, shearStiffness: [shear, shear], massPerArea: density && density * thickness };
  }
  const rigidity: Model['rigidity'] =
    'D' in material
      ? isotropicRigidity(material.D, material.nu)
      : [material.D11, material.D22, material.D12, material.D66];
  const implied =
    'D' in material && material.thickness ? (12 * defaultShearFactor * rigidity[3]) / thickness ** 2 : undefined;
  const shear = material.shearStiffness ?? implied;
  return {
    rigidity,
    shearStiffness: typeof shear === 'number' ? [shear, shear] : shear,
    massPerArea: material.massPerArea,
  };
}

/**
 * In Mindlin theory a point force causes an infinite deflection, and a point support holds nothing. So each acts on a
 * core, as wide as the plate is thick, that does not deform in shear. Outside it, that leaves the deflection under a
 * point force as it was.
 */
function planCores(plan: Plan, material: PlateMaterial, thickness: Datum, points: readonly Point[]): number[] {
  const { frame } = plan.domain;
  const { rigidity, shearStiffness } = sectionOf(material, 1);
  if (!shearStiffness) {
    throw new InputError(
      `Mindlin theory needs material.shearStiffness${'D' in material ? ' or material.thickness' : ''}.`,
    );
  }
  return points.flatMap((center) => {
    const width =
      valueAt(thickness, ...frame.toLocal(center)) || Math.sqrt((10 * rigidity[3]) / Math.max(...shearStiffness));
    return width < leastCore * frame.extent
      ? []
      : plan.addRegion({ type: 'circle', center, radius: width / 2 }, 'A core');
  });
}

/** Adds the material's regions to the plan. The function returned completes it on the finished layout. */
export function planMaterial(
  plan: Plan,
  { material, theory }: Plate,
  forcedPoints: readonly Point[],
): (layout: Layout) => Material {
  const { frame } = plan.domain;
  const base = localDatum(material.thickness, frame, 'material.thickness', 'positive');
  const parts = (('regions' in material && material.regions) || []).map(({ region, thickness }, i) => ({
    region: plan.addRegion(region, `material.regions[${i}].region`),
    thickness: localDatum(thickness, frame, `material.regions[${i}].thickness`, 'positive'),
  }));
  const cores = theory === 'mindlin' ? planCores(plan, material, base, forcedPoints) : [];
  return (layout) => {
    const { triangles, points } = layout;
    const thicknesses = triangles.map(
      (triangle) => parts.findLast(({ region }) => layout.isInRegion(triangle, region))?.thickness ?? base,
    );
    const sampled = triangles.map(({ vertices }, i) => {
      const [x, y] = [0, 1].map((axis) => vertices.reduce((sum, vertex) => sum + points[vertex][axis] / 3, 0));
      return valueAt(thicknesses[i], x, y);
    });
    const typical = sampled.reduce((least, value) => Math.min(least, value));
    const section = sectionOf(material, typical);
    if (!section.rigidity.every(Number.isFinite) || !(section.rigidity[0] > 0)) {
      throw new InputError('material gives a rigidity that is beyond floating point. Choose other units.');
    }
    const relative = (power: number): Piecewise => {
      const raise = memoize((thickness: Datum) =>
        mapDatum(thickness, (value) => (typical ? (value / typical) ** power : 1)),
      );
      return (triangle) => raise(thicknesses[triangle]);
    };
    const thickness = base === 0 ? undefined : (triangle: number): Datum => thicknesses[triangle];
    return {
      ...section,
      thickness,
      typicalThickness: typical,
      relative,
      regions: parts.map(({ region }) => region),
      cores,
    };
  };
}

/** The mass per area where the thickness is the typical one. `purpose` completes "… needs". */
export function requireMass(material: Material, given: PlateMaterial, purpose: string): number {
  if (material.massPerArea !== undefined) return material.massPerArea;
  throw new InputError(`material.${'E' in given ? 'density' : 'massPerArea'} is missing, and ${purpose} needs it.`);
}
