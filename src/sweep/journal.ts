// The output file of a sweep. It only grows, by whole lines, and is the one record of which cases are done.
import * as fs from 'node:fs';
import { explain } from '../cli/files';
import { InputError } from '../core/errors';
import { isRecord } from '../core/schema';
import { lockFile } from './lock';
import type { Outcome } from './task';

/** One line of the output. */
export type SweepRow = { study: string; case: number; parameters: Record<string, unknown> } & Outcome;

/** Each line of an open file without its end, and where it starts. A last line that has no end is not whole. */
export function* linesOf(
  descriptor: number,
): Generator<{ text: string; start: number; length: number; isWhole: boolean }> {
  const buffer = Buffer.allocUnsafe(2 ** 20);
  let [rest, start] = [Buffer.alloc(0), 0];
  for (let count = 1; count > 0; ) {
    count = fs.readSync(descriptor, buffer, 0, buffer.length, start + rest.length);
    rest = Buffer.concat([rest, buffer.subarray(0, count)]);
    for (let end = rest.indexOf(10); end >= 0; end = rest.indexOf(10)) {
      yield { text: rest.toString('utf8', 0, end).trim(), start, length: end, isWhole: true };
      [rest, start] = [rest.subarray(end + 1), start + end + 1];
    }
    if (rest.length > 2 ** 26) break;
  }
  if (rest.length > 0) yield { text: rest.toString().trim(), start, length: rest.length, isWhole: false };
}

export function parseRow(text: string): SweepRow | undefined {
  try {
    const row: unknown = JSON.parse(text);
    return isRecord(row) &&
      Number.isInteger(row.case) &&
      isRecord(row.parameters) &&
      (isRecord(row.result) || 'error' in row)
      ? (row as SweepRow)
      : undefined;
  } catch {
    return undefined;
  }
}

/** Lines reach the disk itself at least this often. One that a power cut takes is solved again. */
const syncMs = 1000;

export class Journal {
  done = 0;
  failed = 0;
  private readonly isDone: Uint8Array;
  private readonly descriptor: number;
  private readonly unlock: () => void;
  private synced = performance.now();

  constructor(
    private readonly path: string,
    private readonly fingerprint: string,
    count: number,
  ) {
    this.isDone = new Uint8Array(count);
    if (fs.statSync(path, { throwIfNoEntry: false })?.isFile() === false)
      throw new InputError(`Cannot write ${path}: a sweep needs an ordinary file, which it can resume from.`);
    this.descriptor = explain(`write ${path}`, () => fs.openSync(path, 'a+'));
    let unlock: (() => void) | undefined;
    try {
      unlock = lockFile(fs.realpathSync(path));
      this.resume();
    } catch (error) {
      unlock?.();
      fs.closeSync(this.descriptor);
      throw error;
    }
    this.unlock = unlock;
  }

  private resume(): void {
    const refuse = (fault: string): never => {
      throw new InputError(`${this.path} ${fault} It was left as it is. Choose another output file.`);
    };
    let number = 0;
    for (const { text, start, isWhole } of linesOf(this.descriptor)) {
      number++;
      if (/^[^\0]{0,2}\0?\{\0"\0s\0|\}\r\{"study"/.test(text))
        refuse(
          'was saved again, as UTF-16 or with the line ends of an old Mac; a sweep resumes only from UTF-8 lines.',
        );
      const row = parseRow(text);
      const opening = `{"study":"${this.fingerprint}"`;
      // A file system may fill the end of a file with zeros after a power cut.
      const written = text.replace(/\0+$/, '');
      if (
        !isWhole &&
        (this.done > 0 || opening.startsWith(written) || written.startsWith(opening)) &&
        (row?.study ?? this.fingerprint) === this.fingerprint
      ) {
        fs.ftruncateSync(this.descriptor, start);
      } else if (text !== '') {
        if (!row)
          refuse(
            this.done === 0
              ? 'is not the output of this study.'
              : `has a line, number ${number}, that is not a result.`,
          );
        if (row?.study !== this.fingerprint)
          refuse('holds the results of a different study: the base, the values or a geometry file have changed.');
        if (this.isDone[(row as SweepRow).case] !== 0)
          refuse(`repeats a case, or has an unknown one, on line ${number}.`);
        this.count(row as SweepRow);
      }
    }
  }

  private count(row: SweepRow): void {
    this.isDone[row.case] = 1;
    this.done++;
    if ('error' in row) this.failed++;
  }

  has(index: number): boolean {
    return this.isDone[index] === 1;
  }

  /** The cases that are not done, by number. */
  *missing(): Generator<number> {
    for (let index = 0; index < this.isDone.length; index++) if (!this.has(index)) yield index;
  }

  /** A case that is already there is left out. */
  add(index: number, parameters: Record<string, unknown>, outcome: Outcome): void {
    if (this.has(index)) return;
    const row = { study: this.fingerprint, case: index, parameters, ...outcome };
    explain(`write ${this.path}`, () => {
      fs.appendFileSync(this.descriptor, `${JSON.stringify(row)}\n`);
      if (performance.now() - this.synced < syncMs) return;
      fs.fdatasyncSync(this.descriptor);
      this.synced = performance.now();
    });
    this.count(row);
  }

  close(): void {
    try {
      explain(`write ${this.path}`, () => fs.fdatasyncSync(this.descriptor));
    } finally {
      fs.closeSync(this.descriptor);
      this.unlock();
    }
  }
}
