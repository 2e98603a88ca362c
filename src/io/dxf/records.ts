// The records of a DXF file: each starts with group code 0 and holds pairs of a code and a value.
import { InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import { decodeText, type FileData, lineAt, parseNumber, quote } from '../decode';

export const drawingLimits = { lines: 50_000_000, edges: 200_000, entities: 2_000_000, blockDepth: 64 };

/** The records whose pairs are read. Hatches, text and the like are often most of a drawing, and are only counted. */
const typesRead = /^(SECTION|LAYER|BLOCK|INSERT|LINE|LWPOLYLINE|POLYLINE|VERTEX|CIRCLE|ARC|ELLIPSE|SPLINE)$/;

export function failAt(line: number, message: string): never {
  throw new InputError(`DXF file, line ${line}: ${message}`);
}

export interface Pair {
  code: number;
  value: string;
  /** The line of the value. */
  line: number;
}

export function numberOf({ code, value, line }: Pair): number {
  const parsed = parseNumber(value);
  if (Number.isNaN(parsed)) failAt(line, `expected a number for group code ${code}, but found ${quote(value)}.`);
  return parsed;
}

export class DxfRecord {
  readonly pairs: Pair[] = [];
  /** The vertices of a POLYLINE, or the entities of a BLOCK. */
  readonly children: DxfRecord[] = [];

  constructor(
    readonly type: string,
    readonly line: number,
  ) {}

  fail(message: string): never {
    failAt(this.line, `the ${this.type} ${message}`);
  }

  /** Text, with the \U+XXXX escapes of older files decoded. */
  text(code: number): string | undefined {
    const value = this.pairs.find((pair) => pair.code === code)?.value;
    return value?.replace(/\\U\+([0-9a-f]{4})/gi, (_, digits) => String.fromCharCode(Number.parseInt(digits, 16)));
  }

  /** Without a fallback, the value is required. */
  number(code: number, fallback?: number): number {
    const pair = this.pairs.find((candidate) => candidate.code === code);
    return pair ? numberOf(pair) : (fallback ?? this.fail(`lacks group code ${code}.`));
  }

  numbers(code: number): number[] {
    return this.pairs.filter((pair) => pair.code === code).map(numberOf);
  }

  hasFlag(bits: number): boolean {
    return (this.number(70, 0) & bits) !== 0;
  }
}

export interface DxfDocument {
  /** The value of $INSUNITS. */
  unitCode: number;
  /** Layers that are frozen or switched off, in lower case. */
  hiddenLayers: Set<string>;
  /** By name in lower case. */
  blocks: Map<string, DxfRecord>;
  /** Read from the file as they are asked for, and only once. */
  entities: Iterable<DxfRecord>;
  /** Of the entities so far. */
  types: Set<string>;
}

function findCodePage(text: string): number | undefined {
  const digits = /\$DWGCODEPAGE\s+3\s+ANSI_(\d+)/i.exec(text)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

function* readRecords(text: string): Generator<DxfRecord> {
  let position = 0;
  let line = 0;
  const nextLine = (): string => {
    if (position >= text.length) failAt(Math.max(line, 1), 'the file is cut off before the end of its ENTITIES.');
    const end = text.indexOf('\n', position);
    const value = text.slice(position, end < 0 ? text.length : end);
    position += value.length + 1;
    line++;
    return value.trim();
  };
  let record: DxfRecord | undefined;
  let isRead = false;
  for (;;) {
    const word = nextLine();
    if (word === '') continue;
    if (!/^-?\d{1,4}$/.test(word)) failAt(line, `expected a group code, but found ${quote(word)}.`);
    const code = Number(word);
    const value = nextLine();
    if (code !== 0) {
      // Handles, class names and other programs' data have the codes that are left out.
      if (isRead && ((code < 100 && code !== 5) || (code >= 210 && code <= 230)))
        record?.pairs.push({ code, value, line });
      continue;
    }
    if (record) yield record;
    record = new DxfRecord(value.toUpperCase(), line);
    isRead = typesRead.test(record.type);
    // These hold no pairs, and the file may end right after them.
    if (record.type === 'ENDSEC' || record.type === 'EOF') {
      yield record;
      record = undefined;
    }
  }
}

/** The rest of a section's entities, each with its vertices. They come one at a time, so that none need be kept. */
function* readEntities(next: () => DxfRecord, types: Set<string>): Generator<DxfRecord> {
  for (let record = next(); record.type !== 'ENDSEC'; ) {
    const entity = record;
    for (record = next(); record.type === 'VERTEX'; record = next()) entity.children.push(record);
    if (entity.type !== 'SEQEND') types.add(entity.type);
    yield entity;
  }
}

/** Reads as far as the ENTITIES section, which follows everything that they refer to. */
export function readDocument(data: FileData): DxfDocument {
  const text = decodeText(data, findCodePage);
  if (/^(AutoCAD Binary DXF|AC10\d\d)/.test(text)) {
    throw new InputError('The drawing is a DWG or a binary DXF file. Save it as ASCII DXF.');
  }
  checkLimit(lineAt(text), drawingLimits.lines, 'lines in the drawing');
  const records = readRecords(text);
  let count = 0;
  const next = (): DxfRecord => {
    checkLimit(++count, drawingLimits.entities, 'entities in the drawing');
    const record: DxfRecord = records.next().value;
    return record.type === 'EOF' ? failAt(record.line, 'the file ends without a complete ENTITIES section.') : record;
  };
  const types = new Set<string>();
  const document: DxfDocument = {
    unitCode: 0,
    hiddenLayers: new Set(),
    blocks: new Map(),
    entities: readEntities(next, types),
    types,
  };
  let list: DxfRecord[] | undefined;
  for (;;) {
    const record = next();
    const { type, pairs } = record;
    const name = record.text(2)?.toLowerCase() ?? '';
    if (type === 'SECTION') {
      if (name === 'entities') return document;
      list = undefined;
      const units = pairs.findIndex(({ value }) => value.toUpperCase() === '$INSUNITS');
      if (units >= 0 && pairs[units + 1]) document.unitCode = numberOf(pairs[units + 1]);
    } else if (type === 'LAYER') {
      if (record.hasFlag(1) || record.number(62, 0) < 0) document.hiddenLayers.add(name);
    } else if (type === 'BLOCK') {
      document.blocks.set(name, record);
      list = record.children;
    } else if (type === 'VERTEX') list?.at(-1)?.children.push(record);
    else if (typesRead.test(type)) list?.push(record);
  }
}
