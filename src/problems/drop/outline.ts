// A drop's meridian from its direction. As θ runs from 0 at the rear to π, the normal makes the angle
// α = θ + Σ aₖ sin kτ with the axis, where τ is θ or crowds toward the rear. The length grows as L/(1 + β (dα/dθ)²). So
// θ is nearly the arclength, but dwells on a sharp rim, and a dimple may overhang. A shape's numbers are log L and
// a₂, a₃, …; a₁ closes the curve.

import { evenly } from '../../core/arrays';
import type { Point } from '../../core/schema';
import { sine } from '../body-flow/exterior';

/** β. */
const dwelling = 0.015;

/** Σ cₖ cos kθ and Σ cₖ sin kθ. */
function sumWaves(coefficients: ArrayLike<number>, cos: number, sin: number): Point {
  let [last, before] = [0, 0];
  for (let k = coefficients.length - 1; k > 0; k--) {
    const next = coefficients[k] + 2 * cos * last - before;
    before = last;
    last = next;
  }
  return [coefficients[0] + cos * last - before, sin * last];
}

/** τ and dτ/dθ, where tan(τ/2) = crowding · tan(θ/2). The inverse has the inverse crowding. */
export function crowded(angle: number, crowding: number): [angle: number, rate: number] {
  const [cos, sin] = [Math.cos(angle / 2), crowding * Math.sin(angle / 2)];
  return [2 * Math.atan2(sin, cos), crowding / (cos * cos + sin * sin)];
}

/** The origin is halfway between the two ends. Zeros give the unit circle. */
export function outlineOf(shape: Float64Array, crowding: number): (angle: number) => Point {
  const count = 3 * shape.length + Math.ceil(16 * crowding);
  const modes = new Float64Array(shape.length + 2);
  modes.set(shape.subarray(1), 2);
  const slopes = modes.map((mode, k) => k * mode);
  const [cosines, sines, paces, turns, rates, alongX, alongY] = [0, 1, 2, 3, 4, 5, 6].map(
    () => new Float64Array(count),
  );
  for (let j = 0; j < count; j++) {
    const angle = (Math.PI * (j + 0.5)) / count;
    cosines[j] = Math.cos(angle);
    sines[j] = Math.sin(angle);
    const [plain, pace] = crowded(angle, 1 / crowding);
    paces[j] = pace;
    turns[j] = plain + sumWaves(modes, cosines[j], sines[j])[1];
    rates[j] = 1 + sumWaves(slopes, cosines[j], sines[j])[0] / pace;
  }
  const size = (1 + dwelling) * Math.exp(shape[0]);
  for (let [first, step, tries] = [0, 1, 0]; Math.abs(step) > 1e-14 && tries < 30; first += step, tries++) {
    let [gap, slope] = [0, 0];
    for (let j = 0; j < count; j++) {
      const turn = turns[j] + first * sines[j];
      const rate = rates[j] + (first * cosines[j]) / paces[j];
      const share = 1 / (1 + dwelling * rate * rate);
      alongX[j] = -size * paces[j] * share * Math.sin(turn);
      alongY[j] = size * paces[j] * share * Math.cos(turn);
      gap += alongY[j];
      slope += alongX[j] * sines[j] - (2 * dwelling * share * rate * cosines[j] * alongY[j]) / paces[j];
    }
    step = Math.max(-0.3, Math.min(0.3, -gap / slope));
  }
  // The midpoint rule gives the series of the two derivatives, which are integrated term by term.
  const [ofX, ofY] = [new Float64Array(count), new Float64Array(count)];
  for (let j = 0; j < count; j++) {
    for (let k = 1, cos = cosines[j], sin = sines[j]; k < count; k++) {
      ofX[k] -= alongX[j] * sin;
      ofY[k] += alongY[j] * cos;
      const next = cos * cosines[j] - sin * sines[j];
      sin = sin * cosines[j] + cos * sines[j];
      cos = next;
    }
  }
  for (let k = 1; k < count; k++) {
    ofX[k] *= 2 / count / k;
    ofY[k] *= 2 / count / k;
    if (k % 2 === 0) ofX[0] -= ofX[k];
  }
  return (plain) => {
    const [angle] = crowded(plain, crowding);
    return [sumWaves(ofX, Math.cos(angle), 0)[0], sumWaves(ofY, Math.cos(angle), sine(angle))[1]];
  };
}

/** The largest of values at equal steps, from the parabola through it and its neighbors. */
function peakOf(values: number[]): number {
  const best = values.indexOf(Math.max(...values));
  const [before, here, after] = [values[best - 1], values[best], values[best + 1]];
  return here + ((after - before) ** 2 / (8 * (2 * here - before - after)) || 0);
}

/** The angles at which results sample a meridian, from front to rear. */
export const outlineAngles = (): number[] => evenly(Math.PI, 0, 256);

/** How far those samples reach from the axis, upstream and downstream. */
export function extentsOf(points: Point[]): { height: number; ahead: number; behind: number; aspectRatio: number } {
  const [height, ahead, behind] = [
    points.map(([, y]) => y),
    ...[-1, 1].map((sign) => points.map(([x]) => sign * x)),
  ].map(peakOf);
  return { height, ahead, behind, aspectRatio: (2 * height) / (ahead + behind) };
}
