import { spawnSync } from 'node:child_process';

/**
 * Runs a native peer on one thread. Returns what it printed, or undefined if it is missing or fails.
 * @param {string} command
 * @param {string[]} args
 * @param {Record<string, string>} variables
 * @returns {string | undefined}
 */
export function runPeer(command, args, variables = {}) {
  // OpenBLAS picks its own best kernels only if nothing names a processor for it.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...inherited } = process.env;
  const env = { ...inherited, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1', ...variables };
  const { status, stdout } = spawnSync(command, args, { env, encoding: 'utf8' });
  return status === 0 ? stdout : undefined;
}
