// The legacy and the XML form of an unstructured grid, as in the VTK user's guide ("VTK File Formats").
import * as v from 'valibot';
import { object, parse } from '../core/schema';
import { type Chart, type FieldView, fieldViewOf, viewOf } from '../problems/view';
import { gridOf, rowsOf } from './grid';
import { escapeMarkup } from './markup';
import { findChart, findField } from './surface';

export interface VtkOptions {
  /** 'legacy' is for a .vtk file and is the default; 'xml' is for a .vtu file. */
  format?: 'legacy' | 'xml';
  /** The fields to write, in this order. Default: all. */
  fields?: string[];
}

/** A grid with one line of text for each point and each cell. */
interface GridText {
  points: string[];
  /** The points of a cell. */
  corners: number;
  cells: string[];
  fields: { name: string; values: Float64Array }[];
}

/** VTK's numbers for a segment, a triangle and a tetrahedron, by their corners. */
const cellTypes: Record<number, number> = { 2: 3, 3: 5, 4: 10 };

/** A legacy file's names are single words, in which %XX stands for a byte. */
function legacyName(name: string): string {
  const spell = (byte: number): string =>
    byte > 32 && byte < 127 && byte !== 37 ? String.fromCharCode(byte) : `%${byte.toString(16).padStart(2, '0')}`;
  return Array.from(new TextEncoder().encode(name), spell).join('');
}

function legacyLines({ points, corners, cells, fields }: GridText, title: string): string[] {
  return [
    '# vtk DataFile Version 3.0',
    title.replace(/[^ -~]/g, ' ').slice(0, 255),
    'ASCII',
    'DATASET UNSTRUCTURED_GRID',
    `POINTS ${points.length} double`,
    points.join('\n'),
    `CELLS ${cells.length} ${(corners + 1) * cells.length}`,
    cells.map((cell) => `${corners} ${cell}`).join('\n'),
    `CELL_TYPES ${cells.length}`,
    cells.map(() => cellTypes[corners]).join('\n'),
    `POINT_DATA ${points.length}`,
    ...fields.map(
      ({ name, values }) => `SCALARS ${legacyName(name)} double 1\nLOOKUP_TABLE default\n${values.join('\n')}`,
    ),
  ];
}

function xmlLines({ points, corners, cells, fields }: GridText): string[] {
  const array = (type: string, name: string, rows: { join(separator: string): string }, components = 1): string =>
    `<DataArray type="${type}" Name="${escapeMarkup(name)}" NumberOfComponents="${components}" format="ascii">\n${rows.join('\n')}\n</DataArray>`;
  const offsets = cells.map((_, i) => corners * (i + 1));
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian"><UnstructuredGrid>',
    `<Piece NumberOfPoints="${points.length}" NumberOfCells="${cells.length}">`,
    `<PointData Scalars="${escapeMarkup(fields[0].name)}">`,
    ...fields.map(({ name, values }) => array('Float64', name, values)),
    '</PointData><Points>',
    array('Float64', 'Points', points, 3),
    '</Points><Cells>',
    array('Int32', 'connectivity', cells),
    array('Int32', 'offsets', offsets),
    array(
      'UInt8',
      'types',
      cells.map(() => cellTypes[corners]),
    ),
    '</Cells></Piece></UnstructuredGrid></VTKFile>',
  ];
}

function fieldsText(view: FieldView, names?: string[]): GridText {
  const { dimension, points, cells, values } = gridOf(view);
  return {
    points: rowsOf(points, dimension, ' ').map((point) => point + ' 0'.repeat(3 - dimension)),
    corners: dimension + 1,
    cells: rowsOf(cells, dimension + 1, ' '),
    fields: (names?.map((name) => findField(view.fields, name)) ?? view.fields).map(({ name }) => ({
      name,
      values: values(name),
    })),
  };
}

/** Segments in z = 0, whose one field numbers the curves. */
function curvesText({ series }: Chart): GridText {
  const [points, cells, curves]: [string[], string[], number[]] = [[], [], []];
  series.forEach(({ x, y }, curve) => {
    for (let i = 0; i < x.length; i++) {
      if (!Number.isFinite(x[i] + y[i])) continue;
      if (Number.isFinite(x[i - 1] + y[i - 1])) cells.push(`${points.length - 1} ${points.length}`);
      points.push(`${x[i]} ${y[i]} 0`);
      curves.push(curve);
    }
  });
  return { points, corners: 2, cells, fields: [{ name: 'curve', values: Float64Array.from(curves) }] };
}

/**
 * A result as an ASCII VTK grid of small tetrahedra, triangles in z = 0 or segments on the x axis, with its fields.
 * A result without fields, such as a drop's outline, gives its curves.
 */
export function writeVtk(result: object, options: VtkOptions = {}): string {
  const schema = object({
    format: v.optional(v.picklist(['legacy', 'xml'])),
    fields: v.optional(v.pipe(v.array(v.string()), v.minLength(1, 'at least one field'))),
  });
  const { format, fields } = parse(schema, options, 'options');
  const whole = viewOf(result);
  const grid =
    whole.type === 'chart' && !fields
      ? curvesText(findChart(whole))
      : fieldsText(fieldViewOf(result, 'a VTK file of fields'), fields);
  return `${(format === 'xml' ? xmlLines(grid) : legacyLines(grid, whole.title)).join('\n')}\n`;
}
