// Pieces of messages.
import { range } from './arrays';

/** A number to six significant digits, or as many as given, without trailing zeros. */
export function formatNumber(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

export function formatPoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, (coordinate) => formatNumber(coordinate)).join(', ')})`;
}

/** Items separated by commas, cut off after `most` of them. */
export function formatList(items: readonly string[], most = 24): string {
  const shown = items.slice(0, most).join(', ');
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

/** Levenshtein distance, with a swap of two neighbours counted as one edit. */
function editDistance(a: string, b: string): number {
  const rows = [range(b.length + 1)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The sentences that follow "unknown name": the nearest known name, if one is near, and the list of them. */
export function suggestName(name: string, known: readonly string[]): string {
  const typed = name.slice(0, 64).toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(typed.length / 2)) + 1;
  for (const candidate of known) {
    const distance = editDistance(typed, candidate.slice(0, 64).toLowerCase());
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  const hint = nearest === undefined ? '' : `Did you mean "${nearest}"? `;
  return `${hint}Known names: ${formatList(known) || 'none'}.`;
}
