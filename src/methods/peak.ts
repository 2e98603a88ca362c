// Where a field is largest in magnitude: a lattice in every cell, then Newton's method in the cells that lead.
import type { Point } from '../core/schema';
import { Sites } from '../geometry/cells/cell-geometry';
import { onSide } from '../geometry/cells/cell-mesh';
import { along, cross, dot, minus } from '../geometry/plane/vector';
import { tabulateDubiner } from '../numerics/triangle-basis';
import { type CellField, latticePoints } from './cell-field';

interface Candidate {
  cell: number;
  at: Point;
  value: number;
}

/** The lattice can miss a cell's own peak by a little, so every cell that comes this near the best is followed up. */
const rivalShare = 0.97;
const differenceStep = 1e-6;

const latticeTables: Float64Array[] = [];

function latticeLeaders(field: CellField, component: number): Candidate[] {
  const lattice = latticePoints(Math.max(2, field.degree));
  latticeTables[field.degree] ??= tabulateDubiner(field.degree, lattice.flat())[0];
  const values = field.evaluateEverywhere(latticeTables[field.degree], component);
  const bests = field.geometry.mesh.cells.map((_, cell) => {
    let best = cell * lattice.length;
    for (let k = best + 1; k < (cell + 1) * lattice.length; k++)
      if (Math.abs(values[k]) > Math.abs(values[best])) best = k;
    return best;
  });
  const highest = bests.reduce((most, best) => Math.max(most, Math.abs(values[best])), 0);
  const leaders = bests.filter((best) => !(Math.abs(values[best]) < rivalShare * highest));
  return leaders.map((best) => ({
    cell: Math.floor(best / lattice.length),
    at: lattice[best % lattice.length],
    value: values[best],
  }));
}

/** The points of the reference triangle where a quadratic is stationary: inside it, and along each side. */
function stationaryPoints(at: Point, gradient: Point, hessian: [Point, Point]): Point[] {
  const bend = (step: Point): Point => [dot(hessian[0], step), dot(hessian[1], step)];
  const onSides = [0, 1, 2].map((side) => {
    const [start, direction] = [onSide(side, 0), minus(onSide(side, 1), onSide(side, 0))];
    const fraction = -dot(along(gradient, bend(minus(start, at))), direction) / dot(bend(direction), direction);
    return onSide(side, Math.min(1, Math.max(0, fraction || 0)));
  });
  const [xi, eta] = along(
    at,
    [cross(gradient, hessian[1]), cross(hessian[0], gradient)],
    -1 / cross(hessian[0], hessian[1]),
  );
  return xi >= 0 && eta >= 0 && xi + eta <= 1 ? [[xi, eta], ...onSides] : onSides;
}

/** Moves each candidate to the best stationary point of its quadratic model, if that is better. */
function improve(field: CellField, component: number, candidates: Candidate[]): void {
  const around = new Sites();
  for (const { cell, at } of candidates) {
    around.add(cell, at[0], at[1]);
    around.add(cell, at[0] + differenceStep, at[1]);
    around.add(cell, at[0], at[1] + differenceStep);
  }
  const slopes = field.evaluate(around, component, 1);
  const trials = new Sites();
  const owners = candidates.flatMap((candidate, i) => {
    const gradient: Point = [slopes[9 * i + 1], slopes[9 * i + 2]];
    const row = (k: number): Point => [
      (slopes[9 * i + k] - gradient[0]) / differenceStep,
      (slopes[9 * i + k + 1] - gradient[1]) / differenceStep,
    ];
    return stationaryPoints(candidate.at, gradient, [row(4), row(7)]).map((at) => {
      trials.add(candidate.cell, at[0], at[1]);
      return { candidate, at };
    });
  });
  const values = field.evaluate(trials, component, 1);
  owners.forEach(({ candidate, at }, i) => {
    if (Math.abs(values[3 * i]) <= Math.abs(candidate.value)) return;
    candidate.at = at;
    candidate.value = values[3 * i];
  });
}

/** The signed value, and its place in the frame's coordinates. */
export function findPeak(field: CellField, component: number): { value: number; at: Point } {
  let candidates = latticeLeaders(field, component);
  // Each step squares the distance to the peak, so fewer and fewer rivals remain.
  for (const kept of [16, 4, 1, 1]) {
    improve(field, component, candidates);
    candidates = candidates.sort((a, b) => Math.abs(b.value) - Math.abs(a.value)).slice(0, kept);
  }
  const [{ cell, at, value }] = candidates;
  const [x, y] = field.geometry.mapper(field.geometry.mesh.cells[cell])(...at);
  return { value, at: [x, y] };
}
