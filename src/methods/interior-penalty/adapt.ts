// hp-adaptivity. Each pass solves with the cells' degrees and with higher ones. The difference estimates the error and
// tells where it is; the decay of the finer solution's coefficients tells whether to raise a degree or to cut a cell.

import { addUp, range } from '../../core/arrays';
import type { Monitor } from '../../core/options';
import type { MappedMesh } from '../../geometry/mapped/mapped-mesh';
import { Refiner } from '../../geometry/mapped/refine';
import { shellOf } from '../../numerics/polynomials/basis';
import { type Outcome, relativeGap, tryAttempt } from '../galerkin/ladder';
import { ModalField } from '../galerkin/modal-field';
import { jumpEnergy } from './by-products';
import type { Solved } from './solve';

export interface AdaptSettings {
  tolerance: number;
  /** What the tolerance bounds: the error over the peak, or the error in the energy norm over the second derivatives in L². */
  norm: 'value' | 'energy';
  /** The highest degree that is solved with. */
  mostDegree: number;
  mostUnknowns: number;
  monitor: Monitor;
}

/** Cells are marked until they hold this share of the squared difference. */
const markedShare = 0.8;
/** A cell is smooth if its coefficients fall by this factor for each degree. */
const smoothDecay = 0.3;
const mostPasses = 80;

/** For each cell, the integral of the squares of the second derivatives. */
function cellEnergies(field: ModalField): number[] {
  const { cells, dimension } = field.mesh;
  const rules = cells.map(({ reference }, cell) => reference.rule(field.bases[cell].degree + 1));
  const { weights, jets } = field.sampleCells(range(cells.length), (cell) => rules[cell]);
  const size = jets.length / weights.length;
  let q = 0;
  return rules.map((rule) => {
    let sum = 0;
    for (const end = q + rule.weights.length; q < end; q++) {
      for (let k = 1 + dimension; k < size; k++)
        sum += (k > 2 * dimension ? 2 : 1) * weights[q] * jets[size * q + k] ** 2;
    }
    return sum;
  });
}

function difference(coarse: ModalField, fine: ModalField): ModalField {
  const field = new ModalField(fine.mesh, fine.bases);
  field.coefficients.set(fine.coefficients);
  fine.bases.forEach((_, cell) => {
    for (const [i, coefficient] of coarse.of(cell).entries()) field.coefficients[field.starts[cell] + i] -= coefficient;
  });
  return field;
}

/** Compares the last two degrees with the two before, since symmetry can empty every other one. */
function isSmooth(field: ModalField, cell: number): boolean {
  const { family, degree, exponents } = field.bases[cell];
  const sums = [0, 0];
  field.of(cell).forEach((coefficient, i) => {
    const pair = (degree - shellOf(family, exponents[i])) >> 1;
    if (pair < 2) sums[pair] += coefficient ** 2;
  });
  return sums[0] < smoothDecay ** 4 * sums[1];
}

export function adapt(
  first: MappedMesh,
  firstDegrees: number[],
  solve: (mesh: MappedMesh, degrees: number[]) => Solved,
  settings: AdaptSettings,
): Outcome<Solved> {
  const { tolerance, norm, mostDegree, mostUnknowns, monitor } = settings;
  const refiner = new Refiner(first);
  let [mesh, degrees] = [first, firstDegrees];
  let outcome: Outcome<Solved> = { best: solve(mesh, degrees) };
  for (let pass = 0, leastPass = 0; pass < mostPasses; pass++) {
    const pair = tryAttempt(monitor, () =>
      outcome.best.unknowns > mostUnknowns
        ? undefined
        : [
            pass === 0 ? outcome.best : solve(mesh, degrees),
            solve(
              mesh,
              degrees.map((degree) => degree + 2),
            ),
          ],
    );
    if (typeof pair === 'string') return { ...outcome, obstacle: pair };
    const [coarse, fine] = pair.map(({ field }) => field);
    const indicators = cellEnergies(difference(coarse, fine));
    const total = addUp(indicators);
    // At a corner the finer solution keeps up to three fifths of the error, which is 1.5 times the difference.
    const energyError = (): number =>
      Math.sqrt((1.5 ** 2 * total + jumpEnergy(pair[1])) / addUp(cellEnergies(fine))) || 0;
    const errorEstimate = norm === 'value' ? 1.5 * relativeGap(coarse, fine) : energyError();
    monitor.report({ stage: 'refining', unknowns: pair[1].unknowns, errorEstimate });
    if (!(errorEstimate >= (outcome.errorEstimate as number)))
      [outcome, leastPass] = [{ best: pair[1], errorEstimate }, pass];
    if (errorEstimate <= tolerance) return outcome;
    if (pass > leastPass + 4) return { ...outcome, obstacle: 'rounding' };
    const marked = new Set<number>();
    let sum = 0;
    for (const cell of range(indicators.length).sort((a, b) => indicators[b] - indicators[a])) {
      if (
        sum > markedShare * total &&
        indicators[cell] < 0.9 * Math.min(...[...marked].slice(-1).map((last) => indicators[last]))
      )
        break;
      marked.add(cell);
      sum += indicators[cell];
    }
    const isCut = (cell: number): boolean =>
      marked.has(cell) && (degrees[cell] + 2 >= mostDegree || !isSmooth(fine, cell));
    const raised = degrees.map((degree, cell) => (marked.has(cell) && !isCut(cell) ? degree + 1 : degree));
    const next = tryAttempt(monitor, () => refiner.refine(mesh, isCut));
    if (typeof next === 'string') return { ...outcome, obstacle: next };
    [mesh, degrees] = [next.mesh, next.parents.map((parent) => raised[parent])];
  }
  return { ...outcome, obstacle: 'size' };
}
