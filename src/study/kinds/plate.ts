import type { Reactions } from '../../problems/plate/reactions';
import { type PlateResult, solvePlate } from '../../problems/plate/solve-plate';
import type { Figure, Kind, Table } from '../kind';
import { extremesTable } from '../summary';

/** A 6 m by 4 m concrete slab, in newtons, metres and kilograms. */
export const starterSlab = {
  shape: { type: 'rectangle', width: 6, height: 4 },
  material: { E: 30e9, nu: 0.2, thickness: 0.2, density: 2500 },
  edges: { left: 'clamped', default: 'simple' },
};

/** The fields that a summary lists. Files and probes have them all. */
export const isSummarized = (field: string): boolean => /^(deflection|moment|shear|stressVonMises)/.test(field);

function reactionRows({ edges, supports, foundation, total }: Reactions, border: string): [string, number][] {
  const rows = Object.entries(edges).map(([name, force]): [string, number] => [`${border} ${name}`, force]);
  for (const [i, force] of supports.entries()) rows.push([`supports[${i}]`, force]);
  rows.push(['foundation', foundation], ['total', total]);
  return rows;
}

/** A column for each result. Free edges and an absent foundation, which carry nothing, are left out. */
export function reactionTable(results: Record<string, { reactions: Reactions }>, border = 'edge'): Table {
  const columns = Object.values(results).map(({ reactions }) => reactionRows(reactions, border));
  const rows = columns[0]
    .map(([name], row): [string, ...number[]] => [name, ...columns.map((column) => column[row][1])])
    .filter(([name, ...forces]) => /^(supports|total)/.test(name) || forces.some((force) => force !== 0));
  const notes = ['A reaction is positive against a positive load.'];
  return { title: 'Reactions', header: ['Support', ...Object.keys(results)], rows, notes };
}

export const layoutFigure = (of: object): Figure => ({
  of,
  options: { field: null, mesh: true, title: 'Supports, loads and mesh' },
});

export const plateKind: Kind<PlateResult> = {
  title: 'Plate in bending',
  starter: {
    ...starterSlab,
    loads: [{ type: 'pressure', value: 10000 }],
    options: { tolerance: 1e-4 },
    probes: [[3, 2]],
  },
  solve: solvePlate,
  tables: (result) => [extremesTable(result, 'Extremes', isSummarized), reactionTable({ Force: result })],
  figures: (result) => [
    layoutFigure(result),
    ...['deflection', 'momentXx', 'momentYy', 'momentXy'].map((field) => ({ of: result, options: { field } })),
  ],
};
