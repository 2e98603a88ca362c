// One run of a drop through time, at one resolution.

import { largest } from '../../core/arrays';
import type { Monitor } from '../../core/options';
import { formatNumber } from '../../core/text';
import { Meridian } from '../../methods/stokes-rings/meridian';
import { Motion } from '../../methods/stokes-rings/motion';
import { neckOf, remesh, touchesItself } from '../../methods/stokes-rings/remesh';
import type { EvolveDropSummary } from './problem';
import type { Setup } from './setup';

export interface Run {
  frames: { time: number; meridian: Meridian; ascentRate: number }[];
  last: Motion;
  end: EvolveDropSummary['end'];
  drift: number;
  obstacle?: string;
}

/** In radii of the drop at the start: the neck that counts as broken, and the film that counts as gone. */
const [thinnestNeck, thinnestFilm] = [0.03, 0.005];
const [mostNodes, mostSteps] = [400, 5000];

/** Stretches an attached drop's height, or a free drop's size, to a volume. */
function withVolume(meridian: Meridian, wanted: number): [Meridian, number] {
  const { r, z, isAttached } = meridian;
  const { volume, centroid } = meridian.measure();
  const factor = isAttached ? wanted / volume : Math.cbrt(wanted / volume);
  const [width, base] = isAttached ? [1, 0] : [factor, centroid];
  return [
    new Meridian(
      r.map((value) => width * value),
      z.map((value) => base + factor * (value - base)),
      isAttached,
    ),
    volume / wanted - 1,
  ];
}

/** Whether the curve has reached the wall between two nodes. */
const dipsIntoWall = (meridian: Meridian): boolean =>
  meridian.z.subarray(1).some((_, node) => meridian.pointAt(meridian.blendAt(node, 0.5)).z <= 0);

export function runDrop({ start, physics }: Setup, duration: number, resolution: number, monitor: Monitor): Run {
  const spacing = { resolution, atWall: physics.contact?.slipLength };
  const volumeAt = (time: number): number => (4 * Math.PI) / 3 + (physics.orifice?.rate ?? 0) * time;
  const tolerance = 3e-3 / resolution ** 3;
  // A drop that starts with a narrow waist or film goes on until that has halved.
  const filmOf = ({ z, isAttached }: Meridian): number => (isAttached ? z[0] : Math.min(...z));
  const [neck, film] = [Math.min(thinnestNeck, neckOf(start) / 2), Math.min(thinnestFilm, filmOf(start) / 2)];
  let motion = new Motion(withVolume(remesh(remesh(start, spacing), spacing), volumeAt(0))[0], physics);
  const run: Run = { frames: [], last: motion, end: 'time', drift: 0 };
  const fastest = largest(motion.rates);
  for (let [time, step] = [0, Math.min(duration / 4, 0.01 / fastest)]; ; ) {
    const { meridian } = motion;
    run.frames.push({ time, meridian, ascentRate: motion.velocity[1] });
    run.last = motion;
    const stop = (reason: string): Run => ({
      ...run,
      obstacle: `The run stopped at the time ${formatNumber(time)}: ${reason}`,
    });
    if (neckOf(meridian) < neck) return { ...run, end: 'pinch-off' };
    if (touchesItself(meridian, thinnestNeck)) return { ...run, end: 'self-contact' };
    if (filmOf(meridian) < film || dipsIntoWall(meridian)) return { ...run, end: 'wall-contact' };
    if (time === duration) return run;
    if (monitor.isOutOfTime) return stop('the time ran out. Raise timeLimitMs.');
    if (meridian.last > mostNodes || run.frames.length > mostSteps)
      return stop('the shape needs too many nodes or steps. Shorten the time, or loosen the tolerance.');
    if (meridian.isAttached && physics.orifice && meridian.r[meridian.last] <= physics.orifice.radius)
      return stop('the contact line has reached the orifice.');
    monitor.report({ stage: `Stepping from the time ${formatNumber(time, 4)}`, unknowns: 2 * meridian.last + 2 });
    for (let tries = 0; ; tries++) {
      if (tries > 25) return stop('no step is short enough, as where the surface folds onto the wall.');
      const taken = step > 0.98 * (duration - time) ? duration - time : step;
      const next = motion.advance(taken);
      step = taken * (next ? Math.max(0.2, Math.min(2, 0.85 * Math.sqrt(tolerance / next.error))) : 0.3);
      if (!next || !(next.error <= tolerance)) continue;
      time = taken === duration - time ? duration : time + taken;
      const [restored, gain] = withVolume(remesh(next.meridian, spacing), volumeAt(time));
      run.drift += gain;
      motion = new Motion(restored, physics);
      break;
    }
  }
}
