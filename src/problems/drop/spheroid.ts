// Moore's (1965) drag of a shear-free oblate spheroid at high Re. Re and the drag use the frontal width, and `ratio` is
// that over the thickness.

/** The leading term: the dissipation of the potential flow. */
export function spheroidDrag(reynolds: number, ratio: number): number {
  if (ratio < 1.0001) return 48 / reynolds;
  const [root, angle] = [Math.sqrt(ratio ** 2 - 1), Math.acos(1 / ratio)];
  return ((16 / reynolds) * ratio * root ** 3 * (root - (2 - ratio ** 2) * angle)) / (ratio ** 2 * angle - root) ** 2;
}

/**
 * The next term times Re^(3/2), from the layer of solve-slip-layer.ts. There W = −uₑu₁ solves the heat equation in τ and
 * η, with the flux 2κuₑ/r. Over ν^(3/2), the surface, the layer and the wake add to the dissipation
 *
 *   −4 ∮ κW dA + 2π ∫∫ (r²/uₑ) (∂W/∂η)² dη dx + π ∫ W² dη at the rear.
 *
 * Each cosine wave of W in η is marched exactly, and the waves are summed in steps of the logarithm of their number.
 */
export function spheroidCorrection(ratio: number): number {
  const [root, angle] = [Math.sqrt(ratio ** 2 - 1), Math.acos(1 / ratio)];
  const fastest = ratio < 1.0001 ? 1.5 : root ** 3 / (ratio ** 2 * angle - root);
  const [stations, spacing] = [Math.ceil(300 * Math.min(ratio, 10)), 0.4];
  const numbers = new Float64Array(90).map((_, j) => Math.exp(spacing * j - 15));
  const waves = new Float64Array(numbers.length);
  const sumOf = (term: (wave: number, k: number) => number): number =>
    waves.reduce((sum, wave, j) => sum + (2 / Math.PI) * spacing * numbers[j] * term(wave, numbers[j]), 0);
  let total = 0;
  for (let i = 0; i < stations; i++) {
    const r = Math.sin((Math.PI * (i + 0.5)) / stations);
    const stretch = Math.sqrt((r / ratio) ** 2 + 1 - r * r);
    const [length, curvature] = [(Math.PI * stretch) / stations, 1 / ratio / stretch ** 3];
    const speed = (fastest * r) / ratio / stretch;
    const halfStep = (): void =>
      numbers.forEach((k, j) => {
        waves[j] -=
          ((2 * curvature * speed) / r / k ** 2 - waves[j]) * Math.expm1((-((k * r) ** 2) * speed * length) / 2);
      });
    halfStep();
    total += 2 * Math.PI * r * length * sumOf((wave, k) => (r / speed) * (k * wave) ** 2 - 4 * curvature * wave);
    halfStep();
  }
  return (2 ** 2.5 / Math.PI) * (total + Math.PI * sumOf((wave) => wave * wave));
}
