// Finds the cell that holds a point, and evaluates fields there.
import type { Point } from '../../core/schema';
import { indexBoxes } from '../../geometry/plane/box-index';
import { type Box, boxAround, cross, distance, minus, times } from '../../geometry/plane/vector';
import { pointOf, type Quad } from './quad-mesh';
import type { LineRule } from './space';

export interface Site {
  cell: number;
  xi: number;
  eta: number;
}

/** The value of an array by cells. */
export function valueAt(rule: LineRule, values: Float64Array, { cell, xi, eta }: Site): number {
  const { n } = rule;
  const [across, up] = [rule.basis(xi), rule.basis(eta)];
  let sum = 0;
  for (let j = 0, q = cell * n * n; j < n; j++) for (let i = 0; i < n; i++) sum += across[i] * up[j] * values[q++];
  return sum;
}

const lattice = [0, 0.25, 0.5, 0.75, 1].flatMap((eta, _, all) => all.map((xi): Point => [xi, eta]));
const clamp = (t: number): number => Math.max(0, Math.min(1, t));

/** Newton's method from the nearest sample, kept within the cell. Returns how far from the point it ends. */
function invert(quad: Quad<unknown>, samples: Point[], point: Point): { xi: number; eta: number; gap: number } {
  const gaps = samples.map((sample) => distance(sample, point));
  let [xi, eta] = lattice[gaps.indexOf(Math.min(...gaps))];
  // A cell's side may have collapsed to a point, where the map has no inverse.
  xi ||= 0.01;
  let here = pointOf(quad, xi, eta);
  for (let iteration = 0, moved = 1; iteration < 30 && moved > 1e-11; iteration++) {
    const [h, k] = [xi < 0.5 ? 1e-6 : -1e-6, eta < 0.5 ? 1e-6 : -1e-6];
    const byXi = times(minus(pointOf(quad, xi + h, eta), here), 1 / h);
    const byEta = times(minus(pointOf(quad, xi || 1e-9, eta + k), xi ? here : pointOf(quad, 1e-9, eta)), 1 / k);
    const [miss, jacobian] = [minus(point, here), cross(byXi, byEta)];
    const next = [clamp(xi + (cross(miss, byEta) / jacobian || 0)), clamp(eta + (cross(byXi, miss) / jacobian || 0))];
    moved = Math.abs(next[0] - xi) + Math.abs(next[1] - eta);
    [xi, eta] = next;
    here = pointOf(quad, xi, eta);
  }
  return { xi, eta, gap: distance(here, point) };
}

/** A point within `slack` of a cell counts as on its side. */
export function locator(quads: readonly Quad<unknown>[], slack: number): (point: Point) => Site | undefined {
  const samples = quads.map((quad) => lattice.map(([xi, eta]) => pointOf(quad, xi, eta)));
  const find = indexBoxes(
    samples.map((points): Box => {
      const [minX, minY, maxX, maxY] = boxAround(points, slack);
      const [wide, high] = [0.1 * (maxX - minX), 0.1 * (maxY - minY)];
      return [minX - wide, minY - high, maxX + wide, maxY + high];
    }),
  );
  let recent = 0;
  return (point) => {
    let [best, least]: [Site | undefined, number] = [undefined, slack];
    const candidates = find([...point, ...point]).sort((a, b) => Number(b === recent) - Number(a === recent));
    for (const cell of candidates) {
      const { xi, eta, gap } = invert(quads[cell], samples[cell], point);
      const miss = gap - 1e-12 * (Math.abs(point[0]) + Math.abs(point[1]));
      // On a side, the lowest cell wins, so that the answer does not depend on earlier calls.
      if (miss < least - 1e-13 || (miss < least + 1e-13 && cell < (best?.cell ?? 0))) {
        [best, least] = [{ cell, xi, eta }, Math.max(0, miss)];
      }
      if (miss <= 1e-12 && Math.min(xi, eta, 1 - xi, 1 - eta) > 1e-9) break;
    }
    recent = best?.cell ?? recent;
    return best;
  };
}
