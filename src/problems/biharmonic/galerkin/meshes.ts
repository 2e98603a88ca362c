// From a domain and a method's settings to cells.
import * as v from 'valibot';
import { InputError } from '../../../core/errors';
import { remember } from '../../../core/memo';
import { integerFrom, positive } from '../../../core/schema';
import type { AnyDomain } from '../../../geometry/domain';
import { familyOf } from '../../../geometry/grids/box-mesh';
import { gridCells } from '../../../geometry/grids/grid-cells';
import { type AlignedDomain, alignedBox, alignedPlane, gradedCuts, gridLines } from '../../../geometry/grids/lines';
import { voronoiMesh } from '../../../geometry/grids/voronoi';
import { triangulateDomain } from '../../../geometry/mapped/from-layout';
import { mapMesh } from '../../../geometry/mapped/from-mesh';
import type { MappedMesh } from '../../../geometry/mapped/mapped-mesh';
import { measure } from '../../../geometry/measure';
import type { Model, Restraint } from '../../../methods/galerkin/model';
import type { Task } from '../method';
import { planeDomainOf } from '../plane';

const cellKinds = ['triangle', 'quadrilateral', 'tetrahedron', 'hexahedron', 'voronoi'] as const;

export interface MeshSettings {
  /** For shapes and boxes: the length of the cells' sides. */
  meshSize?: number;
  /** How often every cell is halved each way. */
  refinements?: number;
  /** For shapes and boxes. Quadrilaterals need a shape whose edges all lie along the axes. */
  cells?: (typeof cellKinds)[number];
}

export const meshEntries = {
  meshSize: v.optional(positive),
  refinements: v.optional(integerFrom(0, 20)),
  cells: v.optional(v.picklist(cellKinds)),
};

export const plateConditions = ['clamped', 'navier', 'simple', 'free', 'guided'] as const;
export type GalerkinTask<Settings> = Task<Settings, AnyDomain, (typeof plateConditions)[number]>;

/** What a method would choose: its cells where the domain allows them, and how many across the domain. */
export interface Preference {
  family: 'simplex' | 'cube';
  across: number;
}

/** Steps of about this size, so that a thin domain gets stretched cells and not very many. */
function stepFor({ breaks }: AlignedDomain, across: number): number {
  const sides = breaks.map((list) => list[list.length - 1] - list[0]);
  return Math.min(Math.max(...sides), Math.max(2 * Math.min(...sides), Math.max(...sides) / 4)) / across;
}

/** A grid through corners that are nearly in line has slivers. */
const isEven = ({ breaks }: AlignedDomain): boolean =>
  breaks.every((list) => list.every((x, i) => !(x - list[i - 1] < (list[list.length - 1] - list[0]) / 20)));

/** The cells before any refinement. */
export function firstMesh(
  task: GalerkinTask<MeshSettings>,
  preference: Preference,
): { mesh: MappedMesh; warnings: string[] } {
  const {
    domain,
    dimension,
    settings: { meshSize, cells },
    options,
    boundary,
    monitor,
  } = task;
  monitor.report({ stage: 'meshing' });
  const named = (mesh: MappedMesh, warnings: string[] = []): { mesh: MappedMesh; warnings: string[] } => {
    boundary.checkNames(mesh.naming.known);
    return { mesh, warnings };
  };
  if (domain.type === 'patches') throw new InputError("Spline patches need the method 'isogeometric'.");
  if (domain.type === 'mesh' && (dimension === 3 || !(options.fitCurves || meshSize))) {
    if (meshSize || cells)
      throw new InputError(
        `options.method.${meshSize ? 'meshSize' : 'cells'} is for shapes and boxes. A mesh takes refinements.`,
      );
    return named(mapMesh(domain, 'domain'));
  }
  if (cells === 'voronoi') {
    if (domain.type === 'mesh') throw new InputError('Voronoi cells need a shape or a box.');
    const count = meshSize ? Math.ceil(measure(domain) / meshSize ** dimension) : (2 * preference.across) ** dimension;
    const isCurved =
      domain.type !== 'box' && planeDomainOf({ ...task, domain }).edges.some(({ curve }) => !curve.isStraight);
    const warning = 'Voronoi cells follow curved edges by chords, and the error estimate does not cover that.';
    return named(mapMesh(voronoiMesh(domain, { cells: count }), 'The Voronoi mesh'), isCurved ? [warning] : []);
  }
  const family = cells
    ? familyOf(cells, dimension, 'options.method.cells')
    : dimension === 1
      ? 'cube'
      : preference.family;
  const onGrid = (aligned: AlignedDomain): MappedMesh =>
    gridCells(aligned, gridLines(aligned, meshSize ?? stepFor(aligned, preference.across)), family);
  if (domain.type === 'box') {
    const box = alignedBox(domain);
    if (meshSize || preference.across > 1 || family !== 'cube') return named(onGrid(box));
    // One cell, but for layers along the narrow faces of a thin box.
    const lines = box.breaks.map(([from, to]) =>
      gradedCuts(Math.min(...domain.size) / (to - from), 3).map((cut) => from + cut * (to - from)),
    );
    return named(gridCells(box, lines, family));
  }
  const plane = planeDomainOf({ ...task, domain });
  const aligned = domain.type === 'mesh' ? undefined : alignedPlane(plane);
  if (aligned && (cells === 'quadrilateral' || isEven(aligned))) return named(onGrid(aligned), plane.warnings);
  if (cells === 'quadrilateral')
    throw new InputError('Quadrilaterals need a shape whose edges all lie along the axes, or a mesh of them.');
  return named(triangulateDomain(plane, meshSize ?? plane.frame.extent / preference.across), plane.warnings);
}

export function modelOf({ load, pointLoads, nu, boundary }: GalerkinTask<unknown>): Model {
  const known = new Map<object, Restraint>();
  return {
    load,
    pointLoads,
    nu,
    restraintOf: ({ naming: { parts } }, part) =>
      remember(known, parts[part], () => boundary.conditionFor(parts[part].names)),
  };
}
