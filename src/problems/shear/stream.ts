// The parallel stream ahead of a body, in the section's units and with speed 1 on the axis.
import { InputError } from '../../core/errors';
import { checkRange } from '../../core/limits';
import { formatNumber } from '../../core/text';
import { type ShearLaw, shearLaw } from '../../methods/stream-vorticity/inviscid';
import { intervalOf } from '../../numerics/differences';
import { integral } from '../../numerics/quadrature/adaptive';
import { type Profile, toProfile } from '../profile';

export interface Stream {
  /** On the axis, in the user's units. */
  speed: number;
  isSymmetric: boolean;
  u(y: number): number;
  slope(y: number): number;
  streamAt(y: number): number;
  law: ShearLaw;
  /** The heights between which `law` follows the stream. */
  range: [number, number];
  warnings: string[];
}

/** Beyond a speed this large the body's disturbance has died out, and below this small it is no longer small. */
const [fastest, slowest] = [1e6, 0.02];

export function streamOf(upstream: Profile, length: number, reach: number): Stream {
  const heights = Array.isArray(upstream) ? upstream.map(([y]) => y) : [-Infinity, Infinity];
  const [low, high] = [Math.min, Math.max].map((pick) => heights.reduce((best, y) => pick(best, y)) / length);
  const profile = toProfile(
    upstream,
    'y',
    'upstream',
    Array.isArray(upstream) ? [low < 0 ? -length : 0, length] : undefined,
  );
  const speed = profile.value(0);
  if (!(speed > 0))
    throw new InputError(`upstream is ${formatNumber(speed)} at y = 0. The stream must run along +x there.`);
  checkRange('upstream gives a pressure', speed * speed);
  // Points for one half stand for a symmetric stream, and it goes on unchanged past the last.
  const u = (y: number): number =>
    profile.value(length * Math.max(low, Math.min(high, low < 0 ? y : Math.abs(y)))) / speed;
  const derivative = (y: number, order: number): number => {
    if (Array.isArray(upstream)) {
      const at = low < 0 ? y : Math.abs(y);
      return at < low || at > high
        ? 0
        : (profile.derivative(length * at, order) * (at === y ? length : -length) ** order) / speed;
    }
    // Differences stay on one side of the axis, where a symmetric stream may have a corner.
    const span = 0.2 + 0.05 * Math.abs(y);
    return toProfile(
      u,
      'y',
      'upstream',
      y < 0 ? [y - span, Math.min(0, y + span)] : [Math.max(0, y - span), y + span],
    ).derivative(y, order);
  };
  const streamFrom = (row: { y: number; stream: number }, y: number): number =>
    row.stream + (y - row.y) * integral((t) => u(row.y + t * (y - row.y)));
  const warnings: string[] = [];
  const rowsOf = (sign: number): Parameters<typeof shearLaw>[0] => {
    const rows = [{ y: 0, stream: 0, u: 1, slope: derivative(0, 1), bend: derivative(0, 2) }];
    for (let k = 1; Math.abs(rows[k - 1].y) < reach && rows[k - 1].u < fastest; k++) {
      const y = Math.max(low < 0 ? low : -high, Math.min(high, sign * 0.5 * Math.sinh(0.02 * k)));
      if (y === rows[k - 1].y) break;
      if (u(y) < slowest) {
        if (Math.abs(rows[k - 1].bend) > 1e-6) {
          warnings.push(
            `upstream all but stops at y = ${formatNumber(y * length, 3)}. Beyond that, the body is taken not to displace its vorticity.`,
          );
        }
        break;
      }
      rows.push({ y, stream: streamFrom(rows[k - 1], y), u: u(y), slope: derivative(y, 1), bend: derivative(y, 2) });
    }
    if (rows.length < 2) throw new InputError('upstream falls to zero right beside the axis.');
    return rows;
  };
  const upper = rowsOf(1);
  const isSymmetric = upper.every((row) => Math.abs(u(-row.y) - row.u) <= 1e-9 * row.u);
  const rows = isSymmetric ? upper : [...rowsOf(-1).slice(1).reverse(), ...upper];
  const range: Stream['range'] = [rows[0].y, rows[rows.length - 1].y];
  const places = rows.map(({ y }) => y);
  const streamAt = (y: number): number =>
    isSymmetric && y < 0 ? -streamAt(-y) : streamFrom(rows[intervalOf(places, y)], y);
  return { speed, isSymmetric, u, slope: (y) => derivative(y, 1), streamAt, law: shearLaw(rows), range, warnings };
}
