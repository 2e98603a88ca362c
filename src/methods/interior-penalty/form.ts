// The interior-penalty form. With a normal n on each face, jumps [·] and means {·}:
//   B(u, v) = Σ ∫ M(u) : ∇∇v + Σ ∫ (F(u) · J(v) + λ F(v) · J(u) + σ J(u) · J(v)),
// where the jumps J are [v], [∂ₙv] and, in the Hessian version, [∇ₜv]; the fluxes F are {∂ₙΔu} and −{Mn}; and
// M = (1 − ν)∇∇u + νΔu I. The Laplacian version is ν = 1.
import type { Jets } from '../../numerics/polynomials/jets';
import { axes, tangentsOf, type Vector } from '../../numerics/polynomials/vector';
import { secondAxes } from '../galerkin/modal-field';

export interface Form {
  /** 1 for the Laplacian version. */
  nu: number;
  /** λ for the value and for the slopes. */
  signs: readonly [number, number];
  /** Leaves out the third derivatives. */
  isReduced?: boolean;
  /** Takes Δu in the fluxes from its projection on the cell's polynomials. */
  isLifted?: boolean;
  /** The factors of 1/h³ and 1/h in σ, for a degree. */
  penalties(degree: number): readonly [number, number];
  /** Which h: each cell's width with the mean of the two penalties, the smaller width, or a simplex face's diameter. */
  length: 'mean' | 'least' | 'diameter';
}

export const isSymmetric = ({ signs }: Form): boolean => signs[0] === 1 && signs[1] === 1;

/** Operators whose squares add up to M(u) : ∇∇u. */
export function energyOperators(jets: Jets, nu: number): number[][] {
  const { dimension } = jets;
  const trace = jets.laplacian([], Math.sqrt(nu + (1 - nu) / dimension));
  if (nu === 1) return [trace];
  const deviator = secondAxes(dimension).map(([a, b]) => {
    const scale = Math.sqrt((a === b ? 1 : 2) * (1 - nu));
    return jets.derivative([axes[a], axes[b]], scale, jets.laplacian([], a === b ? -scale / dimension : 0));
  });
  return [trace, ...deviator];
}

/** One jump and the flux that works on it. With lifting, `liftedFlux` acts on the projection of Δu. */
export interface Pair {
  jump: number[];
  flux: number[];
  liftedFlux?: number[];
}

/** The pairs for the value, the normal slope, and any tangential slopes. */
export function pairsAt(jets: Jets, { nu, isReduced, isLifted }: Form, normal: Vector): Pair[] {
  const [value, slope] = [jets.derivative([]), jets.derivative([normal])];
  if (isLifted) {
    const none = jets.derivative([], 0);
    return [
      { jump: value, flux: none, liftedFlux: slope },
      { jump: slope, flux: none, liftedFlux: jets.derivative([], -1) },
    ];
  }
  const tangents = nu === 1 ? [] : tangentsOf(normal, jets.dimension);
  return [
    { jump: value, flux: jets.laplacian([normal], isReduced ? 0 : 1) },
    { jump: slope, flux: jets.derivative([normal, normal], nu - 1, jets.laplacian([], -nu)) },
    ...tangents.map((tangent) => ({
      jump: jets.derivative([tangent]),
      flux: jets.derivative([normal, tangent], nu - 1),
    })),
  ];
}

/** σ for the value and for the slopes, from the degree and the width of each cell. */
export function penaltiesAt(form: Form, degrees: number[], widths: number[], diameter?: number): [number, number] {
  if (form.length !== 'mean') {
    const [h, [value, slope]] = [diameter ?? Math.min(...widths), form.penalties(Math.max(...degrees))];
    return [value / h ** 3, slope / h];
  }
  const sums: [number, number] = [0, 0];
  widths.forEach((h, i) => {
    const [value, slope] = form.penalties(degrees[i]);
    sums[0] += value / h ** 3 / widths.length;
    sums[1] += slope / h / widths.length;
  });
  return sums;
}
