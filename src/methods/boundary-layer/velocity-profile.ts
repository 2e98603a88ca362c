// The velocity across a layer, by the height y or by the flux ψ = ∫u dy below it.
import { differenceWeights, intervalOf } from '../../numerics/differences';
import { gaussLegendre } from '../../numerics/quadrature/gauss';

/** Past the layer's edge each continues as the outer stream. */
export interface VelocityProfile {
  /** About the displacement thickness. */
  thickness: number;
  outer: number;
  atY(y: number): number;
  psiAt(y: number): number;
  atPsi(psi: number): number;
}

/** By Newton's method, kept within a bracket. */
export function heightOf({ atY, psiAt, thickness, outer }: Omit<VelocityProfile, 'atPsi'>, psi: number): number {
  if (psi <= 0) return 0;
  let [low, high, y] = [0, Infinity, psi / outer + Math.min(thickness, 2 * Math.sqrt((psi * thickness) / outer))];
  for (let turn = 0; turn < 100; turn++) {
    const excess = psiAt(y) - psi;
    if (excess > 0) high = y;
    else low = y;
    const step = excess / atY(y);
    if (Math.abs(step) < 1e-9 * y) return y - step;
    y = y - step > low && y - step < high ? y - step : Math.min(2 * y, (low + high) / 2);
  }
  return y;
}

export function withPsi(profile: Omit<VelocityProfile, 'atPsi'>): VelocityProfile {
  return { ...profile, atPsi: (psi) => profile.atY(heightOf(profile, psi)) };
}

/** ∂u/∂y. */
export function shearAt({ atY, thickness }: VelocityProfile, y: number): number {
  const step = 1e-4 * Math.max(thickness, y / 100);
  const nodes = [0, 1, 2].map((k) => Math.max(0, y - step) + k * step);
  return differenceWeights(nodes, y, 1).reduce((sum, weight, k) => sum + weight * atY(nodes[k]), 0);
}

/** The cubic through the four nearest nodes. */
function interpolate(nodes: Float64Array, values: Float64Array, at: number): number {
  const first = Math.max(0, Math.min(nodes.length - 4, intervalOf(nodes, at) - 1));
  return differenceWeights(nodes.subarray(first, first + 4), at, 0).reduce(
    (sum, weight, k) => sum + weight * values[first + k],
    0,
  );
}

/** From nodes that start at the wall and end in the outer stream. Near the wall, u is smooth in √ψ and not in ψ. */
export function tabulatedProfile(y: Float64Array, psi: Float64Array, u: Float64Array): VelocityProfile {
  const [edge, flux, outer] = [y, psi, u].map((values) => values[values.length - 1]);
  const roots = psi.map(Math.sqrt);
  return {
    thickness: edge - flux / outer,
    outer,
    atY: (at) => (at < edge ? interpolate(y, u, at) : outer),
    psiAt: (at) => (at < edge ? interpolate(y, roots, at) ** 2 : flux + outer * (at - edge)),
    atPsi: (at) => (at < flux ? interpolate(roots, u, Math.sqrt(at)) : outer),
  };
}

const tableCells = 600;

/** From u as a function of y or of √ψ, which is in the outer stream at `edge`. */
export function sampledProfile(speed: (at: number) => number, edge: number, variable: 'y' | 'root'): VelocityProfile {
  const rule = gaussLegendre(3, [0, 1]);
  const nodes = new Float64Array(tableCells + 1).map((_, i) => (edge * Math.sinh((4 * i) / tableCells)) / Math.sinh(4));
  const integrand = variable === 'y' ? speed : (root: number): number => (2 * root) / speed(root);
  let sum = 0;
  const integrals = nodes.map((node, i) => {
    const width = i > 0 ? node - nodes[i - 1] : 0;
    for (let q = 0; q < 3 && i > 0; q++) sum += width * rule.weights[q] * integrand(node - width * rule.points[q]);
    return sum;
  });
  const u = nodes.map((node) => (node > 0 ? speed(node) : 0));
  const within = (at: number): number => (at > 0 ? speed(Math.min(at, edge)) : 0);
  if (variable === 'y') return withPsi({ ...tabulatedProfile(nodes, integrals, u), atY: within });
  return {
    ...tabulatedProfile(
      integrals,
      nodes.map((root) => root * root),
      u,
    ),
    atPsi: (psi) => within(Math.sqrt(psi)),
  };
}
