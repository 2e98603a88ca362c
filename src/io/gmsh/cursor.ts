// Reads the words and numbers of a Gmsh file straight from its bytes.
import { InputError } from '../../core/errors';
import { decodeBytes, parseNumber, quote } from '../decode';

const [lineFeed, carriageReturn, space, dollar, minus, dot, zero] = [10, 13, 32, 36, 45, 46, 48];
const powersOfTen = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
];

const isLineEnd = (byte: number): boolean => byte === lineFeed || byte === carriageReturn;

/** In an ASCII file, a number must be on the current line; `endRecord` moves to the next. */
export class Cursor {
  /** Names the section in messages. */
  section = '';
  private position = 0;
  /** Where the last word or number started. */
  private mark = 0;
  private binary?: { view: DataView; isLittleEndian: boolean; sizeBytes: number };

  constructor(private readonly bytes: Uint8Array) {}

  get isBinary(): boolean {
    return this.binary !== undefined;
  }

  fail(message: string): never {
    const { bytes, mark } = this;
    let line = 1;
    for (let i = 0; i < mark; i++) {
      if (bytes[i] === lineFeed || (bytes[i] === carriageReturn && bytes[i + 1] !== lineFeed)) line++;
    }
    const place = this.binary ? `byte ${mark}` : `line ${line}`;
    throw new InputError(`Gmsh file, ${place}${this.section && `, in $${this.section}`}: ${message}`);
  }

  /** Reports that the last word, or the lack of one, is not what was expected. */
  unexpected(word: string, expected: string): never {
    if (this.position >= this.bytes.length) this.fail(`the file is cut off; expected ${expected}.`);
    this.fail(`expected ${expected}, but ${word ? `found ${quote(word)}` : 'the line ends'}.`);
  }

  /** Moves past blanks and empty lines. Returns whether anything is left. */
  skipSpace(): boolean {
    while (this.bytes[this.position] <= space) this.position++;
    return this.position < this.bytes.length;
  }

  private skipBlanks(): void {
    const { bytes } = this;
    while (bytes[this.position] <= space && !isLineEnd(bytes[this.position])) this.position++;
    this.mark = this.position;
  }

  /** The next word on this line, or ''. */
  word(): string {
    this.skipBlanks();
    let word = '';
    for (; this.bytes[this.position] > space; this.position++) {
      if (word.length < 400) word += String.fromCharCode(this.bytes[this.position]);
    }
    return word;
  }

  /** The rest of this line as text. Moves past exactly one line ending, since binary data may follow. */
  restOfLine(): string {
    const { bytes } = this;
    this.skipBlanks();
    while (this.position < bytes.length && !isLineEnd(bytes[this.position])) this.position++;
    const text = decodeBytes(bytes.subarray(this.mark, this.position)).trim();
    this.position += bytes[this.position] === carriageReturn && bytes[this.position + 1] === lineFeed ? 2 : 1;
    return text;
  }

  /** Moves past the next `$End…` of this section, in any letter case. */
  skipSection(): void {
    const { bytes } = this;
    const end = `$end${this.section}`.toLowerCase();
    for (let at = bytes.indexOf(dollar, this.position); at >= 0; at = bytes.indexOf(dollar, this.position)) {
      let length = 1;
      while (length < end.length && (bytes[at + length] | 32) === (end.charCodeAt(length) | 32)) length++;
      this.position = at + length;
      if (length === end.length) return;
    }
    this.position = this.mark = bytes.length;
    this.unexpected('', `$End${this.section}`);
  }

  /** Reads the integer 1, whose bytes give the byte order of all later numbers. */
  startBinary(sizeBytes: number): void {
    const { buffer, byteOffset, length } = this.bytes;
    const isLittleEndian = this.bytes[this.position] === 1;
    this.binary = { view: new DataView(buffer, byteOffset, length), isLittleEndian, sizeBytes };
    if (this.int() !== 1) this.fail('the byte-order mark is damaged. Was this binary file saved as text?');
  }

  private take(byteCount: number): number {
    this.mark = this.position;
    this.position += byteCount;
    if (this.position > this.bytes.length) this.fail('the file is cut off.');
    return this.mark;
  }

  /** A whole number that is text even in a binary file. */
  textInt(): number {
    this.skipBlanks();
    const { bytes, mark } = this;
    let at = mark;
    let value = 0;
    for (let digit = bytes[at] - zero; digit >= 0 && digit <= 9; digit = bytes[++at] - zero) value = 10 * value + digit;
    if (at > mark && at < mark + 16 && bytes[at] <= space) {
      this.position = at;
      return value;
    }
    const word = this.word();
    value = parseNumber(word);
    return Number.isSafeInteger(value) ? value : this.unexpected(word, 'a whole number');
  }

  int(): number {
    return this.binary ? this.binary.view.getInt32(this.take(4), this.binary.isLittleEndian) : this.textInt();
  }

  /** A count or a tag of format 4.1, which is a size_t. */
  size(): number {
    if (!this.binary) return this.count(this.textInt());
    const { view, isLittleEndian, sizeBytes } = this.binary;
    const at = this.take(sizeBytes);
    const first = view.getUint32(at, isLittleEndian);
    if (sizeBytes === 4) return first;
    const second = view.getUint32(at + 4, isLittleEndian);
    return isLittleEndian ? first + 2 ** 32 * second : second + 2 ** 32 * first;
  }

  count(value: number): number {
    return value >= 0 ? value : this.fail(`expected a count or a tag, but found ${value}.`);
  }

  /** Moves past a real number that is not needed, and so need not be finite. */
  skipReal(): void {
    if (this.binary) this.take(8);
    else if (this.word() === '') this.unexpected('', 'a number');
  }

  real(): number {
    if (!this.binary) return this.textReal();
    const value = this.binary.view.getFloat64(this.take(8), this.binary.isLittleEndian);
    return Number.isFinite(value) ? value : this.fail(`expected a finite number, but found ${value}.`);
  }

  private textReal(): number {
    this.skipBlanks();
    const { bytes, mark } = this;
    const start = bytes[mark] === minus ? mark + 1 : mark;
    let at = start;
    let dotAt = -1;
    let digits = 0;
    for (; ; at++) {
      const digit = bytes[at] - zero;
      if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
      else if (bytes[at] === dot && dotAt < 0 && at > start) dotAt = at;
      else break;
    }
    const decimals = dotAt < 0 ? 0 : at - dotAt - 1;
    // Both the digits and the power of ten are exact here, so their quotient is correctly rounded.
    if (at > start && bytes[at] <= space && digits < 2 ** 52 && decimals < powersOfTen.length) {
      this.position = at;
      return (start > mark ? -digits : digits) / powersOfTen[decimals];
    }
    const word = this.word();
    const value = parseNumber(word);
    return Number.isNaN(value) ? this.unexpected(word, 'a number') : value;
  }

  /** In an ASCII file, moves on to the next number, on this line or a later one. */
  allowLineBreak(): void {
    if (!this.binary) this.skipSpace();
  }

  /** In an ASCII file, checks that the line is used up, and moves to the next. */
  endRecord(): void {
    if (this.binary) return;
    const extra = this.word();
    if (extra) this.fail(`expected the end of the line, but found ${quote(extra)}.`);
    this.skipSpace();
  }
}
