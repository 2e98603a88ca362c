import type { Progress } from '../core/options';
import { formatNumber } from '../core/text';

/** Where the command writes. Results go to `out`; messages and progress go to `error`. */
export interface Terminal {
  out(text: string): void;
  error(text: string): void;
  /** The width of the screen, if `error` goes to one. */
  columns?: number;
}

export const eraseLine = '\r\x1b[K';

/** A log gets a line after each such time, and for a stage large enough to take it. */
const longWork = { milliseconds: 1000, unknowns: 100_000 };

/**
 * Shows a solver's stages: on a screen as one line that `clear` removes, and in a log as a line each, for long work only.
 * The solver is synchronous, so nothing here can run on a timer.
 */
export function progressDisplay({ error, columns }: Terminal): { show(progress: Progress): void; clear(): void } {
  const start = performance.now();
  let logged = 0;

  return {
    show({ stage, unknowns, errorEstimate }) {
      const elapsed = performance.now() - start;
      const details = [
        stage,
        unknowns === undefined ? '' : `${unknowns} unknowns`,
        errorEstimate === undefined ? '' : `error so far ${formatNumber(errorEstimate, 2)}`,
      ];
      const line = `${(elapsed / 1000).toFixed(1)} s: ${details.filter(Boolean).join(', ')}`;
      if (columns) error(eraseLine + line.slice(0, columns - 1));
      else if (elapsed - logged > longWork.milliseconds || (unknowns ?? 0) > longWork.unknowns) {
        logged = elapsed;
        error(`${line}\n`);
      }
    },
    clear() {
      if (columns) error(eraseLine);
    },
  };
}
