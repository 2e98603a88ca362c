// Entities as curves in the drawing's xy plane, with block inserts expanded. Group codes follow the DXF reference.
import { checkLimit } from '../../core/limits';
import type { Point } from '../../core/schema';
import type { Circle, Ellipse } from '../../geometry/shape';
import { quote } from '../decode';
import {
  compose,
  type Edge,
  ellipseEdges,
  type Frame,
  identity,
  mapEdge,
  straight,
  turned,
  wholeEllipse,
} from './curves';
import { type DxfDocument, type DxfRecord, drawingLimits, numberOf } from './records';
import { splineEdges } from './splines';

/** An entity in its own coordinates: a chain of edges, or a whole ellipse. */
type Curve = Edge[] | Frame;

/** An entity where it is drawn. */
export interface Piece {
  edges: Edge[];
  /** Set for a whole circle or ellipse. */
  outline?: Circle | Ellipse;
  layer: string;
  record: DxfRecord;
}

const pointOf = (record: DxfRecord, code: number): Point => [record.number(code), record.number(code + 10)];

/** 1 if the entity's normal is +z, and −1 if it is −z, as it is after mirroring. */
function facing(record: DxfRecord): number {
  const [x, y, z] = [record.number(210, 0), record.number(220, 0), record.number(230, 1)];
  if (Math.hypot(x, y) > 1e-6 * Math.abs(z)) record.fail('is not parallel to the xy plane.');
  return z < 0 ? -1 : 1;
}

/** The object coordinate system. For the normal −z, the arbitrary axis algorithm reverses x. */
const objectFrame = (record: DxfRecord): Frame => ({ ...identity, u: [facing(record), 0] });

function chain(vertices: { at: Point; bulge: number }[], isClosed: boolean, frame: Frame): Edge[] {
  checkLimit(vertices.length - 1, drawingLimits.edges, 'edges in a polyline');
  return vertices
    .slice(0, isClosed ? undefined : -1)
    .flatMap(({ at, bulge }, i) => mapEdge(frame, straight(at, vertices[(i + 1) % vertices.length].at, bulge)));
}

function lightPolyline(record: DxfRecord): Edge[] {
  const vertices: { at: Point; bulge: number }[] = [];
  for (const pair of record.pairs) {
    const last = vertices.at(-1);
    if (pair.code === 10) vertices.push({ at: [numberOf(pair), NaN], bulge: 0 });
    else if (pair.code === 20 && last) last.at[1] = numberOf(pair);
    else if (pair.code === 42 && last) last.bulge = numberOf(pair);
  }
  if (vertices.some(({ at }) => Number.isNaN(at[1]))) record.fail('has a vertex without a y coordinate.');
  const declared = record.number(90, 0);
  if (declared > vertices.length) record.fail(`declares ${declared} vertices, but has ${vertices.length}.`);
  return chain(vertices, record.hasFlag(1), objectFrame(record));
}

function polyline(record: DxfRecord): Edge[] {
  const [closed, spatial, surfaceMesh, splineFrame] = [1, 8, 16 | 64, 16];
  if (record.hasFlag(surfaceMesh)) return [];
  const vertices = record.children
    .filter((vertex) => !vertex.hasFlag(splineFrame))
    .map((vertex) => ({ at: pointOf(vertex, 10), bulge: vertex.number(42, 0) }));
  return chain(vertices, record.hasFlag(closed), record.hasFlag(spatial) ? identity : objectFrame(record));
}

function circle(record: DxfRecord): Frame {
  const radius = record.number(40);
  if (radius < 0) record.fail(`has the negative radius ${radius}.`);
  return compose(objectFrame(record), turned(pointOf(record, 10), 0, radius));
}

/** The part of an ellipse that runs forwards between two parameters. Files round 2π, to as few as four decimals. */
function arcOf(frame: Frame, startDeg: number, endDeg: number): Curve {
  const sweep = (((endDeg - startDeg) % 360) + 360) % 360;
  const isWhole = Math.abs(Math.abs(endDeg - startDeg) - 360) < 1e-3;
  return isWhole ? frame : ellipseEdges(frame, startDeg, sweep);
}

function ellipse(record: DxfRecord): Curve {
  const u = pointOf(record, 11);
  const ratio = facing(record) * record.number(40);
  const frame: Frame = { origin: pointOf(record, 10), u, v: [-ratio * u[1], ratio * u[0]] };
  const [start, end] = [record.number(41, 0), record.number(42, 2 * Math.PI)];
  return start === end ? frame : arcOf(frame, (start * 180) / Math.PI, (end * 180) / Math.PI);
}

/** Text, dimensions, hatches and every other entity bound nothing, and are left out. */
const curveReaders: Record<string, ((record: DxfRecord) => Curve) | undefined> = {
  LINE: (record) => [straight(pointOf(record, 10), pointOf(record, 11))],
  LWPOLYLINE: lightPolyline,
  POLYLINE: polyline,
  CIRCLE: circle,
  ARC: (record) => arcOf(circle(record), record.number(50), record.number(51)),
  ELLIPSE: ellipse,
  SPLINE: splineEdges,
};

/** Where an insert puts its block: once, or once for each cell of its array. */
function* placements(insert: DxfRecord, block: DxfRecord): Generator<Frame> {
  const [scaleX, scaleY] = [insert.number(41, 1), insert.number(42, 1)];
  const origin: Point = [-scaleX * block.number(10, 0), -scaleY * block.number(20, 0)];
  const at: Point = [insert.number(10, 0), insert.number(20, 0)];
  const placed = compose(objectFrame(insert), turned(at, insert.number(50, 0)));
  const [columns, rows] = [Math.max(1, insert.number(70, 1)), Math.max(1, insert.number(71, 1))];
  const [columnStep, rowStep] = [insert.number(44, 0), insert.number(45, 0)];
  checkLimit(columns * rows, drawingLimits.entities, `copies of the block on line ${insert.line}`);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const shifted: Point = [origin[0] + column * columnStep, origin[1] + row * rowStep];
      yield compose(placed, { origin: shifted, u: [scaleX, 0], v: [0, scaleY] });
    }
  }
}

function place(curve: Curve, frame: Frame): Pick<Piece, 'edges' | 'outline'> {
  if (!Array.isArray(curve)) return wholeEllipse(compose(frame, curve));
  return { edges: curve.flatMap((edge) => mapEdge(frame, edge)) };
}

/**
 * The curves of model space on the chosen layers, which are given in lower case; by default, on the visible ones.
 * `layers` lists every layer that has curves, chosen or not.
 */
export function collectPieces(document: DxfDocument, chosen?: Set<string>): { pieces: Piece[]; layers: string[] } {
  const pieces: Piece[] = [];
  // Layer names ignore letter case, so the first spelling stands for all.
  const spellings = new Map<string, string>();
  const curves = new Map<DxfRecord, Curve>();
  const isHidden = (layer: string): boolean => layer === 'defpoints' || document.hiddenLayers.has(layer);
  let [visits, edges] = [0, 0];
  const countVisit = (): void => checkLimit(++visits, drawingLimits.entities, 'entities in the drawing and its blocks');

  function visit(records: Iterable<DxfRecord>, frame: Frame, outerLayer: string, path: DxfRecord[]): void {
    countVisit();
    for (const record of records) {
      countVisit();
      const read = curveReaders[record.type];
      if (!read && record.type !== 'INSERT') continue;
      const isOnPaperOrInvisible = record.number(67, 0) === 1 || record.number(60, 0) === 1;
      if (isOnPaperOrInvisible) continue;
      // Inside a block, layer 0 means the layer of the insert.
      const own = record.text(8) || '0';
      const layer = own === '0' ? outerLayer : own;
      const key = layer.toLowerCase();
      if (!read) {
        if (chosen || !isHidden(key)) visitInsert(record, frame, layer, path);
        continue;
      }
      const spelling = spellings.get(key) ?? layer;
      spellings.set(key, spelling);
      if (chosen ? !chosen.has(key) : isHidden(key)) continue;
      const curve = curves.get(record) ?? read(record);
      // Only a block's records are met again.
      if (path.length > 0) curves.set(record, curve);
      else record.pairs.length = record.children.length = 0;
      const piece = { ...place(curve, frame), layer: spelling, record };
      if (piece.outline?.type === 'ellipse' && piece.outline.radii[1] === 0) record.fail('is flattened to a line.');
      edges += piece.edges.length;
      checkLimit(edges, drawingLimits.edges, 'edges in the drawing', 'Choose the layers that hold the outline.');
      if (piece.edges.length > 0) pieces.push(piece);
    }
  }

  function visitInsert(insert: DxfRecord, frame: Frame, layer: string, path: DxfRecord[]): void {
    const name = insert.text(2) ?? '';
    const block = document.blocks.get(name.toLowerCase()) ?? insert.fail(`names the missing block ${quote(name)}.`);
    if (path.includes(block)) insert.fail(`puts the block ${quote(name)} inside itself.`);
    checkLimit(path.length + 1, drawingLimits.blockDepth, 'levels of nested blocks');
    const deeper = [...path, block];
    for (const placed of placements(insert, block)) visit(block.children, compose(frame, placed), layer, deeper);
  }

  visit(document.entities, identity, '0', []);
  return { pieces, layers: [...spellings.values()] };
}
