// The lowest modes of (EI·w″)″ + k·w = λ·m·w by collocation. At Gauss points the discrete Green's function is symmetric,
// so Lanczos finds them as its largest eigenvalues.

import { addUp, largest } from '../../core/arrays';
import { ConvergenceError, InputError, SingularMatrixError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import { largestEigenpairs } from '../../linalg/eigen/lanczos';
import { factorBlock } from '../../linalg/matrix';
import { type Analysis, adapt } from '../../methods/collocation/adapt';
import { defaultDegree } from '../../methods/collocation/rule';
import type { SeriesCurve } from '../../methods/collocation/series';
import { type ChainProblem, Collocation } from '../../methods/collocation/system';
import { type Curve, pointsIn, seriesPerComponent, withNodes } from '../../methods/curve';
import { type Pointer, withWorkspace } from '../../wasm/workspace';
import type { Attempt } from '../line';
import { frequencyGap, type Vibration } from './by-compact';
import { isRigid } from './joints';
import { chainOf, type Model, quadratureWeights, springPartials } from './model';

interface Modes extends Vibration {
  curves: SeriesCurve[];
}

/** A mesh's data at its points. */
interface Samples {
  scheme: Collocation;
  weights: Float64Array;
  masses: Float64Array;
  moduli: Float64Array;
  /** The least k/m, below which there is no eigenvalue. */
  floor: number;
  /** For each cell, ∫ (m/EI)^¼, which times λ^¼ is the phase of a wave across it. */
  phases: Float64Array;
}

function samplesOf(model: Model, chain: ChainProblem, nodes: Float64Array): Samples {
  const scheme = new Collocation(chain, nodes, defaultDegree);
  const [weights, masses, moduli] = [
    quadratureWeights(scheme),
    scheme.points.map(model.mass),
    scheme.points.map(model.foundation),
  ];
  const floor = masses.reduce((least, mass, i) => (mass > 0 ? Math.min(least, moduli[i] / mass) : least), Infinity);
  if (floor === Infinity) throw new InputError('massPerLength is zero everywhere; expected a beam with some mass.');
  const phases = new Float64Array(nodes.length - 1);
  scheme.flexibility?.forEach((c, i) => {
    phases[Math.floor(i / defaultDegree)] += weights[i] * (masses[i] * c) ** 0.25;
  });
  return { scheme, weights, masses, moduli, floor, phases };
}

/** Strain energy over ∫ m·w². Its terms are positive, so it keeps the digits that removing a shift would lose. */
function rayleighQuotient(
  { joints }: Model,
  { scheme, weights, masses, moduli }: Samples,
  x: Float64Array,
  curve: Curve,
): number {
  const states = scheme.states(x);
  let [energy, inertia] = [0, 0];
  scheme.flexibility?.forEach((c, i) => {
    energy += weights[i] * (c * states[4 * i + 2] ** 2 + moduli[i] * states[4 * i] ** 2);
    inertia += weights[i] * masses[i] * states[4 * i] ** 2;
  });
  const series = curve.sample(joints.map(({ at }) => at));
  joints.forEach(({ restraints }, i) => {
    for (const k of [0, 1]) {
      if (restraints[k].some(isRigid)) continue;
      for (const { stiffness } of restraints[k]) energy += stiffness * series[seriesPerComponent * i + k] ** 2;
    }
  });
  return energy / inertia;
}

/** The eigenvectors nearest above floor − shift, as the scheme's unknowns. */
function lowestModes(
  { scheme, weights, masses, moduli, floor }: Samples,
  count: number,
  shift: number,
): Float64Array[] {
  const size = masses.length;
  const method = scheme.factorMethod(
    springPartials(moduli.map((k, i) => Math.max(0, k - floor * masses[i]) + shift * masses[i])),
  );
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const factors = factorBlock(workspace, method);
    const toLoad = workspace.putFloats(masses.map((mass, i) => shift * Math.sqrt(mass / weights[i])));
    const roots = masses.map((mass, i) => Math.sqrt(mass * weights[i]));
    const x = workspace.floats(scheme.size);
    const respond = (vector: Pointer): void => {
      workspace.floatView(x, scheme.linkCount).fill(0);
      workspace.copyFloats(vector, x + 8 * scheme.linkCount, size);
      kernels.scaleEach(size, toLoad, x + 8 * scheme.linkCount);
      method.solve(workspace, factors, x);
    };
    const multiply = (from: Pointer, to: Pointer, columns: number): void => {
      for (let j = 0; j < columns; j++) {
        respond(from + 8 * j * size);
        withWorkspace((scratch) => {
          const states = scratch.floatView(scheme.integrate(scratch, x)[0], 4 * size);
          const column = scratch.floatView(to + 8 * j * size, size);
          for (let i = 0; i < size; i++) column[i] = roots[i] * states[4 * i];
        });
      }
    };
    const { vectors } = largestEigenpairs(workspace, { size, multiply, solve: () => {} }, count, 1e-16);
    return Array.from({ length: count }, (_, j) => {
      respond(vectors + 8 * j * size);
      // A mode has no size of its own, and one that followed the units could underflow when it is squared.
      const mode = workspace.getFloats(x, scheme.size);
      const peak = largest(mode);
      return mode.map((value, i) => (value / peak) * scheme.weights[i]);
    });
  });
}

/** A translation and then a turn about the center of mass, as far as the joints allow them. */
function rigidModes({ motions, beam }: Model, { scheme, weights, masses }: Samples): Float64Array[] {
  const total = (factor: (i: number) => number): number =>
    masses.reduce((sum, mass, i) => sum + mass * weights[i] * factor(i), 0);
  const pivot = motions.pivot ?? total((i) => scheme.points[i]) / total(() => 1);
  const lines = [...(motions.moves ? [[1, 0]] : []), ...(motions.turns ? [[0, 1 / beam.length]] : [])];
  return lines.map(([value, slope]) => {
    const sample = (points: ArrayLike<number>): Float64Array =>
      Float64Array.from(Array.from(points).flatMap((x) => [value + slope * (x - pivot), slope, 0, 0, 0]));
    return scheme.encode({ nodes: scheme.nodes, components: 1, sample });
  });
}

export function vibrateByCollocation(
  model: Model,
  count: number,
  tolerance: number,
  monitor: Monitor,
): Attempt<Vibration> {
  const chain = chainOf(model, false);
  const { phases } = samplesOf(model, chain, model.nodes);
  const phase = addUp(phases);
  // Cells of half a wavelength of the highest mode. Each support can add half a wave.
  const cuts = Array.from(phases).flatMap((part, cell) => {
    const parts = Math.ceil(((count + 1) * part) / phase);
    const fractions = Array.from({ length: Math.max(0, parts - 1) }, (_, j) => (j + 1) / parts);
    return Array.from(pointsIn(model.nodes.subarray(cell, cell + 2), fractions));
  });

  function solve(nodes: Float64Array, previous?: Modes): Modes {
    const samples = samplesOf(model, chain, nodes);
    const { scheme, masses, moduli, floor } = samples;
    // A foundation in proportion to the mass adds the same to every eigenvalue, and leaves the rigid modes rigid.
    const isEven = moduli.every((k, i) => Math.abs(k - floor * masses[i]) <= 1e-14 * k);
    const rigid = isEven ? rigidModes(model, samples) : [];
    // The shift keeps the highest mode above the rounding errors of the lowest, and the lowest ones apart.
    const lowest = (previous?.eigenvalues[rigid.length] ?? Infinity) - floor;
    const shift = Math.min((Math.max(3, 0.6 * count) / phase) ** 4, lowest > 1e-12 * floor ? 1e4 * lowest : Infinity);
    try {
      const modes = lowestModes(samples, count, shift).map((found, j) => {
        const x = rigid[j] ?? found;
        const curve = scheme.decode(x);
        return { curve, eigenvalue: rigid[j] ? floor : rayleighQuotient(model, samples, x, curve) };
      });
      modes.sort((a, b) => a.eigenvalue - b.eigenvalue);
      return { eigenvalues: modes.map(({ eigenvalue }) => eigenvalue), curves: modes.map(({ curve }) => curve) };
    } catch (error) {
      throw error instanceof SingularMatrixError
        ? new ConvergenceError('The stiffness is singular to rounding.')
        : error;
    }
  }
  const cellUnknowns = defaultDegree + 4;
  const analysis: Analysis<Modes> = {
    mostCells: Math.floor(1e6 / (count + 20)),
    cellUnknowns,
    solve,
    curvesOf: ({ curves }) => curves,
    difference: frequencyGap,
  };
  const outcome = adapt(analysis, withNodes(model.nodes, cuts), tolerance, monitor);
  return {
    ...outcome,
    method: 'collocation',
    tolerance,
    unknownsOf: ({ curves }) => cellUnknowns * (curves[0].nodes.length - 1),
  };
}
