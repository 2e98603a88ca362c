// Half a duct, as quadratic elements along x times polynomials up and across. Lengths are in units of the upstream depth,
// and the upstream speed is 1. The unknowns are φ − x and the surface's rise, by node, by mode up, and by mode across.
import type { Point3 } from '../../core/schema';
import { intervalOf } from '../../numerics/differences';
import type { Modes } from './modes';

export interface Section {
  /** z of the strut's side or the middle plane, and of the wall. */
  inner: number;
  outer: number;
  bed: number;
}

export interface Duct {
  sectionAt(x: number): Section;
  /** Absent under a lid. */
  gravity?: number;
}

export interface Space {
  /** The ends of the elements. */
  stops: number[];
  /** At each node: an element's ends and its middle. */
  sections: Section[];
  up: Modes;
  across: Modes;
  /** A pressure of this length times the surface's slope, in heights of water, absorbs waves. */
  damping(x: number): number;
  gravity?: number;
}

/** The numbers of a node and a mode across: φ's modes up, and then the rise. */
export const blockOf = ({ up }: Space): number => up.count + 1;
export const sizeOf = (space: Space): number => blockOf(space) * space.sections.length * space.across.count;

/** A place in an element, with its three nodes' weights in values and in slopes, and the section there. */
export interface Station {
  x: number;
  first: number;
  width: number;
  values: number[];
  slopes: number[];
  section: Section;
  change: Section;
}

export function stationIn({ stops, sections }: Space, element: number, t: number): Station {
  const width = stops[element + 1] - stops[element];
  const values = [(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)];
  const slopes = [4 * t - 3, 4 - 8 * t, 4 * t - 1].map((slope) => slope / width);
  const [section, change] = [values, slopes].map((weights) => {
    const sum = (key: keyof Section): number =>
      weights.reduce((total, weight, k) => total + weight * sections[2 * element + k][key], 0);
    return { inner: sum('inner'), outer: sum('outer'), bed: sum('bed') };
  });
  return { x: stops[element] + t * width, first: 2 * element, width, values, slopes, section, change };
}

/** Past an end it is the end. */
export function stationAt(space: Space, x: number): Station {
  const element = intervalOf(space.stops, x);
  const [from, to] = [space.stops[element], space.stops[element + 1]];
  return stationIn(space, element, Math.max(0, Math.min(1, (x - from) / (to - from))));
}

/** The flow along the vertical line at a station and at a share of the way across. */
export interface Column {
  top: number;
  /** At a share of the way up. */
  velocity(share: number): Point3;
  potential(share: number): number;
}

export function columnAt(space: Space, unknowns: Float64Array, station: Station, share: number): Column {
  const { first, section, change } = station;
  const [block, mode] = [blockOf(space), space.across.at(share)];
  const [plain, byX, byShare] = [0, 0, 0].map(() => new Float64Array(block));
  for (let k = 0; k < space.across.count; k++) {
    for (let node = 0; node < 3; node++) {
      for (let j = 0, p = block * (first + node + space.sections.length * k); j < block; j++, p++) {
        plain[j] += station.values[node] * mode.values[k] * unknowns[p];
        byX[j] += station.slopes[node] * mode.values[k] * unknowns[p];
        byShare[j] += station.values[node] * mode.slopes[k] * unknowns[p];
      }
    }
  }
  const sum = (weights: number[], terms: Float64Array): number =>
    weights.reduce((total, weight, j) => total + weight * terms[j], 0);
  const top = 1 + plain[block - 1];
  return {
    top,
    potential: (s) => station.x + sum(space.up.at(s).values, plain),
    velocity(s) {
      const { values, slopes } = space.up.at(s);
      const v = sum(slopes, plain) / (top - section.bed);
      const w = (sum(values, byShare) - s * byShare[block - 1] * v) / (section.outer - section.inner);
      const [climb, drift] = [
        change.bed * (1 - s) + s * byX[block - 1],
        change.inner * (1 - share) + change.outer * share,
      ];
      return [1 + sum(values, byX) - climb * v - drift * w, v, w];
    },
  };
}
