// One run on one lattice, from the start to each output time.
import type { Monitor } from '../../core/options';
import { withWorkspace } from '../../wasm/workspace';
import { Bicyclic } from './bicyclic';
import { Bounded } from './bounded';
import type { Discretization } from './stepper';

/**
 * The field at each output time, or nothing if the time ran out. `cycles` holds their number up to each from the one
 * before. If `isLast`, the final field is written over `start`, which saves memory.
 */
export function march(
  setup: Discretization,
  start: Float64Array,
  cycles: number[],
  { startsDamped, isLast }: { startsDamped: boolean; isLast: boolean },
  monitor: Monitor,
): Float64Array[] | undefined {
  return withWorkspace((workspace) => {
    const stepper = new (setup.scheme === 'bounded' ? Bounded : Bicyclic)(workspace, setup, start);
    const { times } = setup.model;
    const fields: Float64Array[] = [];
    for (const [k, time] of times.entries()) {
      const from = times[k - 1] ?? 0;
      const tau = (time - from) / (2 * cycles[k]);
      for (let i = 0; i < cycles[k] && tau > 0; i++) {
        if (monitor.isOutOfTime) return undefined;
        stepper.cycle(from + 2 * tau * i, tau, startsDamped && from === 0 && i === 0);
      }
      fields.push(
        workspace.getFloats(stepper.field, start.length, isLast && k === times.length - 1 ? start : undefined),
      );
    }
    return fields;
  });
}
