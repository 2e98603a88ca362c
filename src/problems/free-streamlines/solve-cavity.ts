import { ConvergenceError, Nabla4Error } from '../../core/errors';
import { Monitor, type Report } from '../../core/options';
import { type Point, parse } from '../../core/schema';
import { judgeGrid } from '../../methods/vortex-sheet/shape-solver';
import { withView } from '../view';
import { outlineOf } from './cavitator';
import { cavityByPolarGrid, cavityByStreamlineGrid } from './cavity-by-grids';
import { cavityBySheet } from './cavity-by-sheet';
import {
  type CavityAnswer,
  type CavityOptions,
  type CavityProblem,
  type CavityTask,
  type Closure,
  cavityOptionsSchema,
  cavitySchema,
  closureOf,
  differenceOf,
} from './cavity-problem';
import { type FlowFields, flowFields, flowView } from './flow';

export interface CavitySummary {
  /** The force on the wetted nose against the cavity's pressure, over ½ρU² and the whole body's frontal width or area. */
  dragCoefficient: number;
  sigma: number;
  /** 'none' is an attached flow, and 'grid' the polar grid's own. */
  closure: Closure | 'none' | 'grid';
  detachment: Point;
  /** Where the cavity meets a rear body. */
  reattachment?: Point;
  /** Both are Infinity for an infinite wake, which JSON writes as null. */
  halfLength: number;
  maxHalfWidth: number;
  /** On the boundary. */
  maxSpeed: number;
  /** What is left of the free boundary's two conditions, relative to their size. */
  residual: number;
  report: Report;
}

export interface CavityResult extends CavitySummary, FlowFields {
  toJSON(): CavitySummary;
}

const topSpeed = ({ flow }: CavityAnswer): number => Math.max(...flow.surface.map(({ speed }) => speed));

/** A difference scheme's distance from the vortex sheet. It is 1 if the sheet has no such flow. */
function errorOf(answer: CavityAnswer, task: CavityTask): number {
  try {
    const exact = cavityBySheet({ ...task, tolerance: undefined });
    const speed = task.closure === 'none' ? Math.abs(topSpeed(answer) / topSpeed(exact) - 1) : 0;
    return Math.max(speed, differenceOf(answer, exact, task.outline.halfWidth)) + (exact.errorEstimate ?? 0);
  } catch (error) {
    if (error instanceof Nabla4Error) return 1;
    throw error;
  }
}

/**
 * Finds the cavity or the dead water behind a symmetric body in an ideal stream of speed 1. `options.tolerance` bounds the
 * relative error of the drag, σ and the cavity's size. It defaults to 1e-4, or to 1e-3 for a body from points or a
 * function, an infinite wake, a tail, a cusp, smooth detachment before a rear body, or surface tension.
 */
export function solveCavity(problem: CavityProblem, options: CavityOptions = {}): CavityResult {
  const checked = parse(cavitySchema, problem);
  const { method = { type: 'vortex-sheet' }, tolerance, ...common } = parse(cavityOptionsSchema, options, 'options');
  const outline = outlineOf(checked.body, 'body');
  const task = {
    problem: checked,
    outline,
    closure: closureOf(checked, outline),
    tolerance,
    monitor: new Monitor(common),
  };
  const answer =
    method.type === 'vortex-sheet'
      ? cavityBySheet(task)
      : method.type === 'polar-grid'
        ? cavityByPolarGrid(task, method)
        : cavityByStreamlineGrid(task, method);
  const isFixed = ['angles', 'rings', 'columns', 'rows'].some((key) => key in method) && tolerance === undefined;
  if (method.type !== 'vortex-sheet' && !isFixed) {
    const verdict = judgeGrid(errorOf(answer, task), task, 'Refine it');
    answer.errorEstimate = verdict.errorEstimate;
    answer.failure ??= verdict.failure;
  }
  const { flow, unknowns, errorEstimate, warnings, failure, ...numbers } = answer;
  const summary: CavitySummary = {
    ...numbers,
    closure: method.type === 'polar-grid' && task.closure !== 'none' ? 'grid' : task.closure,
    maxSpeed: topSpeed(answer),
    report: { method: method.type, unknowns, ...(errorEstimate === undefined ? {} : { errorEstimate }), warnings },
  };
  const result = { ...summary, ...flowFields(flow), toJSON: () => summary };
  withView(result, () => flowView(flow, { title: 'Cavity flow', far: checked.channelHalfWidth ? 'wall' : 'open' }));
  if (failure) throw new ConvergenceError(failure, result);
  return result;
}
