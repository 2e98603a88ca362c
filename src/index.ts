export { ConvergenceError, InputError, LimitError, Nabla4Error, SingularMatrixError } from './core/errors';
export type { Fn1, Fn2 } from './core/functions';
export type { Options, Progress, Report } from './core/options';
export type { Point } from './core/schema';
export type { Box } from './geometry/box';
export type { AnyDomain as Domain } from './geometry/domain';
export type { BoxMeshOptions } from './geometry/grids/box-mesh';
export { boxMesh } from './geometry/grids/box-mesh';
export type { VoronoiOptions } from './geometry/grids/voronoi';
export { voronoiMesh } from './geometry/grids/voronoi';
export { measure } from './geometry/measure';
export type { Mesh } from './geometry/mesh';
export type { AnnulusOptions } from './geometry/patches/constructors';
export { annulusPatches, extrudePatches, toPatches } from './geometry/patches/constructors';
export type { Patch, Patches } from './geometry/patches/patches';
export type { Outline, Shape } from './geometry/shape';
export type { BeamFields } from './problems/beam/fields';
export type { BeamModesResult } from './problems/beam/modes';
export { beamModes } from './problems/beam/modes';
export type {
  Beam,
  BeamEnd,
  BeamLoad,
  BeamModesOptions,
  BeamModesProblem,
  BeamOptions,
  BeamProblem,
  BeamSupport,
} from './problems/beam/problem';
export type { BeamResult } from './problems/beam/solve-beam';
export { solveBeam } from './problems/beam/solve-beam';
export type { SingularIntegralSettings, SingularTrial } from './problems/biharmonic/by-singular-integral';
export type { TrefftzSettings } from './problems/biharmonic/by-trefftz';
export type { ConvergenceStudy, StudyOptions } from './problems/biharmonic/convergence';
export { convergenceStudy } from './problems/biharmonic/convergence';
export type { ErrorNorms, ExactSolution } from './problems/biharmonic/error-norms';
export type { BoundaryCondition, Fn3 } from './problems/biharmonic/problem';
export type { SingularExpansion } from './problems/biharmonic/singular-point';
export type { BiharmonicOptions, BiharmonicProblem, BiharmonicResult } from './problems/biharmonic/solve-biharmonic';
export { solveBiharmonic } from './problems/biharmonic/solve-biharmonic';
export type { BvpOptions, BvpProblem, BvpSystem } from './problems/bvp/problem';
export type { BvpResult } from './problems/bvp/solve-bvp';
export { solveBvp } from './problems/bvp/solve-bvp';
export type { PlateCasesResult } from './problems/plate/cases';
export { solvePlateCases } from './problems/plate/cases';
export type { PlateBucklingResult, PlateModesResult } from './problems/plate/modes';
export { plateBuckling, plateModes } from './problems/plate/modes';
export type {
  EdgeCondition,
  Plate,
  PlateBucklingProblem,
  PlateCasesProblem,
  PlateEigenOptions,
  PlateLoad,
  PlateMaterial,
  PlateModesProblem,
  PlateOptions,
  PlateProblem,
  PlateStaticOptions,
  PlateSupport,
} from './problems/plate/problem';
export type { PlateResult } from './problems/plate/solve-plate';
export { solvePlate } from './problems/plate/solve-plate';
export type { PolyharmonicOptions, PolyharmonicProblem } from './problems/polyharmonic/problem';
export type { PolyharmonicResult } from './problems/polyharmonic/solve-polyharmonic';
export { solvePolyharmonic } from './problems/polyharmonic/solve-polyharmonic';
export type { PatchReconstruction, ReconstructionOptions } from './problems/reconstruction';
export { patchReconstruction } from './problems/reconstruction';
export { useWasmModule } from './wasm/runtime';
