import { type PlateCasesResult, solvePlateCases } from '../../problems/plate/cases';
import type { PlateResult } from '../../problems/plate/solve-plate';
import type { Kind, Table } from '../kind';
import { extremesTable } from '../summary';
import { isSummarized, layoutFigure, reactionTable, starterSlab } from './plate';

/** A combination keeps a name that it shares with a case. */
function everyCase({ cases, combinations }: PlateCasesResult): Record<string, PlateResult> {
  const distinct = (name: string): string => (Object.hasOwn(combinations, name) ? `${name} (case)` : name);
  return {
    ...Object.fromEntries(Object.entries(cases).map(([name, result]) => [distinct(name), result])),
    ...combinations,
  };
}

function deflectionTable(results: Record<string, PlateResult>): Table {
  const rows = Object.entries(results).map(([name, { maxDeflection }]) => [
    name,
    maxDeflection.value,
    ...maxDeflection.at,
  ]);
  return { title: 'Largest deflections', header: ['Case', 'Deflection', 'x', 'y'], rows };
}

/** One row for each quantity: the least of its lower envelope, and the greatest of its upper one. */
function envelopeTable(result: PlateCasesResult): Table {
  const table = extremesTable(result, 'Extremes of the envelope', isSummarized);
  const byName = new Map(table.rows.map(([name, ...cells]) => [String(name), cells]));
  const rows = [...byName].flatMap(([name, lower]) => {
    const upper = name.endsWith('Lower') && byName.get(name.replace(/Lower$/, 'Upper'));
    return upper ? [[name.replace(/Lower$/, ''), ...lower.slice(0, 2), ...upper.slice(2)]] : [];
  });
  return { ...table, rows };
}

const picturedFields = ['deflectionUpper', 'momentXxUpper', 'momentXxLower', 'momentYyUpper', 'momentYyLower'];

export const plateCasesKind: Kind<PlateCasesResult> = {
  title: 'Plate under several load cases',
  starter: {
    ...starterSlab,
    cases: {
      dead: [{ type: 'pressure', value: 6500 }],
      live: [{ type: 'pressure', value: 3000, region: { type: 'rectangle', width: 3, height: 4 } }],
    },
    combinations: { service: { dead: 1, live: 1 }, ultimate: { dead: 1.35, live: 1.5 } },
  },
  solve: solvePlateCases,
  cases: everyCase,
  tables: (result) => [deflectionTable(everyCase(result)), envelopeTable(result), reactionTable(everyCase(result))],
  figures: (result) => [
    layoutFigure(result),
    ...Object.values(result.cases).map((of) => ({ of, options: {} })),
    ...picturedFields.map((field) => ({ of: result, options: { field } })),
  ],
};
