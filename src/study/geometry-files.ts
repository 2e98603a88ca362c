// Replaces each { type: 'file' } of a problem by the mesh, the shape or the points that the file holds.
import * as v from 'valibot';
import { InputError, Nabla4Error } from '../core/errors';
import { checkLimit } from '../core/limits';
import { integerFrom, isRecord, object, type Point, parse, positive } from '../core/schema';
import { formatList, formatNumber } from '../core/text';
import { type ElementBlock, elementCount, elementKinds } from '../geometry/mesh';
import type { Patches } from '../geometry/patches/patches';
import type { ControlPoint, Domain, Outline, Shape } from '../geometry/shape';
import { readAirfoil } from '../io/airfoil';
import { decodeText, type FileData, narrowBytes } from '../io/decode';
import { dxfOptionEntries, readDxf } from '../io/dxf/read';
import { readGismo } from '../io/gismo';
import { readGmsh } from '../io/gmsh/read';
import { readPoints } from '../io/points';
import { deepestNesting } from './json';

/** Gives the contents of a file that a problem names. */
export type ReadFile = (path: string) => FileData;

export const referenceSchema = object({
  type: v.literal('file'),
  path: v.string(),
  scale: v.optional(positive, 1),
  ...dxfOptionEntries,
  index: v.optional(integerFrom(0)),
  airfoil: v.optional(v.picklist(['section', 'thickness'])),
});
type Reference = v.InferOutput<typeof referenceSchema>;

function scaleOutline(outline: Outline, scale: number): Outline {
  const scaled = ([x, y]: Point | ControlPoint): Point => [scale * x, scale * y];
  switch (outline.type) {
    case 'rectangle':
      return {
        ...outline,
        width: scale * outline.width,
        height: scale * outline.height,
        origin: scaled(outline.origin ?? [0, 0]),
      };
    case 'circle':
      return { ...outline, radius: scale * outline.radius, center: scaled(outline.center ?? [0, 0]) };
    case 'ellipse':
      return { ...outline, radii: scaled(outline.radii), center: scaled(outline.center ?? [0, 0]) };
    case 'polygon': {
      const control = (point: ControlPoint): ControlPoint =>
        point.length === 3 ? [...scaled(point), point[2]] : scaled(point);
      const controls = outline.controls?.map((edge) => edge.map(control));
      return { ...outline, points: outline.points.map(scaled), controls };
    }
  }
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function loadDrawing(data: FileData, { scale, layers, tolerance, index }: Reference): [Shape, string] {
  const { shapes, units } = readDxf(data, { layers, tolerance });
  if (index === undefined ? shapes.length > 1 : index >= shapes.length) {
    throw new InputError(
      `The drawing has ${counted(shapes.length, 'separate outline')}. Choose "layers", or an "index" from 0, the largest.`,
    );
  }
  const { holes, ...outline } = shapes[index ?? 0];
  const shape: Shape = scaleOutline(outline, scale);
  if (holes) shape.holes = holes.map((hole) => scaleOutline(hole, scale));
  return [
    shape,
    `a drawing ${units === 'unitless' ? 'without units' : `in ${units}`}, with ${counted(holes?.length ?? 0, 'hole')}`,
  ];
}

function loadMesh(data: FileData, reference: Reference): [Domain, string] {
  const misplaced = (['layers', 'tolerance', 'index'] as const).find((key) => reference[key] !== undefined);
  if (misplaced) throw new InputError(`"${misplaced}" is for drawings, and this file is a Gmsh mesh.`);
  const mesh = readGmsh(data);
  const coordinates = Float64Array.from(mesh.coordinates).map((value) => reference.scale * value);
  const isCell = ({ kind }: ElementBlock): boolean => elementKinds[kind].dimension === mesh.dimension;
  const cells = mesh.blocks.filter(isCell).reduce((sum, block) => sum + elementCount(block), 0);
  const groups = formatList(Object.keys(mesh.groups), 8);
  return [{ ...mesh, coordinates }, `a mesh of ${counted(cells, 'cell')}${groups && `, with the groups ${groups}`}`];
}

function loadPatches(data: FileData, { scale }: Reference): [Patches, string] {
  const patches = readGismo(data).patches.map((patch) => ({
    ...patch,
    points: patch.points.map((point) => point.map((x) => scale * x)),
  }));
  return [{ type: 'patches', patches }, `${patches.length} spline ${patches.length === 1 ? 'patch' : 'patches'}`];
}

/** A body or a nozzle's wall is { type: 'points' }, and any other curve is the bare list. */
function loadPoints(data: FileData, { scale, airfoil }: Reference, field: string): [object, string] {
  const read = airfoil ? readAirfoil(data, { thicknessOnly: airfoil === 'thickness' }).points : readPoints(data);
  const points = read.map(([x, y]): Point => [scale * x, scale * y]);
  return [/^(body|rearBody|wall)$/.test(field) ? { type: 'points', points } : points, counted(points.length, 'point')];
}

/** The format is told from the contents, since file names often mislead. */
function loadGeometry(data: FileData, reference: Reference, field: string): [object, string] {
  const bytes = narrowBytes(data);
  if (!/(^|\.)(shape|domain|region|holes\[\d+\])$/.test(field)) return loadPoints(bytes, reference, field);
  const start = decodeText(bytes.subarray(0, 4096));
  if (/^\s*\$(MeshFormat|Comments|NOD)\b/im.test(start)) return loadMesh(bytes, reference);
  if (/^\s*</.test(start)) return loadPatches(bytes, reference);
  if (/^(\s*(0|999)\s*\n|AutoCAD Binary DXF|AC10\d\d)/.test(start)) return loadDrawing(bytes, reference);
  const unknown = 'The file is not a Gmsh mesh, a DXF drawing or a G+Smo file.';
  if (/\b(Point|SetFactory)\s*\(/.test(start))
    throw new InputError(`${unknown} It looks like a .geo script: mesh it with "gmsh -2".`);
  try {
    const [points, description] = loadPoints(bytes, reference, field);
    return [{ type: 'polygon', points }, `a polygon of ${description}`];
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${unknown} Read as a polygon's points: ${error.message}`)
      : error;
  }
}

/** A copy of the problem with its files read, and a line about each of them. */
export function resolveFiles(problem: object, readFile?: ReadFile): { problem: object; sources: string[] } {
  const sources: string[] = [];

  function load(value: object, field: string): object {
    const reference = parse(referenceSchema, value, field);
    const { path, scale } = reference;
    if (!readFile) throw new InputError(`${field} names the file "${path}", so runProblem needs the option readFile.`);
    try {
      const [domain, description] = loadGeometry(readFile(path), reference, field);
      sources.push(`${path}: ${description}${scale === 1 ? '' : `, scaled by ${formatNumber(scale)}`}`);
      return domain;
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      const typed = error instanceof Nabla4Error ? error : new InputError(error.message, { cause: error });
      typed.message = `${field}.path "${path}": ${typed.message}`;
      throw typed;
    }
  }

  function resolve(value: unknown, field: string, depth: number): unknown {
    checkLimit(depth, deepestNesting, 'levels of nesting in the problem file');
    if (Array.isArray(value)) return value.map((item, i) => resolve(item, `${field}[${i}]`, depth + 1));
    if (!isRecord(value) || value.type === 'mesh' || ArrayBuffer.isView(value)) return value;
    if (value.type === 'file') return load(value, field);
    const entries = Object.entries(value);
    return Object.fromEntries(
      entries.map(([key, item]) => [key, resolve(item, field ? `${field}.${key}` : key, depth + 1)]),
    );
  }

  return { problem: resolve(problem, '', 0) as object, sources };
}
