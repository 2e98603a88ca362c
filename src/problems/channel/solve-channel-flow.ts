import { Monitor } from '../../core/options';
import { parse } from '../../core/schema';
import type { Attempt } from '../../methods/quads/adapt';
import { defaultTolerance, deliver, settingsOf } from '../viscous/spectral';
import { solveByElements } from './by-elements';
import { solveByStreamlines } from './by-streamlines';
import { approximationWarning, solveByDividingStreamline } from './dividing-streamline';
import { type ChannelOptions, type ChannelProblem, type ChannelResult, optionsSchema, problemSchema } from './problem';
import { resultOf, type Solved } from './result';
import { setUp } from './setup';

/**
 * Steady flow of density 1 between two walls, attached or separated. `options.tolerance`, by default 1e-3, bounds the
 * errors as for `solveNavierStokes`, and that of the wall vorticity over its peak, away from corners.
 */
export function solveChannelFlow(problem: ChannelProblem, options: ChannelOptions = {}): ChannelResult {
  const monitor = new Monitor(parse(optionsSchema(), options, 'options'));
  const channel = setUp(parse(problemSchema(), problem));
  const { method, tolerance = defaultTolerance } = options;
  const finish = (attempt: Attempt<Solved>, name: string, ...notes: string[]): ChannelResult =>
    deliver(attempt, name, notes, (solved, report) => {
      const result = resultOf(solved, channel, report);
      if (name === 'von-mises') notes.push(...result.gridQuality.warnings);
      if (solved.separations.some(({ to }) => to === channel.length)) {
        notes.push('An eddy reaches the outlet, whose condition then distorts it. Make the channel longer.');
      }
      return result;
    });
  if (method?.type === 'dividing-streamline')
    return finish(solveByDividingStreamline(channel, method, monitor), method.type, approximationWarning);
  if (method?.type !== 'von-mises')
    return finish(solveByElements(channel, settingsOf(options, monitor, method)), 'spectral-element');

  const hasStep = channel.walls.some(({ breaks }) => breaks.some(({ order }) => order === 0));
  const attempt = hasStep ? undefined : solveByStreamlines(channel, method, tolerance, monitor);
  if (attempt && (!attempt.mayReverse || monitor.isOutOfTime)) return finish(attempt, method.type);
  if (attempt && method.onReversal === 'keep') {
    return finish(attempt, method.type, 'The flow seems to reverse, which streamline coordinates cannot represent.');
  }
  const general = solveByElements(channel, { tolerance, monitor });
  if (attempt && !general.obstacle && !general.solution?.separations.length) return finish(attempt, method.type);
  const cause = attempt ? `The flow ${general.obstacle ? 'seems to reverse' : 'reverses'}` : 'A wall has a step';
  return finish(
    general,
    'spectral-element',
    `${cause}, so spectral elements took the place of streamline coordinates.`,
  );
}
