// The value of the largest magnitude, between the nodes.
import { indexOfPeak } from '../rectangle/grid-field';
import { type Lattice, windowAt } from './lattice';

/** Climbs the interpolant on the `width` nodes each way round the best node, by Newton steps along each axis in turn. */
export function findLatticePeak(
  lattice: Lattice,
  values: Float64Array,
  width: number,
): { value: number; at: number[] } {
  const node = indexOfPeak(values);
  const start = lattice.indicesOf(node);
  const { axes } = lattice;
  const read = (places: number[], axis = 0, order = 0): number =>
    lattice.interpolate(
      values,
      axes.map((each, k) => windowAt(each, places[k], width)),
      axes.map((_, k) => (k === axis ? order : 0)),
    );
  // An interpolant overshoots on a plateau and beside a cliff, so there the node is the better answer.
  const isSmooth = lattice.strides.every((gap, k) => {
    const drop = (steps: number): number =>
      start[k] + steps < 0 || start[k] + steps >= axes[k].count
        ? Number.NaN
        : Math.abs(values[node] - values[node + steps * gap]);
    const isCliff = (side: number): boolean =>
      [1, 2, 3].some(
        (i) => start[k] + i * side === (side > 0 ? axes[k].cells : 0) && drop(i * side) > 10 * drop(-i * side),
      );
    return ![-1, 1].some((side) => drop(2 * side) < 1e-12 * Math.abs(values[node]) || isCliff(side));
  });
  let [places, value] = [start, values[node]];
  for (let turn = 0; width > 2 && isSmooth && turn < 8 * axes.length; turn++) {
    const axis = turn % axes.length;
    const { spacing, cells, isPeriodic } = axes[axis];
    const place = places[axis] - read(places, axis, 1) / read(places, axis, 2) / spacing;
    if (!(Math.abs(place - start[axis]) < 1) || (!isPeriodic && (place < 0 || place > cells))) continue;
    const trial = places.with(axis, place);
    if (Math.abs(read(trial)) > Math.abs(value)) [places, value] = [trial, read(trial)];
  }
  return { value, at: lattice.pointAt(places.map((place, k) => (place < 0 ? place + axes[k].cells : place))) };
}
