// The result of a channel flow, from any method.
import * as v from 'valibot';
import { evenly } from '../../core/arrays';
import { InputError } from '../../core/errors';
import type { Report } from '../../core/options';
import { finite, parse, point } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { withView } from '../view';
import { chartOf, fieldsOf, flowView, type Picture, type Probe } from '../viscous/fields';
import { type GridQuality, gridQuality } from './grid-quality';
import type { ChannelResult, ChannelSummary, Separation, WallName } from './problem';
import type { Channel } from './setup';

/** In the channel's units, but for the picture. */
export interface Solved {
  probe: Probe;
  /** Of the lower wall, 0, or the upper, 1. */
  wallVorticity(wall: number, x: number): number;
  streamline(share: number, x: number): number;
  separations: Separation[];
  grid(): { x: number[]; streamFunction: number[]; y: number[][] };
  picture(): Pick<Picture, 'patches' | 'meshLines' | 'singularPoints'>;
  extras?: Pick<ChannelSummary, 'iterations' | 'correlationLength'>;
}

export function resultOf(solved: Solved, { units, length, walls }: Channel, report: Report): ChannelResult {
  const probe = units.convert(solved.probe);
  const userX = (x: number): number => units.toUser([x, 0])[0];
  const userY = (y: number): number => units.toUser([0, y])[1];
  const flux = units.of('streamFunction');
  const localX = (x: number): number => {
    const [local] = units.toLocal([parse(finite, x, 'x'), 0]);
    if (local >= -1e-6 * length && local <= (1 + 1e-6) * length) return Math.max(0, Math.min(length, local));
    throw new InputError(
      `x = ${x} is outside the channel, which runs from ${formatNumber(userX(0))} to ${formatNumber(userX(length))}.`,
    );
  };
  const wallVorticity = (wall: WallName, x: number): number =>
    units.of('vorticity') *
    solved.wallVorticity(Number(parse(v.picklist(['lower', 'upper']), wall, 'wall') === 'upper'), localX(x));
  let quality: GridQuality | undefined;
  const qualityOf = (): GridQuality => {
    if (quality) return quality;
    const { x, streamFunction, y } = solved.grid();
    quality = gridQuality({
      x: x.map(userX),
      streamFunction: streamFunction.map((value) => value * flux),
      y: y.map((row) => row.map(userY)),
    });
    return quality;
  };
  const scalars = {
    separations: solved.separations.map(({ wall, from, to }) => ({ wall, from: userX(from), to: userX(to) })),
    flux,
    pressureDrop: probe(units.toUser([0, 0.5]))?.('pressure') ?? NaN,
    ...solved.extras,
  };
  const result: ChannelResult = {
    ...fieldsOf(probe),
    ...scalars,
    wallVorticity,
    streamline(share, x) {
      parse(
        v.pipe(finite, v.minValue(0, 'a number from 0 to 1'), v.maxValue(1, 'a number from 0 to 1')),
        share,
        'share',
      );
      return userY(solved.streamline(share, localX(x)));
    },
    wallVorticityError(wall, reference) {
      const points = parse(v.pipe(v.array(point), v.minLength(1, 'at least one point')), reference, 'reference');
      return points.reduce((sum, [x, value]) => sum + Math.abs(wallVorticity(wall, x) / value - 1), 0) / points.length;
    },
    get gridQuality() {
      return qualityOf();
    },
    report,
    toJSON: () => ({ ...scalars, gridQuality: qualityOf().toJSON(), report }),
  };
  return withView(result, () => {
    const x = evenly(0, length, 400);
    const onWalls = (value: (k: number, x: number) => number): Record<string, (x: number, i: number) => number> => ({
      'Lower wall': (_, i) => value(0, x[i]),
      'Upper wall': (_, i) => value(1, x[i]),
    });
    const pressureOn = (k: number, at: number): number =>
      probe(units.toUser([at, walls[k].y(at)]))?.('pressure') ?? NaN;
    return flowView(probe, {
      title: 'Channel flow',
      ...solved.picture(),
      through: [0, flux],
      charts: () => [
        chartOf(
          'wallVorticity',
          'Wall vorticity',
          'x',
          x.map(userX),
          onWalls((k, at) => wallVorticity(walls[k].name, userX(at))),
        ),
        chartOf('wallPressure', 'Wall pressure', 'x', x.map(userX), onWalls(pressureOn)),
      ],
    });
  });
}
