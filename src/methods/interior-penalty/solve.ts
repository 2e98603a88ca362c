import { InputError, SingularMatrixError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import { withWorkspace } from '../../wasm/workspace';
import { positionsOf } from '../galerkin/element-sum';
import type { Attempt } from '../galerkin/ladder';
import { expand } from '../galerkin/space';
import { assemble } from './assemble';
import type { Scheme } from './face-terms';

export interface Solved extends Attempt {
  /** With the penalties that were used. */
  scheme: Scheme;
}

const mostDoublings = 10;

/** Unless the user chose the penalties, they are doubled until a symmetric form is positive definite. */
export function solveScheme(first: Scheme, monitor: Monitor, isPenaltyFixed: boolean): Solved {
  const { space, form } = first;
  // Where each unknown reaches many cells, an order by least degree does badly.
  const isWide = space.unknowns.reduce((sum, list) => sum + list.length, 0) > 8 * space.size;
  for (let doublings = 0; ; doublings++) {
    const penalties = (degree: number): [number, number] =>
      form.penalties(degree).map((factor) => factor * 2 ** doublings) as [number, number];
    const scheme = doublings === 0 ? first : { ...first, form: { ...form, penalties } };
    try {
      return withWorkspace((workspace) => {
        monitor.report({ stage: 'assembling', unknowns: space.size });
        const { matrix, load } = assemble(workspace, scheme);
        monitor.report({ stage: 'factoring', unknowns: space.size });
        const solve = matrix.factor(isWide ? positionsOf(space.mesh, space.size, space.unknowns) : undefined);
        monitor.report({ stage: 'solving', unknowns: space.size });
        return { scheme, field: expand(space, solve(load)), unknowns: space.size };
      });
    } catch (error) {
      if (!(error instanceof SingularMatrixError) || (!isPenaltyFixed && doublings === mostDoublings)) throw error;
      if (isPenaltyFixed)
        throw new InputError(
          'options.method.penalty is too small: the matrix is not positive definite. Raise it, or leave it out.',
        );
    }
  }
}
