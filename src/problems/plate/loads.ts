// Load cases as the loads that the method takes.
import { InputError } from '../../core/errors';
import { memoize } from '../../core/memo';
import type { Segment } from '../../geometry/meshing/arrangement';
import type { Datum, Load } from '../../methods/hhj/model';
import { localDatum, scaleDatum, sumData } from './data';
import { requireMass } from './material';
import type { Plan } from './plan';
import type { PlateLoad } from './problem';
import type { Setup } from './setup';
import { checkEdgeName } from './supports';

/** A load with the index of its point, line or region in the plan. */
export interface PlacedLoad {
  load: PlateLoad;
  field: string;
  place: number | undefined;
}

export interface FactoredLoad extends PlacedLoad {
  factor: number;
}

export function planLoads(plan: Plan, loads: readonly PlateLoad[], list: string): PlacedLoad[] {
  return loads.map((load, i) => {
    const field = `${list}[${i}]`;
    let place: number | undefined;
    if (load.type === 'point') place = plan.addPoint(load.at, `${field}.at`);
    if (load.type === 'line') place = plan.addLine(load.from, load.to, field);
    if (load.type === 'pressure' && load.region !== undefined) place = plan.addRegion(load.region, `${field}.region`);
    if (load.type === 'edge') {
      checkEdgeName(load.name, plan.domain, `${field}.name`);
      if (!plan.domain.edges.some(({ names }) => names.includes(load.name))) {
        throw new InputError(`${field} is not on the plate: "${load.name}" names none of its edges.`);
      }
    }
    return { load, field, place };
  });
}

/** Whether a line or edge load acts along a segment. */
export function actsAlong({ load, place }: PlacedLoad, { layout }: Pick<Setup, 'layout'>, segment: Segment): boolean {
  if (load.type === 'edge') return layout.edgeAlong(segment)?.names.includes(load.name) ?? false;
  return load.type === 'line' && layout.linesAlong(segment).includes(place as number);
}

export function toLoad(setup: Setup, loads: readonly FactoredLoad[]): Load {
  const { layout, units, material } = setup;
  const { frame } = layout.domain;
  const pressures: ((triangle: number) => Datum)[] = [];
  const lines: { placed: PlacedLoad; force: Datum }[] = [];
  const pointForces: Load['pointForces'] = [];
  for (const placed of loads) {
    const { load, field, place, factor } = placed;
    if (load.type === 'point') {
      pointForces.push({ vertex: layout.pointVertices[place as number], force: (factor * load.force) / units.force });
    } else if (load.type === 'pressure') {
      const value = scaleDatum(localDatum(load.value, frame, `${field}.value`), factor / units.pressure);
      pressures.push((triangle) =>
        place === undefined || layout.isInRegion(layout.triangles[triangle], place) ? value : 0,
      );
    } else if (load.type === 'self-weight') {
      const weight = load.gravity * requireMass(material, setup.plate.material, `the self-weight in ${field}`);
      const thickness = material.relative(1);
      pressures.push((triangle) => scaleDatum(thickness(triangle), (factor * weight) / units.pressure));
    } else {
      lines.push({
        placed,
        force: scaleDatum(localDatum(load.force, frame, `${field}.force`), factor / units.lineForce),
      });
    }
  }
  return {
    pressure: memoize((triangle) => sumData(pressures.map((pressure) => pressure(triangle)).filter(Boolean))),
    lineForce: memoize((segment) => {
      const acting = lines.filter(({ placed }) => actsAlong(placed, setup, segment));
      return sumData(acting.map(({ force }) => force));
    }),
    pointForces,
  };
}
