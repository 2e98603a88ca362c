// The expansion about one singular point as a basis of its own. It meets zero conditions on the two sides there.

import { largest } from '../../core/arrays';
import { times } from '../../geometry/plane/vector';
import { factorSvd } from '../../linalg/dense/svd';
import { withWorkspace } from '../../wasm/workspace';
import { Basis, type Parts, sumOf } from './basis';
import { type Complex, polar, product, shift } from './complex';
import { addMode, type Cut } from './corner-terms';
import { type Model, misfitOf, rowsAt, systemOf } from './fit';
import type { Corner } from './region';
import { addPolynomials, midpoints, paperUnit } from './sources';
import { type Mode, modesOf, wedgeModes } from './wedge';

/** Re(coefficient · r^exponent · F(θ)). Complex numbers are pairs of their real and imaginary parts. */
export interface SingularTerm {
  exponent: [number, number];
  coefficient: [number, number];
  /** With p the exponent, F's factors of cos pθ, sin pθ, cos(p − 2)θ and sin(p − 2)θ. */
  shape: [number, number][];
}

export interface Expansion {
  /** The leading terms, by ascending exponent. θ runs anticlockwise across the domain, from the side that starts there. */
  terms: SingularTerm[];
  /** Where a wall turns into a slip surface: the two families of Christodoulou and others, with θ from the wall. */
  alpha?: number[];
  beta?: number[];
  /** Where a clamped edge turns into a line of symmetry: the two families of Li and others, with θ from that line. */
  d?: number[];
  c?: number[];
}

type FamilyName = 'alpha' | 'beta' | 'd' | 'c';
type NamedMode = Mode & { family?: FamilyName };

/** λ and the factors of F for j = 1, 2, … */
const families: Record<FamilyName, (j: number) => number[]> = {
  alpha: (j) => [j - 0.5, 1, 0, -1, 0],
  beta: (j) => [j + 1, 0, j, 0, -(j + 2)],
  d: (j) => [j - 0.5, -(j - 1.5) / (j + 0.5), 0, 1, 0],
  c: (j) => [j, -1, 0, 1, 0],
};

function publishedModes({ angle, sides }: Corner, count: number): NamedMode[] | undefined {
  const clamped = sides.findIndex(({ holdsValue, holdsSlope }) => holdsValue && holdsSlope);
  const other = sides[1 - clamped];
  if (Math.abs(angle - Math.PI) > 1e-9 || clamped < 0 || other.holdsValue === other.holdsSlope) return undefined;
  const names: FamilyName[] = other.holdsValue ? ['alpha', 'beta'] : ['d', 'c'];
  const isMirrored = other.holdsValue ? clamped === 1 : clamped === 0;
  const modes = names.flatMap((family) =>
    Array.from({ length: count }, (_, j) => {
      const [lambda, ...factors] = families[family](j + 1);
      // cos m(π − θ) and sin m(π − θ), for m = λ ± 1.
      const [cos, sin] = polar(1, (lambda + 1) * Math.PI).map(Math.round);
      const mirror = (a: number, b: number): number[] => (isMirrored ? [a * cos + b * sin, a * sin - b * cos] : [a, b]);
      const shape = [...mirror(factors[0], factors[1]), ...mirror(factors[2], factors[3])];
      return { family, lambda: [lambda, 0] as Complex, shape: shape.map((factor): Complex => [factor, 0]) };
    }),
  );
  return modes.sort((a, b) => a.lambda[0] - b.lambda[0]);
}

const widthOf = ({ lambda }: Mode): number => (lambda[1] === 0 ? 1 : 2);

/** The first 2 · count functions, or one more to complete a complex pair. */
function leadingModes(corner: Corner, count: number): NamedMode[] {
  const rigid = [-1, 0].flatMap((lambda) => modesOf(corner, [lambda, 0]));
  const modes = publishedModes(corner, count) ?? [
    ...rigid,
    ...wedgeModes(corner, ((count + 2) * Math.PI) / corner.angle + 2),
  ];
  let columns = 0;
  return modes.filter((mode) => {
    columns += widthOf(mode);
    return columns - widthOf(mode) < 2 * count;
  });
}

/** Later coefficients are lost to rounding, though their sum is not. */
const mostTerms = 20;

export interface Series {
  basis: Basis;
  /** In units in which the frame's extent is `extent`. */
  expansion(coefficients: Float64Array, extent: number): Expansion;
}

/** `cut` must be infinite, and made for `paperUnit`. */
export function seriesAt(cut: Cut, count: number): Series {
  const modes = leadingModes(cut.corner, count);
  const basis = new Basis();
  const columns = modes.map((mode) => {
    addMode(basis, cut, mode);
    return basis.size - widthOf(mode);
  });
  const expansion = (x: Float64Array, extent: number): Expansion => {
    const found: Expansion = { terms: [] };
    modes.slice(0, mostTerms).forEach((mode, k) => {
      const { lambda, shape, family } = mode;
      const exponent = shift(lambda, 1);
      const [growth, phase] = times(exponent, -Math.log(paperUnit * extent));
      const local: Complex = [x[columns[k]], widthOf(mode) === 2 ? -x[columns[k] + 1] : 0];
      const coefficient = product(local, polar(Math.exp(growth), phase));
      found.terms.push({ exponent, coefficient, shape });
      if (family) found[family] = [...(found[family] ?? []), coefficient[0]];
    });
    return found;
  };
  return { basis, expansion };
}

/**
 * The series needs zero data on the corner's sides. This finds the least polynomial that, with the model's particular
 * solution, takes those data on, and returns their sum and its degree. It returns nothing if no polynomial does.
 */
export function absorbData(model: Model, corner: Corner): { particular?: Parts; degree: number } | undefined {
  const rows = rowsAt(
    model,
    corner.edges.flatMap((side) => midpoints(side, 30)),
    (_node, _point, order) => paperUnit ** order,
  );
  const size = largest(rows.rhs);
  if (size === 0) return { particular: model.particular, degree: 0 };
  for (const degree of [0, 1, 2, 3, 4, 6, 8, 12, 16]) {
    const basis = new Basis();
    addPolynomials(basis, degree, corner.at, degree);
    const coefficients = withWorkspace((workspace) => {
      const { kernels } = workspace;
      const { rows: height, values } = systemOf(workspace, basis, rows);
      const b = values + 8 * height * basis.size;
      const svd = factorSvd(workspace, { rows: height, columns: basis.size, values });
      const x = workspace.zeros(basis.size);
      svd.values.forEach((value, j) => {
        const share =
          value > 1e-11 * Math.max(1, svd.values[0]) ? kernels.dot(height, svd.u + 8 * height * j, b) / value : 0;
        kernels.axpy(basis.size, share, svd.v + 8 * basis.size * j, x);
      });
      return workspace.getFloats(x, basis.size);
    });
    const polynomial = basis.combine(coefficients);
    if (largest(misfitOf(rows, polynomial)) <= 1e-9 * size)
      return { particular: sumOf(polynomial, model.particular), degree };
  }
  return undefined;
}
