import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { object, parse, positive } from '../../core/schema';
import { formatList, suggestName } from '../../core/text';
import type { Shape } from '../../geometry/shape';
import { boundsOf } from '../box';
import { type FileData, quote } from '../decode';
import { pointOn } from './curves';
import { collectPieces, type Piece } from './entities';
import { joinLoops } from './loops';
import { nestLoops } from './nesting';
import { readDocument } from './records';

export interface DxfOptions {
  /** The layers to read, in any letter case. Default: all that are neither frozen nor switched off. */
  layers?: string[];
  /** Ends closer than this, in drawing units, are joined. Default: 1e-5 of the drawing's diagonal. */
  tolerance?: number;
}

export interface Drawing {
  /** Largest first. Each edge is named after its layer. */
  shapes: Shape[];
  /** The unit that the drawing declares, such as 'mm', 'm' or 'in', or 'unitless'. Coordinates are not converted. */
  units: string;
}

export const dxfOptionEntries = {
  layers: v.optional(v.pipe(v.array(v.string()), v.minLength(1, 'at least one layer'))),
  tolerance: v.optional(positive),
};

/** By the value of $INSUNITS. */
const unitNames = 'unitless in ft mi mm cm m km µin mil yd Å nm µm dm dam hm Gm au ly pc us-ft us-in us-yd us-mi';

/** The largest coordinate whose square, summed over a drawing, is still a finite number. */
const largestCoordinate = 1e100;

function diagonalOf(pieces: Piece[]): number {
  const coordinates = pieces.flatMap(({ edges, record }) => {
    const own = edges.flatMap((edge) => [...edge.from, ...pointOn(edge, 0.5), ...edge.to]);
    return own.every((value) => Math.abs(value) < largestCoordinate)
      ? own
      : record.fail('is too large to compute with.');
  });
  const [left, bottom, right, top] = boundsOf(coordinates);
  return Math.hypot(right - left, top - bottom);
}

/**
 * Reads the closed outlines of an ASCII DXF drawing, projected on the xy plane.
 *
 * Lines, polylines, arcs, circles, ellipses and splines, also inside blocks, become exact edges; everything else is
 * ignored. Loose pieces are joined into loops, which nest by the even-odd rule. An open loop raises InputError with
 * the position of the gap.
 */
export function readDxf(data: FileData, options: DxfOptions = {}): Drawing {
  const { layers: chosen, tolerance } = parse(object(dxfOptionEntries), options, 'options');
  const document = readDocument(data);
  const { pieces, layers } = collectPieces(document, chosen && new Set(chosen.map((name) => name.toLowerCase())));
  const unknown = chosen?.find((name) => !layers.some((layer) => layer.toLowerCase() === name.toLowerCase()));
  if (unknown !== undefined) {
    throw new InputError(`The drawing has no curves on a layer ${quote(unknown)}. ${suggestName(unknown, layers)}`);
  }
  const diagonal = diagonalOf(pieces);
  const loops = pieces.length > 0 && diagonal > 0 ? joinLoops(pieces, tolerance ?? 1e-5 * diagonal) : [];
  if (loops.length === 0) {
    const types = [...document.types];
    throw new InputError(
      `The drawing has no outline on a ${chosen ? 'chosen' : 'visible'} layer. Entities: ${formatList(types) || 'none'}. ` +
        `Layers with curves: ${formatList(layers) || 'none'}. Explode regions and hatches into lines and arcs.`,
    );
  }
  return { shapes: nestLoops(loops), units: unitNames.split(' ')[document.unitCode] ?? 'unitless' };
}
