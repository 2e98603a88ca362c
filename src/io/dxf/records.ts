// The records of a DXF file: each starts with group code 0 and holds pairs of a code and a value.
import { InputError } from '../../core/errors';
import { decodeText, type FileData, parseNumber, quote } from '../decode';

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
  entities: DxfRecord[];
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
  for (;;) {
    const word = nextLine();
    if (word === '') continue;
    if (!/^-?\d{1,4}$/.test(word)) failAt(line, `expected a group code, but found ${quote(word)}.`);
    const code = Number(word);
    const value = nextLine();
    if (code !== 0) {
      record?.pairs.push({ code, value, line });
      continue;
    }
    if (record) yield record;
    record = new DxfRecord(value.toUpperCase(), line);
    // These hold no pairs, and the file may end right after them.
    if (record.type === 'ENDSEC' || record.type === 'EOF') {
      yield record;
      record = undefined;
    }
  }
}

/** Reads as far as the end of the ENTITIES section, which follows everything that they refer to. */
export function readDocument(data: FileData): DxfDocument {
  const text = decodeText(data, findCodePage);
  if (/^(AutoCAD Binary DXF|AC10\d\d)/.test(text)) {
    throw new InputError('The drawing is a DWG or a binary DXF file. Save it as ASCII DXF.');
  }
  const document: DxfDocument = { unitCode: 0, hiddenLayers: new Set(), blocks: new Map(), entities: [] };
  let section = '';
  let list: DxfRecord[] | undefined;
  for (const record of readRecords(text)) {
    const { type, pairs } = record;
    const name = record.text(2)?.toLowerCase() ?? '';
    if (type === 'EOF') failAt(record.line, 'the file ends without a complete ENTITIES section.');
    if (type === 'ENDSEC' && section === 'entities') break;
    if (type === 'SECTION') {
      section = name;
      list = section === 'entities' ? document.entities : undefined;
      const units = pairs.findIndex(({ value }) => value.toUpperCase() === '$INSUNITS');
      if (units >= 0 && pairs[units + 1]) document.unitCode = numberOf(pairs[units + 1]);
    } else if (type === 'LAYER') {
      if (record.hasFlag(1) || record.number(62, 0) < 0) document.hiddenLayers.add(name);
    } else if (type === 'BLOCK') {
      document.blocks.set(name, record);
      list = record.children;
    } else if (type === 'VERTEX') list?.at(-1)?.children.push(record);
    else if (!['SEQEND', 'ENDBLK', 'ENDSEC'].includes(type)) list?.push(record);
  }
  return document;
}
