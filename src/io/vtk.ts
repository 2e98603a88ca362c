// The legacy and the XML form of an unstructured grid, as in the VTK user's guide ("VTK File Formats").
import * as v from 'valibot';
import { object, parse } from '../core/schema';
import { viewOf } from '../problems/view';
import { escapeMarkup } from './markup';
import { weldedSurface } from './surface';

export interface VtkOptions {
  /** 'legacy' is for a .vtk file and is the default; 'xml' is for a .vtu file. */
  format?: 'legacy' | 'xml';
}

/** A grid of triangles, with one line of text for each point and each triangle. */
interface Grid {
  points: string[];
  triangles: string[];
  fields: { name: string; values: Float64Array }[];
}

const triangleType = 5;

/** A legacy file's names are single words, in which %XX stands for a byte. */
function legacyName(name: string): string {
  const spell = (byte: number): string =>
    byte > 32 && byte < 127 && byte !== 37 ? String.fromCharCode(byte) : `%${byte.toString(16).padStart(2, '0')}`;
  return Array.from(new TextEncoder().encode(name), spell).join('');
}

function legacyLines({ points, triangles, fields }: Grid, title: string): string[] {
  return [
    '# vtk DataFile Version 3.0',
    title.replace(/[^ -~]/g, ' ').slice(0, 255),
    'ASCII',
    'DATASET UNSTRUCTURED_GRID',
    `POINTS ${points.length} double`,
    points.join('\n'),
    `CELLS ${triangles.length} ${4 * triangles.length}`,
    triangles.map((corners) => `3 ${corners}`).join('\n'),
    `CELL_TYPES ${triangles.length}`,
    triangles.map(() => triangleType).join('\n'),
    `POINT_DATA ${points.length}`,
    ...fields.map(
      ({ name, values }) => `SCALARS ${legacyName(name)} double 1\nLOOKUP_TABLE default\n${values.join('\n')}`,
    ),
  ];
}

function xmlLines({ points, triangles, fields }: Grid): string[] {
  const array = (type: string, name: string, rows: { join(separator: string): string }, components = 1): string =>
    `<DataArray type="${type}" Name="${escapeMarkup(name)}" NumberOfComponents="${components}" format="ascii">\n${rows.join('\n')}\n</DataArray>`;
  const offsets = triangles.map((_, i) => 3 * (i + 1));
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian"><UnstructuredGrid>',
    `<Piece NumberOfPoints="${points.length}" NumberOfCells="${triangles.length}">`,
    `<PointData Scalars="${escapeMarkup(fields[0].name)}">`,
    ...fields.map(({ name, values }) => array('Float64', name, values)),
    '</PointData><Points>',
    array('Float64', 'Points', points, 3),
    '</Points><Cells>',
    array('Int32', 'connectivity', triangles),
    array('Int32', 'offsets', offsets),
    array(
      'UInt8',
      'types',
      triangles.map(() => triangleType),
    ),
    '</Cells></Piece></UnstructuredGrid></VTKFile>',
  ];
}

/** A result as an ASCII VTK grid of small triangles in the plane z = 0, with every field as point data. */
export function writeVtk(result: object, options: VtkOptions = {}): string {
  const { format } = parse(object({ format: v.optional(v.picklist(['legacy', 'xml'])) }), options, 'options');
  const view = viewOf(result);
  const { points, triangles, values } = weldedSurface(view);
  const grid: Grid = {
    points: Array.from({ length: points.length / 2 }, (_, i) => `${points[2 * i]} ${points[2 * i + 1]} 0`),
    triangles: Array.from({ length: triangles.length / 3 }, (_, i) => triangles.subarray(3 * i, 3 * i + 3).join(' ')),
    fields: view.fields.map(({ name }) => ({ name, values: values(name) })),
  };
  return `${(format === 'xml' ? xmlLines(grid) : legacyLines(grid, view.title)).join('\n')}\n`;
}
