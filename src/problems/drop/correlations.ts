// Classical formulas for the drag of drops and bubbles, to set beside a computed one.
import type { DropParameters } from './balance';

/** Drag coefficients. Each is given whether or not the numbers lie in its range. */
export interface Correlations {
  /** Creeping flow round a sphere. */
  hadamardRybczynski: number;
  /** Its first correction for inertia, for We ≪ Re ≪ 1. */
  taylorAcrivos: number;
  /** The aspect ratio in the same theory. */
  taylorAcrivosAspectRatio: number;
  /** A fit for spheres from Re = 2 to 500. */
  rivkindRyskin: number;
  /** For a spherical bubble at high Re; absent if the viscosity ratio is above 0.1. */
  moore?: number;
  /** The leading term of Harper and Moore's theory of spherical drops at high Re. */
  harperMooreLeading: number;
  /** All its terms. Their constants depend on the product of the two ratios, and are known here only for 2.275. */
  harperMoore?: number;
}

export const mooreDrag = (reynolds: number): number => (48 / reynolds) * (1 - 2.211 / Math.sqrt(reynolds));

export function rivkindRyskin(reynolds: number, ratio: number): number {
  const share = 1 / (1 + ratio);
  return (1 - share) * (24 / reynolds + 4 / Math.cbrt(reynolds)) + (share * 14.9) / reynolds ** 0.78;
}

export function correlationsOf({ reynolds, weber, viscosityRatio: ratio, densityRatio }: DropParameters): Correlations {
  const factor = (2 + 3 * ratio) / (1 + ratio);
  const cubic = ((81 / 80) * ratio + 57 / 20) * ratio ** 2 + (103 / 40) * ratio + 3 / 4;
  const flattening = (weber * (cubic - ((densityRatio - 1) * (ratio + 1)) / 12)) / (8 * (ratio + 1) ** 3);
  const leading = 1 + 1.5 * ratio;
  const inverse = (densityRatio * ratio) ** -0.5;
  const circulation = (2 / ratio + 3) / (2 * inverse + 3);
  const layer = circulation * (1 + inverse) * ratio;
  const further =
    0.120775 * Math.log(reynolds) * circulation * layer * ratio + layer * (7.099424 * layer - 8.745213 * leading);
  return {
    hadamardRybczynski: (8 * factor) / reynolds,
    taylorAcrivos: (8 * factor) / reynolds + factor ** 2 / 2,
    taylorAcrivosAspectRatio: 1 + 1.5 * flattening,
    rivkindRyskin: rivkindRyskin(reynolds, ratio),
    ...(ratio <= 0.1 && { moore: mooreDrag(reynolds) }),
    harperMooreLeading: (48 / reynolds) * leading,
    ...(Math.abs(densityRatio * ratio - 2.275) < 0.005 && {
      harperMoore: (48 / reynolds) * (leading + further / Math.sqrt(reynolds)),
    }),
  };
}
