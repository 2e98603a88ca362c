// Where a solution's error lies, judged by the energy in the top degree of its moments.
import { layerRatio } from '../../geometry/cells/refine';
import { basisSize } from '../../numerics/triangle-basis';
import type { CellField } from '../cell-field';
import type { Corner, Ray } from './corners';
import { edgeLayerWidth, type Restraint, valueAlong, valueAt } from './model';
import type { Space } from './space';

/** Per cell, over the field's whole energy, and summed over the fields. */
interface Energies {
  whole: Float64Array;
  top: Float64Array;
  /** The deflection that the top degree stands for, over the field's peak; the largest over the fields. */
  wobble: Float64Array;
  /** The longest side. */
  sizes: Float64Array;
}

function measureEnergies(
  { mesh, geometry, model, degree }: Space,
  fields: readonly CellField[],
  closed: ReadonlySet<Corner>,
): Energies {
  const count = mesh.cells.length;
  const [whole, top, wobble, sizes, areas, rigidities, shears] = Array.from(
    { length: 7 },
    () => new Float64Array(count),
  );
  const closedVertices = new Set([...closed].map(({ vertex }) => vertex));
  // Within a closed corner's ring the cells are still too soft, whatever their degree.
  const sharpness = mesh.cells.map(({ vertices }) => (closedVertices.has(vertices[0]) ? 2 : degree ** 2));
  mesh.cells.forEach((cell, i) => {
    const map = geometry.mapper(cell)(1 / 3, 1 / 3);
    areas[i] = Math.abs(map[2] * map[5] - map[3] * map[4]);
    sizes[i] = Math.sqrt(Math.max(map[2] ** 2 + map[4] ** 2, map[3] ** 2 + map[5] ** 2));
    rigidities[i] = valueAt(model.rigidityFactor(cell.triangle), map[0], map[1]);
    shears[i] = model.shear ? valueAt(model.shear.factor(cell.triangle), map[0], map[1]) : 0;
  });
  const [d11, d22, d12, d66] = model.rigidity;
  const det = d11 * d22 - d12 * d12;
  const [shearX, shearY] = model.shear?.stiffness ?? [1, 1];
  const [size, firstTop] = [basisSize(degree), basisSize(degree - 2)];
  const [own, ownTop, ownWobble] = [0, 1, 2].map(() => new Float64Array(count));
  for (const { coefficients, components } of fields) {
    let total = 0;
    let peak = 0;
    for (let i = 0, start = 0; i < count; i++, start += components * size) {
      let lower = 0;
      let bending = 0;
      let shear = 0;
      for (let k = 0, j = start + size; k < size; k++, j++) {
        const xx = coefficients[j];
        const yy = coefficients[j + size];
        const xy = coefficients[j + 2 * size];
        bending += ((d22 * xx * xx + d11 * yy * yy - 2 * d12 * xx * yy) / det + (xy * xy) / d66) / rigidities[i];
        if (components > 4)
          shear += shears[i] * (shearX * coefficients[j + 3 * size] ** 2 + shearY * coefficients[j + 4 * size] ** 2);
        if (k === firstTop - 1) {
          lower = bending + shear;
          bending = shear = 0;
        }
      }
      own[i] = areas[i] * (lower + bending + shear);
      ownTop[i] = areas[i] * (bending + shear);
      ownWobble[i] = (sizes[i] / sharpness[i]) * Math.sqrt((areas[i] * bending) / rigidities[i]);
      if (components > 4) ownWobble[i] += Math.sqrt((areas[i] * shear) / (shears[i] * shearX)) / degree;
      total += own[i];
      // The first Dubiner polynomial is √2, so this is the cell's mean.
      peak = Math.max(peak, Math.SQRT2 * Math.abs(coefficients[start]));
    }
    if (peak === 0) continue;
    // The energy of a rigid motion is only rounding.
    total += 1e-6 * peak * peak;
    for (let i = 0; i < count; i++) {
      whole[i] += own[i] / total;
      top[i] = Math.max(top[i], ownTop[i] / total);
      wobble[i] = Math.max(wobble[i], ownWobble[i] / peak);
    }
  }
  return { whole, top, wobble, sizes };
}

/** The error that a corner's innermost cells leave, and the factor by which each further layer cuts it. */
export interface Tail {
  error: number;
  decay: number;
}

export interface CornerError {
  tipSize: number;
  /** It spreads over the whole plate, as the energy that the tip misses. */
  spread: Tail;
  /** It stays within the tip. */
  local: Tail;
}

export interface Indicators {
  corners: CornerError[];
  /** Per cell, away from the tips: the energy of its top degree, over the whole. */
  cells: Float64Array;
}

const bendsEdge = ({ value, slope, moment }: Restraint): boolean =>
  typeof value !== 'number' || slope !== 0 || moment !== 0;

export function findIndicators(
  space: Space,
  fields: readonly CellField[],
  corners: readonly Corner[],
  closed: ReadonlySet<Corner>,
): Indicators {
  const { whole, top, wobble, sizes } = measureEnergies(space, fields, closed);
  const { cells, vertexCount } = space.mesh;
  const sums = corners.map(() => ({ tip: 0, touching: 0, top: 0, wobble: 0, size: 0 }));
  const [cornerAt, ringOf] = [0, 1].map(() => new Int32Array(vertexCount).fill(-1));
  corners.forEach(({ vertex }, k) => {
    cornerAt[vertex] = k;
  });
  cells.forEach(({ vertices }, i) => {
    const k = Math.max(cornerAt[vertices[0]], cornerAt[vertices[1]], cornerAt[vertices[2]]);
    if (k < 0) return;
    for (const vertex of vertices) ringOf[vertex] = k;
    sums[k].tip += whole[i];
    sums[k].top += top[i];
    sums[k].wobble = Math.max(sums[k].wobble, wobble[i]);
    sums[k].size = Math.max(sums[k].size, sizes[i]);
    top[i] = 0;
  });
  cells.forEach(({ vertices }, i) => {
    const k = Math.max(ringOf[vertices[0]], ringOf[vertices[1]], ringOf[vertices[2]]);
    if (k >= 0) sums[k].touching += whole[i];
  });
  const thickness = Math.sqrt(10) * edgeLayerWidth(space.model);
  const errors = corners.map((corner, k): CornerError => {
    const sum = sums[k];
    // For a deflection that goes as r^λ, each layer holds ratio^(2λ−2) of the energy of the one outside it.
    const measured = corner.rays.length > 0 ? sum.tip / sum.touching : 0;
    const decay = Math.min(0.95, Math.max(layerRatio ** 2, measured || 0));
    const spread = { error: corner.hasSlopeJump ? 0 : (space.degree * sum.top) / -Math.log(decay), decay };
    const local = { error: sum.wobble, decay: layerRatio * Math.sqrt(decay) };
    if (closed.has(corner)) {
      // The closure is exact but for the edges' curvature and springs, and a thick plate's shear, within the tip.
      const at = space.mesh.layout.points[corner.vertex];
      const spring = ({ restraint, segment }: Ray): number => valueAlong(restraint?.rotationalSpring ?? 0, segment, at);
      const curvature = Math.max(...corner.rays.map((ray) => Math.abs(ray.curvature) + Math.abs(spring(ray))));
      spread.error *= Math.min(1, curvature * sum.size + (thickness > 0 ? (sum.size / thickness) ** 2 : 0));
      // It follows the edges' data to first order in the tip's size, if they are straight.
      if (corner.rays.some(({ restraint }) => restraint && bendsEdge(restraint)))
        spread.error += (sum.size / 10) * (curvature + 10 * sum.size);
      spread.decay *= layerRatio;
    }
    return { tipSize: sum.size, spread, local };
  });
  return { corners: errors, cells: top };
}

/** The fewest items, the largest first, that hold the given share of the sum. */
export function markLargest(values: ArrayLike<number>, share: number): number[] {
  const order = Array.from(values, (_, i) => i).sort((a, b) => values[b] - values[a]);
  let wanted = share * order.reduce((sum, i) => sum + values[i], 0);
  return order.filter((i) => {
    const isNeeded = wanted > 0;
    wanted -= values[i];
    return isNeeded;
  });
}
