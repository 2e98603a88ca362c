// The one description of a plane domain that the mesher reads, whether it came from a shape or from a mesh.
import type { Point } from '../../core/schema';
import type { Curve } from './curve';
import type { Frame } from './frame';

export interface DomainEdge {
  curve: Curve;
  /** The boundary loop that it belongs to. A named line inside a mesh has none. */
  loop?: number;
  /** Every name that selects it, the most specific first. */
  names: string[];
  /** The name under which to report it if the user chose none. */
  label: string;
  /** The named regions whose border it is part of. */
  borders: string[];
  /** How far the edge that the user gave lies from the curve fitted to it. */
  slack: number;
  /** It is a piece of a second-order mesh's boundary, which meets its neighbours only nearly smoothly. */
  isApproximate?: boolean;
}

/** In the frame's coordinates. A point is in the domain if an odd number of boundary loops surround it. */
export interface PlaneDomain {
  frame: Frame;
  edges: DomainEdge[];
  /** What messages call each loop, and the loop that must directly surround it, if any. */
  loops: { title: string; parent?: number }[];
  edgeNames: string[];
  regionNames: string[];
  /** The corners of a mesh's own cells. A shape has none. */
  vertices(): Point[];
  warnings: string[];
}

/** The names that every plane domain gives to a boundary loop: its own, which is 'outer' or 'hole<i>', and wider ones. */
export function loopNames(own: string, userNames: ReadonlySet<string>): string[] {
  const names = own === 'outer' ? [own] : [own, 'holes'];
  // A name of the user's means only what the user gave it to.
  return [...names.filter((name) => !userNames.has(name)), 'default'];
}

/** The distinct names of the edges, then the wide names that are accepted even where they select nothing. */
export function listEdgeNames(names: string[]): string[] {
  const wide = ['outer', 'holes', 'default'];
  return [...new Set([...wide, ...names.filter((name) => !/edge\d+$/.test(name)), ...names])];
}

export const fittedWarning = (edges: number): string =>
  `${edges} short boundary edges were solved as the smooth curves that they appear to stand for. ` +
  'Set fitCurves: false to take them literally.';

export const literalWarning = (edges: number): string =>
  `${edges} short straight edges appear to stand for a curve, and were taken literally. A simply supported ` +
  'polygon does not tend to the curved plate as its edges shrink. Set fitCurves: true if a curve is meant.';
