// Free vibration and buckling.
import { InputError } from '../../core/errors';
import { checkLimit, limits } from '../../core/limits';
import type { Report } from '../../core/options';
import { parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { CellGeometry } from '../../geometry/cells/cell-geometry';
import { CellMesh } from '../../geometry/cells/cell-mesh';
import { CellField, latticePoints } from '../../methods/cell-field';
import { type EigenProblem, type EigenSolution, eigenAnalysis } from '../../methods/hhj/eigen';
import { type Datum, valueAt } from '../../methods/hhj/model';
import { findLooseParts } from '../../methods/hhj/rigid-motions';
import type { Tensor } from '../../methods/hhj/terms';
import { withView } from '../view';
import { localDatum, scaleDatum } from './data';
import { type PlateFields, peakOf, plateFields } from './fields';
import { requireMass } from './material';
import { plateView, viewFields } from './plate-view';
import type { Plate, PlateBucklingProblem, PlateEigenOptions, PlateModesProblem } from './problem';
import { refuseMechanism, run } from './run';
import { plateBucklingSchema, plateEigenOptionsSchema, plateModesSchema } from './schema';
import { type Setup, setUp } from './setup';

export interface PlateModesResult {
  /** Cycles per unit of time, ascending, with multiplicity. A rigid motion has 0. */
  frequencies: number[];
  /** Each has a peak deflection of +1. */
  shapes: PlateFields[];
  report: Report;
  toJSON(): { frequencies: number[]; report: Report };
}

export interface PlateBucklingResult {
  /** The multiples of the membrane forces at which the plate buckles: positive, ascending, with multiplicity. */
  factors: number[];
  /** Each has a peak deflection of +1. */
  shapes: PlateFields[];
  report: Report;
  toJSON(): { factors: number[]; report: Report };
}

function setUpModes(plate: Plate, options: PlateEigenOptions, defaultCount: number): { setup: Setup; count: number } {
  const { count = defaultCount, ...checked } = parse(plateEigenOptionsSchema, options, 'options');
  checkLimit(count, limits.modes, 'modes');
  // Cells of about one wavelength of the highest mode.
  return { setup: setUp(plate, [], checked, Math.min(0.5, 1.5 / Math.sqrt(count))), count };
}

/** Gives a result its shapes, and the views of both. `captions` say what each mode's eigenvalue is. */
function withShapes<Summary extends object>(
  setup: Setup,
  { fields, space }: EigenSolution,
  title: string,
  captions: string[],
  summary: Summary,
): Summary & { shapes: PlateFields[]; toJSON(): Summary } {
  const scaled = fields.map((field) => {
    const { value } = peakOf(setup, field);
    return new CellField(
      field.geometry,
      field.degree,
      field.components,
      field.coefficients.map((entry) => entry / value),
    );
  });
  const labels = captions.map((caption, i) => `Mode ${i + 1}, ${caption}`);
  const shapes = scaled.map((field, i) =>
    withView(plateFields(setup, field), () =>
      plateView(setup, space.geometry, { title: labels[i], fields: viewFields(setup, field) }),
    ),
  );
  return withView({ ...summary, shapes, toJSON: () => summary }, () => {
    const deflections = scaled.map((field, i) => ({
      ...viewFields(setup, field)[0],
      name: `mode${i + 1}`,
      label: labels[i],
    }));
    return plateView(setup, space.geometry, { title, fields: deflections });
  });
}

function checkFound({ values }: EigenSolution, count: number): void {
  const found = values.filter(Number.isFinite).length;
  if (found < count)
    throw new InputError(`options.method gives a mesh with only ${found} of the ${count} modes. Raise its degree.`);
}

/**
 * The lowest natural frequencies of a plate, and its mode shapes. `options.tolerance` bounds each frequency's relative
 * error, and defaults to 1e-4. Mindlin theory includes the rotary inertia, where the thickness is known.
 */
export function plateModes(problem: PlateModesProblem, options: PlateEigenOptions = {}): PlateModesResult {
  const plate = parse(plateModesSchema, problem);
  const { setup, count } = setUpModes(plate, options, 6);
  const { material, units, model } = setup;
  const mass = requireMass(material, plate.material, 'vibration');
  const terms: EigenProblem['terms'] = [{ kind: 'value', coefficients: [{ factor: material.relative(1) }] }];
  const gyration = (material.typicalThickness / units.length) ** 2 / 12;
  if (model.shear && gyration > 0) {
    terms.push({ kind: 'rotation', coefficients: [{ factor: material.relative(3), tensor: [gyration, gyration, 0] }] });
  }
  const rigidCount = findLooseParts(model).reduce((sum, { motions }) => sum + motions.length, 0);
  return run(setup, eigenAnalysis({ terms, count, rigidCount, scale: 100 }), (solution, report) => {
    if (report.errorEstimate === undefined) checkFound(solution, count);
    const frequencies = solution.values.map(
      (value) => (Math.sqrt(value) * Math.sqrt(units.pressure)) / Math.sqrt(mass) / (2 * Math.PI),
    );
    const captions = frequencies.map((frequency) => `frequency ${formatNumber(frequency, 5)}`);
    return withShapes(setup, solution, 'Plate vibration', captions, { frequencies, report });
  });
}

/** Whether the membrane forces are compressive in some direction, somewhere. */
function isCompressed({ layout }: Setup, forces: Datum[]): boolean {
  const geometry = new CellGeometry(CellMesh.of(layout), 4);
  const lattice = latticePoints(forces.every((force) => typeof force === 'number') ? 1 : 12);
  return geometry.mesh.cells.some((cell) =>
    lattice.some(([xi, eta]) => {
      const [x, y] = geometry.mapper(cell)(0.001 + 0.997 * xi, 0.001 + 0.997 * eta);
      const [xx, yy, xy] = forces.map((force) => valueAt(force, x, y));
      return xx + yy < (1 - 1e-12) * Math.hypot(xx - yy, 2 * xy);
    }),
  );
}

/**
 * The lowest multiples of given membrane forces at which a plate buckles, and its buckled shapes. `options.tolerance`
 * bounds each factor's relative error, and defaults to 1e-4.
 */
export function plateBuckling(problem: PlateBucklingProblem, options: PlateEigenOptions = {}): PlateBucklingResult {
  const plate = parse(plateBucklingSchema, problem);
  const { setup, count } = setUpModes(plate, options, 1);
  refuseMechanism(setup);
  const forces = (['xx', 'yy', 'xy'] as const).map((key) =>
    localDatum(plate.membrane[key], setup.layout.domain.frame, `membrane.${key}`),
  );
  if (!isCompressed(setup, forces)) {
    throw new InputError(
      'membrane cannot buckle the plate: it compresses it nowhere, in no direction. Compression is negative.',
    );
  }
  const coefficients = forces.map((force, k) => {
    const compression = scaleDatum(force, -1 / setup.units.force);
    return { factor: () => compression, tensor: [0, 1, 2].map((i) => Number(i === k)) as Tensor };
  });
  const analysis = eigenAnalysis({ terms: [{ kind: 'gradient', coefficients }], count, rigidCount: 0, scale: 1 });
  return run(setup, analysis, (solution, report) => {
    if (report.errorEstimate === undefined) checkFound(solution, count);
    const captions = solution.values.map((factor) => `factor ${formatNumber(factor, 5)}`);
    return withShapes(setup, solution, 'Plate buckling', captions, { factors: solution.values, report });
  });
}
