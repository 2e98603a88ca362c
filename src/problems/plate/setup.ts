// From a checked plate to the model that the method solves.
import { InputError } from '../../core/errors';
import { checkLimit, limits } from '../../core/limits';
import { memoize } from '../../core/memo';
import { Monitor } from '../../core/options';
import { measure } from '../../geometry/measure';
import type { Segment } from '../../geometry/meshing/arrangement';
import type { Layout } from '../../geometry/meshing/layout';
import type { PlaneDomain } from '../../geometry/plane/domain';
import { meshDomain } from '../../geometry/plane/mesh-domain';
import { shapeDomain } from '../../geometry/plane/shape-domain';
import { type Corner, findCorners } from '../../methods/hhj/corners';
import type { Model } from '../../methods/hhj/model';
import { localDatum, scaleDatum } from './data';
import { actsAlong, type PlacedLoad, planLoads } from './loads';
import { type Material, planMaterial } from './material';
import { Plan } from './plan';
import type { Plate, PlateLoad, PlateOptions } from './problem';
import { isEdgeRecord } from './schema';
import { planSupports, type Supports } from './supports';
import { type Units, unitsOf } from './units';

export interface Setup {
  plate: Plate;
  options: PlateOptions;
  monitor: Monitor;
  plan: Plan;
  layout: Layout;
  units: Units;
  material: Material;
  supports: Supports;
  model: Model;
  corners: Corner[];
  /** For each list of loads that was given. */
  loads: PlacedLoad[][];
}

/** A core's shear stiffness over the plate's. */
const coreFactor = 1e8;

function domainOf({ shape, edges, material }: Plate, loads: PlateLoad[], { fitCurves }: PlateOptions): PlaneDomain {
  if (shape.type !== 'mesh') return shapeDomain(shape, 'shape', { fitCurves });
  const used = [
    ...(isEdgeRecord(edges) ? Object.keys(edges) : []),
    ...loads.map((load) => (load.type === 'edge' ? load.name : load.type === 'pressure' && load.region)),
    ...(('regions' in material && material.regions) || []).map(({ region }) => region),
  ];
  return meshDomain(shape, 'shape', { fitCurves, wanted: new Set(used.filter((name) => typeof name === 'string')) });
}

function toModel(
  { plate, layout, units, material, supports }: Pick<Setup, 'plate' | 'layout' | 'units' | 'material' | 'supports'>,
  loads: PlacedLoad[],
): Model {
  const thickness = material.relative(1);
  const [shearX, shearY] = material.shearStiffness ?? [0, 0];
  const shear: Model['shear'] = {
    stiffness: [shearX / units.force, shearY / units.force],
    factor: memoize((triangle) => {
      const isInCore = material.cores.some((core) => layout.isInRegion(layout.triangles[triangle], core));
      return isInCore ? coreFactor : thickness(triangle);
    }),
  };
  const stiffRegions = new Set([...material.regions, ...material.cores]);
  const lineLoads = loads.filter(({ load }) => load.type === 'line' || load.type === 'edge');
  return {
    layout,
    rigidity: material.rigidity.map((value) => value / units.rigidity) as Model['rigidity'],
    rigidityFactor: material.relative(3),
    shear: plate.theory === 'mindlin' ? shear : undefined,
    foundation: scaleDatum(
      localDatum(plate.foundation, layout.domain.frame, 'foundation', 'zero or positive'),
      1 / units.pressure,
    ),
    restraintAlong: supports.restraintAlong,
    pointSupports: supports.points,
    featuresAlong: memoize((segment: Segment) => {
      const acting = lineLoads.filter((load) => actsAlong(load, { layout }, segment)).map(({ field }) => field);
      return String([...acting, ...layout.regionsAlong(segment).filter((region) => stiffRegions.has(region))]);
    }),
    loadedVertices: loads.flatMap(({ load, place }) =>
      load.type === 'point' ? layout.pointVertices[place as number] : [],
    ),
  };
}

/** `lists` holds loads by the field that names them in messages. `size` is the default cell size, over the extent. */
export function setUp(
  plate: Plate,
  lists: [field: string, loads: PlateLoad[]][],
  options: PlateOptions,
  size = 0.5,
): Setup {
  const { degree, meshSize } = options.method ?? {};
  if (degree === 1 && plate.theory === 'mindlin')
    throw new InputError('options.method.degree is 1; Mindlin theory needs at least 2.');
  const monitor = new Monitor(options);
  monitor.report({ stage: 'meshing' });
  const allLoads = lists.flatMap(([, loads]) => loads);
  const plan = new Plan(domainOf(plate, allLoads, options));
  const { extent } = plan.domain.frame;
  const finishSupports = planSupports(plan, plate);
  const loads = lists.map(([field, list]) => planLoads(plan, list, field));
  const forcedPoints = [...(plate.supports ?? []), ...allLoads].flatMap((item) =>
    item.type === 'point' ? [item.at] : [],
  );
  const finishMaterial = planMaterial(plan, plate, forcedPoints);

  if (degree !== undefined && meshSize !== undefined) {
    // Meshing takes seconds at this size, so what is surely too large is refused first.
    const leastEdges = (3 * measure(plate.shape)) / meshSize ** 2;
    if (leastEdges < 3 * limits.cells)
      checkLimit(
        leastEdges * (2 * degree - 1),
        limits.unknowns,
        'unknowns',
        'Choose a lower degree or a larger meshSize.',
      );
  }
  const keepsVertices = plate.shape.type === 'mesh' && degree !== undefined && meshSize === undefined;
  const layout = plan.layOut({
    size: keepsVertices ? Infinity : meshSize === undefined ? size : meshSize / extent,
    keepsVertices,
  });
  const material = finishMaterial(layout);
  const units = unitsOf(extent, Math.min(material.rigidity[0], material.rigidity[1]));
  const supports = finishSupports(layout, units);
  const model = toModel({ plate, layout, units, material, supports }, loads.flat());
  return {
    plate,
    options,
    monitor,
    plan,
    layout,
    units,
    material,
    supports,
    model,
    corners: findCorners(model),
    loads,
  };
}
