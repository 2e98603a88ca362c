// Keeps two sweeps from writing one file. A lock that a killed process left is taken over.
import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { explain } from '../cli/files';
import { InputError } from '../core/errors';

/** The holder touches its lock this often. One that is four times as old is stale, on whichever machine it was made. */
const beatMs = 15_000;

const held = new Set<string>();

function isRunning(id: number): boolean {
  try {
    process.kill(id, 0);
    // A killed process answers until its parent has waited for it.
    return !(fs.existsSync('/proc/self/stat') && /\) Z /.test(fs.readFileSync(`/proc/${id}/stat`, 'latin1')));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function isLive(path: string): boolean {
  const age = Date.now() - (fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  if (age > 4 * beatMs) return false;
  const [id, host] = fs.readFileSync(path, 'utf8').split('\n');
  if (host === undefined) return age < 200;
  return host !== hostname() || (Number(id) === process.pid ? held.has(path) : isRunning(Number(id)));
}

/** Returns the function that releases the lock. */
export function lockFile(target: string): () => void {
  const path = `${target}.lock`;
  explain(`write ${path}`, () => {
    if (isLive(path)) throw new InputError(`Another sweep is writing ${target}. If none is, delete ${path}.`);
    if (fs.existsSync(path)) fs.rmSync(path);
    fs.writeFileSync(path, `${process.pid}\n${hostname()}`, { flag: 'wx' });
  });
  held.add(path);
  const beat = setInterval(() => fs.utimes(path, new Date(), new Date(), () => {}), beatMs).unref();
  return () => {
    clearInterval(beat);
    held.delete(path);
    fs.rmSync(path, { force: true });
  };
}
