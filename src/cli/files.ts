// Reading inputs and writing outputs, so that no failure loses a file.
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError, Nabla4Error } from '../core/errors';
import { checkLimit, limits } from '../core/limits';

const causes: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

/** Turns a system error into one that says what could not be done. */
export function explain<Value>(what: string, action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    if (error instanceof Nabla4Error) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`Cannot ${what}: ${causes[code] ?? message}.`);
  }
}

/** A pipe does not tell its size, so it is read in pieces. */
function readLimited(descriptor: number): Uint8Array {
  const checkSize = (size: number): void => checkLimit(size, limits.fileBytes, 'bytes in the file');
  const stats = fs.fstatSync(descriptor);
  checkSize(stats.size);
  if (stats.isFile()) return fs.readFileSync(descriptor);
  const pieces: Uint8Array[] = [];
  const buffer = Buffer.allocUnsafe(2 ** 20);
  let total = 0;
  for (let count = fs.readSync(descriptor, buffer); count > 0; count = fs.readSync(descriptor, buffer)) {
    total += count;
    checkSize(total);
    pieces.push(Buffer.from(buffer.subarray(0, count)));
  }
  return Buffer.concat(pieces);
}

/** Finds a path as Windows and macOS do, whatever its letter case and however its accents are composed. */
function findLoosely(path: string): string {
  if (fs.existsSync(path) || dirname(path) === path) return path;
  const folder = findLoosely(dirname(path));
  const fold = (name: string): string => name.normalize().toLowerCase();
  try {
    const matches = fs.readdirSync(folder).filter((name) => fold(name) === fold(basename(path)));
    return join(folder, matches.length === 1 ? matches[0] : basename(path));
  } catch {
    return path;
  }
}

/** The same for every path to one file, also through links. */
function identityOf({ dev, ino }: fs.BigIntStats): string {
  return `${dev} ${ino}`;
}

/** The files of one run. It remembers what was read, and refuses to write over that. */
export class Files {
  private readonly inputs = new Set<string>();
  private readonly outputs = new Set<string>();

  /** "-" is standard input. */
  read(path: string): Uint8Array {
    return explain(`read ${path}`, () => {
      const descriptor = path === '-' ? 0 : fs.openSync(path, 'r');
      try {
        this.inputs.add(identityOf(fs.fstatSync(descriptor, { bigint: true })));
        return readLimited(descriptor);
      } finally {
        if (path !== '-') fs.closeSync(descriptor);
      }
    });
  }

  /** Reads a file that a problem names. A path written on Windows or macOS works elsewhere too. */
  readBeside(problemPath: string, path: string): Uint8Array {
    const literal = resolve(dirname(problemPath), path);
    return this.read(
      fs.existsSync(literal) ? literal : findLoosely(resolve(dirname(problemPath), path.replaceAll('\\', '/'))),
    );
  }

  /** Checks now that a file can be written, and returns the function that writes it later. */
  reserve(path: string): (text: string | Iterable<string>) => void {
    const what = `write ${path}`;
    const refuse = (cause: string): never => {
      throw new InputError(`Cannot ${what}: ${cause}.`);
    };
    return explain(what, () => {
      const existing = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
      if (existing?.isDirectory() || /(^|[/\\])$/.test(path)) refuse(causes.EISDIR);
      // A pipe or a device cannot be replaced, and holds nothing to lose.
      if (existing && !existing.isFile())
        return (text) => explain(what, () => writePieces(fs.openSync(path, 'w'), text, false));
      if (existing && this.inputs.has(identityOf(existing))) refuse('it is an input of this problem');
      const target = existing ? fs.realpathSync(path) : join(fs.realpathSync(dirname(path)), basename(path));
      if (this.outputs.has(target)) refuse('two outputs have this name');
      this.outputs.add(target);
      for (const place of existing ? [dirname(target), target] : [dirname(target)])
        fs.accessSync(place, fs.constants.W_OK);
      return (text) => explain(what, () => replaceFile(target, text, existing && Number(existing.mode)));
    });
  }
}

function writePieces(descriptor: number, text: string | Iterable<string>, isFlushed: boolean): void {
  try {
    for (const piece of typeof text === 'string' ? [text] : text) fs.writeFileSync(descriptor, piece);
    if (isFlushed) fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The target holds either its old contents or all of the new, whenever the process stops. */
function replaceFile(target: string, text: string | Iterable<string>, mode?: number): void {
  const temporary = join(dirname(target), `.nabla4-${crypto.randomUUID()}.tmp`);
  try {
    writePieces(fs.openSync(temporary, 'wx', mode), text, true);
    fs.renameSync(temporary, target);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}
