// Bilinear space-time elements for f = u²/2, which obeys f_x + v₀f_ψ = (U²/2)′ + ν√(2f) f_ψψ, on a mesh whose edge
// follows the layer. Integrals are taken at the elements' corners, and √(2f) at the old station.
import type { Monitor } from '../../core/options';
import { withWorkspace } from '../../wasm/workspace';
import type { Layer, LayerModel } from './model';
import { type MeshPlan, marchOnMesh, Tridiagonal } from './von-mises';

export function marchByElements(model: LayerModel, plan: MeshPlan, monitor: Monitor): Layer {
  const { stations, outers, edges, fractions } = plan;
  const meshAt = (n: number): Float64Array => fractions.map((fraction) => fraction * edges[n]);
  return withWorkspace((workspace) => {
    const system = new Tridiagonal(workspace, fractions.length);
    const advance = (n: number, u: Float64Array): Float64Array | undefined => {
      const step = stations[n] - stations[n - 1];
      const [oldBlowing, blowing] = [Math.max(1, n - 1), n].map((k) => step * model.wall(stations[k]));
      const [oldEdge, edge, c] = [edges[n - 1], edges[n], (model.viscosity * step) / 4];
      const rise = (outers[n] ** 2 - outers[n - 1] ** 2) / 2;
      const f = u.map((speed) => (speed * speed) / 2);
      const next = system.solve(outers[n] ** 2 / 2, (below, own, above, right) => {
        for (let i = 1; i < u.length - 1; i++) {
          // Of the cells below and above the node: their share of the mesh, the slope of f, and the sum of u.
          const low = fractions[i] - fractions[i - 1];
          const high = fractions[i + 1] - fractions[i];
          const lowSlope = (f[i] - f[i - 1]) / (low * oldEdge);
          const highSlope = (f[i + 1] - f[i]) / (high * oldEdge);
          const lowSum = u[i] + u[i - 1];
          const highSum = u[i] + u[i + 1];
          const lowMove = fractions[i - 1] * (edge - oldEdge);
          const highMove = fractions[i + 1] * (edge - oldEdge);
          const down = c * (lowSum / (low * edge) + lowSlope / u[i]);
          const up = c * (highSum / (high * edge) - highSlope / u[i]);
          below[i] = (lowMove - blowing) / 4 - down;
          above[i] = (blowing - highMove) / 4 - up;
          own[i] = ((low + high) * edge) / 2 + down + up;
          right[i] =
            ((low + high) * (2 * f[i] * oldEdge + rise * (edge + oldEdge))) / 4 +
            (f[i + 1] * (highMove - oldBlowing) - f[i - 1] * (lowMove - oldBlowing)) / 4 -
            c * (lowSum * lowSlope - highSum * highSlope) -
            (c * oldEdge * (low * lowSlope * lowSlope + high * highSlope * highSlope)) / u[i];
        }
      });
      return next?.map((value) => Math.sqrt(2 * value));
    };
    return marchOnMesh(plan, meshAt, advance, monitor);
  });
}
