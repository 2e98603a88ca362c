import { type PlateModesResult, plateModes } from '../../problems/plate/modes';
import type { Figure, Kind, Table } from '../kind';
import { layoutFigure, starterSlab } from './plate';

const mostPictures = 12;

/** The layout, then the lowest modes. */
export function modeFigures(result: object, count: number): Figure[] {
  const fields = Array.from({ length: Math.min(count, mostPictures) }, (_, i) => `mode${i + 1}`);
  return [layoutFigure(result), ...fields.map((field) => ({ of: result, options: { field } }))];
}

export function frequencyTable(frequencies: number[]): Table {
  return {
    title: 'Modes',
    header: ['Mode', 'Frequency (Hz)'],
    rows: frequencies.map((frequency, i) => [`mode${i + 1}`, frequency]),
  };
}

export const plateModesKind: Kind<PlateModesResult> = {
  title: 'Natural frequencies of a plate',
  starter: { ...starterSlab, options: { count: 6 } },
  solve: plateModes,
  tables: ({ frequencies }) => [frequencyTable(frequencies)],
  figures: (result) => modeFigures(result, result.frequencies.length),
};
