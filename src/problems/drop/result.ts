import type { Report } from '../../core/options';
import type { Point } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { curvatureAt, whole } from '../../geometry/plane/curve';
import { minus, times } from '../../geometry/plane/vector';
import { interiorPatches } from '../body-flow/interior';
import { mirrored, windowAround, windowPatches } from '../body-flow/outside';
import { withView } from '../view';
import { chartOf, FlowUnits, fieldsOf, flowView } from '../viscous/fields';
import { correlationsOf } from './correlations';
import { extentsOf, outlineAngles } from './outline';
import type { DropResult, DropSummary, FreeDropProblem, Solved } from './problem';

/** A free drop's result is in its own units, and any other in those of its radius and its speed. */
export function resultOf(solved: Solved, report: Report, free?: FreeDropProblem): DropResult {
  const { parameters, centroid, dragCoefficient, outside, inside, separation } = solved;
  const { reynolds, weber } = parameters;
  const radius = free ? free.diameter / 2 : 1;
  const speed = free ? (reynolds * free.outer.viscosity) / (free.outer.density * free.diameter) : 1;
  const units = new FlowUnits([-centroid * radius, 0], radius, speed, true, free?.outer.density);
  const probe = units.convert(mirrored(solved.probe, true));
  const angles = outlineAngles();
  const points = angles.map((v) => outside(0, v));
  const { height, ahead, behind, aspectRatio } = extentsOf(points);
  const userX = (x: number): number => units.toUser([x, 0])[0];
  const summary: DropSummary = {
    ...parameters,
    dragCoefficient,
    ...(solved.dissipationDrag !== undefined && { dissipationDrag: solved.dissipationDrag }),
    aspectRatio,
    eddies: solved.eddies.map(([from, to]) => ({
      from: userX(from),
      to: userX(to),
      isAttached: from < outside(0, 0)[0] + 1e-6,
    })),
    separation: separation && units.toUser(separation),
    maxSurfaceVorticity: solved.maxSurfaceVorticity * units.of('vorticity'),
    eotvos: 0.75 * dragCoefficient * weber,
    morton: (0.75 * dragCoefficient * weber ** 3) / reynolds ** 4,
    ...(free && { terminalSpeed: speed }),
    correlations: correlationsOf(parameters),
    ...(solved.branch && { branch: solved.branch }),
    ...(solved.iterations !== undefined && { iterations: solved.iterations }),
    report,
  };
  const outline = points.map((at) => units.toUser(at));
  let surface: DropResult['surface'] | undefined;
  const surfaceOf = (): DropResult['surface'] => {
    const at = (t: number): Point => outside(0, Math.PI * t);
    const derivative = (t: number): Point => times(minus(at(t + 1e-5), at(t - 1e-5)), 5e4);
    const readings = angles.map((v) => solved.surfaceAt(v));
    const bendAt = (v: number): number =>
      curvatureAt(whole({ at, derivative }), Math.max(1e-3, Math.min(0.999, v / Math.PI)));
    const shearAt = (k: number): number =>
      (-2 / reynolds) * (readings[k].vorticity + 2 * bendAt(angles[k]) * readings[k].speed);
    return {
      speed: readings.map((reading) => reading.speed * speed),
      vorticity: readings.map(({ vorticity }) => vorticity * units.of('vorticity')),
      pressure: readings.map(({ pressure }) => pressure * units.of('pressure')),
      shearStress: readings.map((_, k) => shearAt(k) * units.of('pressure')),
    };
  };
  const result: DropResult = {
    ...fieldsOf(probe),
    ...summary,
    outline,
    get surface() {
      surface ??= surfaceOf();
      return surface;
    },
    toJSON: () => summary,
  };
  return withView(result, () => {
    const core = inside ? interiorPatches(inside, probe, units) : [];
    const window = windowAround(Math.max(ahead, behind), 0.8 * height, solved.eddies.at(-1)?.[1]);
    const degrees = angles.map((v) => 180 - (v * 180) / Math.PI);
    const along = (name: keyof DropResult['surface'], title: string) =>
      chartOf(`surface${name[0].toUpperCase()}${name.slice(1)}`, title, 'Degrees from the front', degrees, {
        [title]: (_, k) => result.surface[name][k],
      });
    const loop = [...outline, ...outline.toReversed().map(([x, y]): Point => [x, -y])];
    return flowView(probe, {
      title: `Drop at Re = ${formatNumber(reynolds, 4)}, We = ${formatNumber(weber, 4)}`,
      patches: [...windowPatches(outside, window, 'surface', probe, units), ...core],
      through: [0, Infinity],
      isAxisymmetric: true,
      isMirrored: true,
      charts: () => [
        {
          ...chartOf(
            'outline',
            'Outline',
            'x',
            loop.map(([x]) => x),
            { Outline: (_, k) => loop[k][1] },
          ),
          yAxis: { label: 'y' },
          isToScale: true,
        },
        along('speed', 'Surface speed'),
        along('vorticity', 'Surface vorticity'),
        along('pressure', 'Surface pressure'),
        along('shearStress', 'Surface shear stress'),
      ],
    });
  });
}
