// The one place where a file's bytes become text, and its words become numbers.
import { InputError } from '../core/errors';
import { checkLimit, limits } from '../core/limits';

/** The contents of a file. */
export type FileData = Uint8Array | ArrayBuffer | string;

const mebibyte = 2 ** 20;

/** The most bytes of text, by what it holds. A string of V8 ends just short of 512 MiB. docs/limits.md lists them. */
export const textLimits = {
  any: 500 * mebibyte,
  table: 128 * mebibyte,
  tree: 64 * mebibyte,
  airfoil: 16 * mebibyte,
};

function checkData(data: FileData, mostBytes = Infinity): Uint8Array | string {
  const contents = data instanceof ArrayBuffer ? new Uint8Array(data) : data;
  const isText = typeof contents === 'string';
  if (!isText && !ArrayBuffer.isView(contents)) {
    throw new InputError("Expected a file's contents, as a Uint8Array or a string.");
  }
  const size = isText ? contents.length : contents.byteLength;
  if (size === 0) throw new InputError('The file is empty.');
  checkLimit(size, Math.min(mostBytes, limits.fileBytes), 'bytes in the file');
  return isText ? contents : new Uint8Array(contents.buffer, contents.byteOffset, size);
}

/** UTF-16 shows by its byte-order mark, or by the zero bytes of its first two characters. */
function wideEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff)) {
    throw new InputError('The file is in UTF-32. Save it as UTF-8.');
  }
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be';
  return undefined;
}

const asianCodePages: Record<number, string> = { 932: 'shift_jis', 936: 'gbk', 949: 'euc-kr', 950: 'big5' };
/** Bytes 0x80 to 0x9f of Windows-1252, which some versions of Node decode as control characters. */
const westernExtras = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

function decodeCodePage(bytes: Uint8Array, codePage = 1252): string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(asianCodePages[codePage] ?? `windows-${codePage}`);
  } catch {
    throw new InputError(`The file is in code page ${codePage}, which this runtime cannot read. Save it as UTF-8.`);
  }
  return decoder.decode(bytes).replace(/[\u0080-\u009f]/g, (control) => westernExtras[control.charCodeAt(0) - 0x80]);
}

/** The number of the line that holds a position, from 1. By default, the number of lines. */
export function lineAt(text: string, position = text.length): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < position; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** Finds the Windows code page that a file declares, given the file read as Windows-1252. */
type FindCodePage = (text: string) => number | undefined;

/**
 * For text that declares no code page. Western words have few accented letters in a row, so a longer run is another
 * script, and "Ã" before a sign is UTF-8 with a stray byte elsewhere. Neither can be read without guessing.
 */
export function westernOnly(text: string): undefined {
  const suspect = text.search(/[^\p{ASCII}]{4}|[ÂÃ][¡-¿]/u);
  if (suspect < 0) return undefined;
  const line = lineAt(text.slice(0, suspect).replace(/\r\n?/g, '\n'));
  throw new InputError(`Line ${line} of the file is not in UTF-8, and its code page is unknown. Save it as UTF-8.`);
}

/** A part of a file as text. */
export function decodeBytes(bytes: Uint8Array, findCodePage?: FindCodePage): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const western = decodeCodePage(bytes);
    const declared = findCodePage?.(western);
    return declared === undefined ? western : decodeCodePage(bytes, declared);
  }
}

/**
 * Text with "\n" line endings, and without a byte-order mark or the end mark of DOS. Bytes are read as UTF-16 or
 * UTF-8 where they are that, and otherwise in the declared code page or Windows-1252.
 */
export function decodeText(data: FileData, findCodePage?: FindCodePage, mostBytes = textLimits.any): string {
  const contents = checkData(data, mostBytes);
  const text = typeof contents === 'string' ? contents : decodeBytes(contents, findCodePage);
  const end = text.endsWith('\x1a') ? -1 : undefined;
  return text
    .slice(text.startsWith('\ufeff') ? 1 : 0, end)
    .replace(/\r\r?\n?/g, (run) => (run === '\r\r' ? '\n\n' : '\n'));
}

/** For formats that mix text with binary numbers: the bytes, one for each ASCII character, with no byte-order mark. */
export function narrowBytes(data: FileData): Uint8Array {
  const contents = checkData(data);
  if (typeof contents === 'string' || wideEncoding(contents)) return new TextEncoder().encode(decodeText(contents));
  return contents[0] === 0xef && contents[1] === 0xbb && contents[2] === 0xbf ? contents.subarray(3) : contents;
}

const decimal = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/**
 * The finite number that a word spells, or NaN. It may have a decimal comma, a typographic minus, full-width
 * digits, or a Fortran exponent such as 1.5D+03 or 1.5-103.
 */
export function parseNumber(word: string): number {
  let plain = word;
  if (!decimal.test(plain)) {
    plain = plain.replace(/[＋－．０-９]/g, (wide) => wide.normalize('NFKC'));
    plain = plain.replaceAll('−', '-').replace(',', '.').replace(/d/i, 'e');
    plain = plain.replace(/(\.\d+)([+-]\d{3})$/, '$1e$2');
    if (!decimal.test(plain)) return NaN;
  }
  const value = Number(plain);
  return Number.isFinite(value) ? value : NaN;
}

/** A piece of a file, made short and printable for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 37)}...` : text);
}
