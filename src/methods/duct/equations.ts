// Laplace's equation in weak form on the fitted grid, which leaves no flow through walls or surface, and Bernoulli's
// condition on the surface. The inlet has the upstream flux and level, and the outlet is an equipotential.

import { addUp, plus, range } from '../../core/arrays';
import { bandedMatrix } from '../../linalg/lines/band';
import { type Factorization, lu } from '../../linalg/matrix';
import type { Residual } from '../../numerics/nonlinear/residual';
import { gaussLegendre } from '../../numerics/quadrature/gauss';
import type { Workspace } from '../../wasm/workspace';
import { blockOf, type Space, type Station, sizeOf, stationIn } from './space';

/** Bernoulli's test functions lean upstream by this share of an element, which damps waves that are too short for it. */
const lean = 0.1;

type Weighted = Station & { weight: number };

export function gaussStations(space: Space): Weighted[] {
  const { points, weights } = gaussLegendre(3, [0, 1]);
  return space.stops.slice(1).flatMap((_, element) =>
    Array.from(points, (t, q) => {
      const station = stationIn(space, element, t);
      return { ...station, weight: weights[q] * station.width };
    }),
  );
}

/** The damping of a mode across. */
function dampingOf({ across, damping, gravity = Infinity }: Space, { x, section }: Station, mode: number): number {
  // The mean level of a supercritical stream has no waves, and damping it would let the outlet act upstream.
  if (mode === 0) return gravity < 1 ? 0 : damping(x);
  // The last third of the modes are no true waves: they cling to the sides, and would ring there.
  const excess = Math.max(0, Math.min(1, 4 * (mode / across.count - 0.55)));
  return (
    damping(x) +
    (0.5 * excess ** 2) / Math.sqrt((gravity * Math.sqrt(across.stiffness[mode])) / (section.outer - section.inner))
  );
}

/**
 * A supercritical stream's mean level has no waves, but the grid would give it false ones that grow downstream. So the
 * flux takes that level as Bernoulli's condition has it at each station: its misfit counts with this factor.
 */
const misfitFlux = ({ gravity = Infinity, sections: [inlet] }: Space, { section }: Station): number =>
  gravity < 1 ? -inlet.outer / section.outer / gravity : 0;

/** Whether an unknown is held at zero: φ at the outlet, and the rise at the inlet or under a lid. */
const isHeld = (space: Space, node: number, j: number): boolean =>
  j < space.up.count ? node === space.sections.length - 1 : node === 0 || space.gravity === undefined;

/** Sums go one direction at a time, so that matrix products do the work. The function lasts as long as the workspace. */
export function residualOf(workspace: Workspace, space: Space): Residual {
  const { kernels } = workspace;
  const { up, across, sections, gravity } = space;
  const stations = gaussStations(space);
  const dampings = Array.from(across.stiffness).flatMap((_, mode) =>
    stations.map(
      (station) =>
        station.weight *
        (station.section.outer - station.section.inner) *
        (gravity ?? 0) *
        dampingOf(space, station, mode),
    ),
  );
  const [block, nodes, modes] = [blockOf(space), sections.length, across.count];
  // The surface is one more point up, with no weight.
  const [heights, spans, lines] = [[...up.points, 1], across.points.length, stations.length * across.points.length];
  const [upValues, upSlopes] = (['values', 'slopes'] as const).map((part) =>
    workspace.putFloats(heights.flatMap((s) => [...up.at(s)[part], 0])),
  );
  const [acrossValues, acrossSlopes] = (['values', 'slopes'] as const).map((part) =>
    workspace.putFloats(across.points.flatMap((s) => across.at(s)[part])),
  );
  const tall = block * stations.length;
  const alongX = [0, 0].map(() => workspace.floats(tall * modes));
  const onLines = [0, 0, 0].map(() => workspace.floats(block * lines));
  const atPoints = [0, 0, 0].map(() => workspace.floats(heights.length * lines));
  // The derivatives by the share up, by x and by the share across.
  const stages = [
    [0, acrossValues, upSlopes],
    [1, acrossValues, upValues],
    [0, acrossSlopes, upValues],
  ];
  const total = (weights: number[]): number => addUp(weights);
  const inflow =
    (sections[0].outer - sections[0].inner) * (1 - sections[0].bed) * total(up.weights) * total(across.weights);
  const [surface, top] = [new Float64Array(lines), up.at(1).values];
  const held = range(sizeOf(space)).filter((p) => isHeld(space, Math.floor(p / block) % nodes, p % block));

  /** From nodes to stations, or its transpose. */
  function alongStations(nodal: Float64Array, isBack: boolean): void {
    const [plain, byX] = alongX.map((pointer) => workspace.floatView(pointer, tall * modes));
    for (let k = 0, q = 0; k < modes; k++) {
      for (const { first, values, slopes } of stations) {
        for (let j = 0, p = block * (first + nodes * k); j < block; j++, p++, q++) {
          if (isBack)
            for (let node = 0; node < 3; node++)
              nodal[p + node * block] += values[node] * plain[q] + slopes[node] * byX[q];
          else {
            plain[q] = values[0] * nodal[p] + values[1] * nodal[p + block] + values[2] * nodal[p + 2 * block];
            byX[q] = slopes[0] * nodal[p] + slopes[1] * nodal[p + block] + slopes[2] * nodal[p + 2 * block];
          }
        }
      }
    }
  }

  /** Turns the derivatives at each point into weighted fluxes. False if the surface has met the bed. */
  function toFluxes(): boolean {
    const [rise, riseByX, riseAcross] = onLines.map((pointer) => workspace.floatView(pointer, block * lines));
    const [upward, forward, sideways] = atPoints.map((pointer) => workspace.floatView(pointer, heights.length * lines));
    for (let line = 0, p = 0; line < lines; line++) {
      const [q, share, last] = [
        line % stations.length,
        across.points[Math.floor(line / stations.length)],
        block * (line + 1) - 1,
      ];
      const { section, change } = stations[q];
      const [breadth, depth] = [section.outer - section.inner, 1 + rise[last] - section.bed];
      const drift = change.inner * (1 - share) + change.outer * share;
      const area = stations[q].weight * across.weights[Math.floor(line / stations.length)];
      if (!(depth > 0)) return false;
      for (let i = 0; i < heights.length; i++, p++) {
        const climb = change.bed * (1 - heights[i]) + heights[i] * riseByX[last];
        const tilt = heights[i] * riseAcross[last];
        const v = upward[p] / depth;
        const w = (sideways[p] - tilt * v) / breadth;
        const u = 1 + forward[p] - climb * v - drift * w;
        const crossing = (w - drift * u) / breadth;
        const weight = i < heights.length - 1 ? area * up.weights[i] * breadth : 0;
        forward[p] = weight * depth * u;
        sideways[p] = weight * depth * crossing;
        upward[p] = weight * (v - climb * u - tilt * crossing);
        if (weight === 0)
          surface[line] = area * breadth * ((gravity ?? 0) * rise[last] + (u * u + v * v + w * w - 1) / 2);
      }
    }
    return true;
  }

  return (unknowns) => {
    const out = new Float64Array(unknowns.length);
    alongStations(unknowns, false);
    const [plain, byX] = alongX.map((pointer) => workspace.floatView(pointer, tall * modes));
    const pressures = dampings.map((damping, q) => damping * byX[block * (q + 1) - 1]);
    stages.forEach(([from, byAcross, byUp], k) => {
      kernels.gemm(0, 0, tall, spans, modes, 1, alongX[from], tall, byAcross, modes, 0, onLines[k], tall);
      kernels.gemm(
        1,
        0,
        heights.length,
        lines,
        block,
        1,
        byUp,
        block,
        onLines[k],
        block,
        0,
        atPoints[k],
        heights.length,
      );
    });
    if (!toFluxes()) return out.fill(Number.NaN);
    stages.forEach(([to, byAcross, byUp], k) => {
      kernels.gemm(
        0,
        0,
        block,
        lines,
        heights.length,
        1,
        byUp,
        block,
        atPoints[k],
        heights.length,
        0,
        onLines[k],
        block,
      );
      const tested = workspace.floatView(onLines[k], block * lines);
      for (let line = 0; k < 2 && line < lines; line++)
        tested[block * (line + 1) - 1] = surface[line] * (k === 0 ? 1 : lean * stations[line % stations.length].width);
      kernels.gemm(0, 1, tall, modes, spans, 1, onLines[k], tall, byAcross, modes, Number(k === 2), alongX[to], tall);
    });
    stations.forEach((station, q) => {
      const flux = misfitFlux(space, station) * plain[block * (q + 1) - 1];
      for (let j = 0; flux !== 0 && j < up.count; j++) byX[block * q + j] += flux * top[j];
    });
    pressures.forEach((pressure, q) => {
      plain[block * (q + 1) - 1] += pressure;
      byX[block * (q + 1) - 1] += lean * stations[q % stations.length].width * pressure;
    });
    alongStations(out, true);
    out[0] += inflow;
    for (const p of held) out[p] = unknowns[p];
    return out;
  };
}

/**
 * The equations linearised about a flow that is uniform over each section. The modes across are then independent, and
 * each has a narrow band. `riseAt` gives that flow's surface.
 */
export function preconditionerOf(
  space: Space,
  riseAt: (x: number) => number,
): { apply(values: Float64Array): void; dispose(): void } {
  const { up, across, sections, gravity = 0 } = space;
  const [block, stations, top] = [blockOf(space), gaussStations(space), up.at(1).values];
  const [size, reach, rise] = [block * sections.length, 3 * block - 1, block - 1];
  const flux = (sections[0].outer - sections[0].inner) * (1 - sections[0].bed);
  // The part that all modes across share, the part that their stiffness multiplies, and the mean mode's own.
  const [shared, stiff, mean] = [0, 0, 0].map(() => new Float64Array(size * (2 * reach + 1)));
  for (const station of stations) {
    const { x, first, values, slopes, section, weight, width } = station;
    const misfit = misfitFlux(space, station);
    const [breadth, depth] = [section.outer - section.inner, 1 + riseAt(x) - section.bed];
    const speed = flux / (breadth * depth);
    for (let a = 0; a < 3; a++) {
      for (let b = 0; b < 3; b++) {
        const add = (band: Float64Array, i: number, j: number, entry: number): void => {
          if (!isHeld(space, first + a, i))
            band[reach + block * (first + a) + i + 2 * reach * (block * (first + b) + j)] += weight * breadth * entry;
        };
        const test = values[a] + lean * width * slopes[a];
        for (let j = 0; j < rise; j++) {
          add(shared, j, j, depth * slopes[a] * slopes[b] + (up.stiffness[j] / depth) * values[a] * values[b]);
          add(stiff, j, j, (depth / breadth ** 2) * values[a] * values[b]);
          add(shared, j, rise, speed * (j === 0 ? slopes[a] * values[b] : -top[j] * values[a] * slopes[b]));
          add(shared, rise, j, test * speed * top[j] * slopes[b]);
          for (let k = 0; misfit !== 0 && k <= rise; k++)
            add(
              mean,
              j,
              k,
              misfit * top[j] * slopes[a] * (k < rise ? speed * top[k] * slopes[b] : gravity * values[b]),
            );
        }
        add(shared, rise, rise, test * gravity * values[b]);
      }
    }
  }
  for (let p = 0; p < size; p++)
    if (isHeld(space, Math.floor(p / block), p % block)) shared[reach + p * (2 * reach + 1)] = 1;
  const factors: Factorization[] = Array.from(across.stiffness, (value, mode) => {
    const band = mode === 0 ? plus(shared, 1, mean) : plus(shared, value, stiff);
    for (const station of gravity > 0 ? stations : []) {
      const { first, values, slopes, section, weight, width } = station;
      const factor = weight * (section.outer - section.inner) * gravity * dampingOf(space, station, mode);
      for (let pair = first === 0 ? 3 : 0; pair < 9; pair++) {
        const [a, b] = [Math.floor(pair / 3), pair % 3];
        band[reach + block * (first + a) + rise + 2 * reach * (block * (first + b) + rise)] +=
          factor * (values[a] + lean * width * slopes[a]) * slopes[b];
      }
    }
    return lu(bandedMatrix({ size, lower: reach, upper: reach, values: band }));
  });
  return {
    apply(values) {
      for (const [k, factor] of factors.entries())
        values.set(factor.solve(values.subarray(k * size, (k + 1) * size)), k * size);
    },
    dispose() {
      for (const factor of factors) factor.dispose();
    },
  };
}
