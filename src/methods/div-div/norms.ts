// The errors that Hu, Ma and Zhang tabulate.

import { addUp, range } from '../../core/arrays';
import { Frames, positionsAt } from '../../geometry/mapped/frames';
import { traceOf } from '../../geometry/mapped/trace';
import { jetsOf } from '../../numerics/polynomials/jets';
import { diameter } from '../../numerics/polynomials/vector';
import { type ExactJet, forEachWith, type ModalField, partials, secondAxes } from '../galerkin/modal-field';
import type { Model } from '../galerkin/model';
import { project } from '../galerkin/projection';
import { divDivForm, type Form } from './functionals';
import type { MixedSolution } from './solve';

/** A form of a field with several components, at the frames' sites. */
function evaluateForm(field: ModalField, frames: Frames, cell: number, form: Form): number[] {
  const values = field.evaluate(frames, cell, form.flat(), form.length);
  const { length } = form;
  return range(frames.count).map((q) =>
    form.reduce((sum, _, c) => sum + values[(c * frames.count + q) * length + c], 0),
  );
}

/** The square of |exact − field|₂,ₕ less its cell part: the jumps of the value over h³, and of the gradient over h. */
function jumpSquares(field: ModalField, exact?: ExactJet): number {
  const { cells, faces, dimension } = field.mesh;
  const [operators, jet] = [partials(jetsOf(dimension, 1), 1).flat(), new Float64Array(10)];
  let sum = 0;
  forEachWith(faces, (face, tables, scratch) => {
    const trace = traceOf(tables, scratch, cells, face, field.bases[0].degree + 3, 1);
    const h = diameter(positionsAt(cells[face.cell], face.facet.corners));
    const [a, b] = trace.cells.map((cell, side) => field.evaluate(trace.frames[side], cell, operators, dimension + 1));
    trace.weights.forEach((weight, q) => {
      if (!b) exact?.(trace.frames[0].position(q), 1e-4 * h, jet);
      for (let k = 0, i = q * (dimension + 1); k <= dimension; k++, i++)
        sum += (weight * (a[i] - (b ? b[i] : jet[k])) ** 2) / (k === 0 ? h ** 3 : h);
    });
  });
  return sum;
}

export function mixedErrors(
  { field, moments, deflection }: MixedSolution,
  { load, nu }: Model,
  exact: ExactJet,
  value: Model['load'],
): Record<string, number> {
  const { mesh, bases } = deflection;
  const { dimension, cells } = mesh;
  const second = secondAxes(dimension);
  const gap = project(mesh, bases, value, 8);
  for (const [i, coefficient] of deflection.coefficients.entries()) gap.coefficients[i] -= coefficient;
  const sums = {
    moments: 0,
    divDiv: 0,
    raw: 0,
    projected: 0,
    projectedMesh: jumpSquares(gap),
    mesh: jumpSquares(field, exact),
  };
  const [jets, jet] = [jetsOf(dimension, 2), new Float64Array(1 + dimension + second.length)];
  const [operators, one, divDiv] = [partials(jets, 2).flat(), jets.derivative([]), divDivForm(jets)];
  forEachWith(range(cells.length), (cell, tables, scratch) => {
    const rule = cells[cell].reference.rule(field.bases[0].degree + 5 - dimension);
    const frames = new Frames(tables, scratch, cells[cell], rule, 2);
    const [fine, projected] = [field, gap].map((each) => each.evaluate(frames, cell, operators, jet.length));
    const [raw, sigma] = [deflection, moments].map((each) => each.evaluate(frames, cell, one, 1));
    evaluateForm(moments, frames, cell, divDiv).forEach((force, q) => {
      const [weight, position] = [rule.weights[q] * Math.abs(frames.determinant(q)), frames.position(q)];
      exact(position, 2e-3 * weight ** (1 / dimension), jet);
      const hessian = jet.subarray(1 + dimension);
      const trace = addUp(hessian.subarray(0, dimension));
      sums.divDiv += weight * (force + load(position)) ** 2;
      sums.raw += weight * (raw[q] - jet[0]) ** 2;
      sums.projected += weight * projected[jet.length * q] ** 2;
      hessian.forEach((entry, c) => {
        const [scale, at] = [c < dimension ? 1 : Math.SQRT2, jet.length * q + 1 + dimension + c];
        sums.moments +=
          weight * (sigma[c * frames.count + q] + scale * (1 - nu) * entry + (c < dimension ? nu * trace : 0)) ** 2;
        sums.mesh += weight * (scale * (fine[at] - entry)) ** 2;
        sums.projectedMesh += weight * (scale * projected[at]) ** 2;
      });
    });
  });
  return Object.fromEntries(Object.entries(sums).map(([name, sum]) => [name, Math.sqrt(sum)]));
}
