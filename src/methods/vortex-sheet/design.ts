// The closed profile from x = −1 to 1 whose flow has a given pressure. Its half-width is t(1 − t) times a series, at
// x = −cos πt. The flow past each trial shape is solved as it is, so the ends stagnate even if the pressure does not.
import { cross, norm } from '../../geometry/plane/vector';
import { differentiateChebyshev, evaluateChebyshev } from '../../numerics/chebyshev';
import { type Arc, channelArcs, chebyshevRoots, seriesArc, toSeries } from './arcs';
import type { Stream } from './cavity';
import type { Strengths } from './collocation';
import type { Model, State, Trial } from './shape-solver';

export interface DesignTrial extends Trial {
  /** It is negative where the pressure asks for that. */
  halfWidth(x: number): number;
  /** The flow's pressure less the wanted one. */
  misfit(strengths: Strengths, t: number): number;
}

export const stationOf = (t: number): number => -Math.cos(Math.PI * t);

/** κ₁ + κ₂ of a body of revolution. */
function curvatureOf(arc: Arc): (t: number) => number {
  const [x, y] = (arc.series as number[][])
    .slice(0, 2)
    .map((series) => differentiateChebyshev(differentiateChebyshev(series)));
  return (t) => {
    const tangent = arc.tangent(t);
    const rate = norm(tangent);
    return (
      -cross(tangent, [evaluateChebyshev(x, t), evaluateChebyshev(y, t)]) / rate ** 3 +
      tangent[0] / rate / Math.abs(arc.at(t, 1 - t)[1])
    );
  };
}

/** Series are in units of `thickness`, about the largest half-width. */
export function designModel(
  pressure: (x: number) => number,
  { isAxisymmetric, gravity, tension, wall }: Stream,
  thickness: number,
): Model<DesignTrial> {
  const channel = wall === undefined ? [] : channelArcs(wall, -1, 1, false);
  const wanted = new Map<number, number>();
  const fixed = new Map<number, number[][]>();
  function build({ series: [series] }: State, terms: number): DesignTrial {
    const roots = chebyshevRoots(Math.max(20, terms + 2));
    const heightAt = (t: number): number => thickness * t * (1 - t) * evaluateChebyshev(series, t);
    const [x, density] = fixed.get(terms) ?? [toSeries(roots.map(stationOf)), toSeries(roots.map((t) => t * (1 - t)))];
    fixed.set(terms, [x, density]);
    const arc = seriesArc('wall', [x, toSeries(roots.map(heightAt)), density]);
    const curvature = tension > 0 ? curvatureOf(arc) : () => 0;
    const misfit = ({ factors }: Strengths, t: number): number => {
      const target = wanted.get(t) ?? pressure(stationOf(t));
      wanted.set(t, target);
      const speed = (t * (1 - t) * evaluateChebyshev(factors[0], t)) / norm(arc.tangent(t));
      return 1 - speed ** 2 - gravity * heightAt(t) + tension * curvature(t) - target;
    };
    return {
      sheet: { arcs: [arc, ...channel], isAxisymmetric, joins: [] },
      constraints: (strengths, ts) => ts.map((t) => misfit(strengths, t) * Math.sin(Math.PI * t) ** 2),
      halfWidth: (at) => heightAt(Math.acos(-at) / Math.PI),
      misfit,
    };
  }
  return { unknowns: [], build, density: Math.max(wall === undefined ? 1 : 2, Math.min(4, 0.2 / thickness)) };
}

/** An ellipse whose half-width is the model's thickness. */
export const ellipseState = (): State => ({
  series: [toSeries(chebyshevRoots(10).map((t) => Math.sin(Math.PI * t) / (t * (1 - t))))],
  scalars: {},
});
