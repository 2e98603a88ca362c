export type { Body, Symmetry } from './problems/body';
export { type EddyRangeProblem, type EddyRangeResult, findEddyRange } from './problems/body-flow/find-eddy-range';
export type { BodyFlowOptions, BodyFlowProblem, BodyFlowResult } from './problems/body-flow/problem';
export { solveBodyFlow } from './problems/body-flow/solve-body-flow';
export type { SuctionResult } from './problems/boundary-layer/optimize-suction';
export { optimizeSuction } from './problems/boundary-layer/optimize-suction';
export type {
  BoundaryLayerOptions,
  BoundaryLayerProblem,
  SuctionOptions,
  SuctionProblem,
} from './problems/boundary-layer/problem';
export type { BoundaryLayerResult } from './problems/boundary-layer/solve-boundary-layer';
export { solveBoundaryLayer } from './problems/boundary-layer/solve-boundary-layer';
export { type GridQuality, gridQuality, type StreamlineGrid } from './problems/channel/grid-quality';
export type { ChannelOptions, ChannelProblem, ChannelResult } from './problems/channel/problem';
export { solveChannelFlow } from './problems/channel/solve-channel-flow';
export {
  type OrthogonalGridOptions,
  type OrthogonalGridProblem,
  type OrthogonalGridResult,
  orthogonalGrid,
} from './problems/drop/orthogonal-grid';
export type { DropOptions, DropProblem, DropResult, FreeDropProblem } from './problems/drop/problem';
export { solveDrop } from './problems/drop/solve-drop';
export { type SlipLayerProblem, type SlipLayerResult, solveSlipLayer } from './problems/drop/solve-slip-layer';
export type { DuctOptions, DuctProblem } from './problems/duct/problem';
export { type DuctResult, solveDuctFlow } from './problems/duct/solve-duct-flow';
export {
  type StreamBoxOptions,
  type StreamBoxProblem,
  type StreamBoxResult,
  solveStreamBox,
} from './problems/duct/solve-stream-box';
export type { FlowEdge, FlowEdges, OpenEdge } from './problems/flow-edges';
export type { Cavitator, Detachment } from './problems/free-streamlines/cavitator';
export type { CavityOptions, CavityProblem } from './problems/free-streamlines/cavity-problem';
export {
  designProfile,
  type ProfileOptions,
  type ProfileProblem,
  type ProfileResult,
} from './problems/free-streamlines/design-profile';
export { type CavityResult, solveCavity } from './problems/free-streamlines/solve-cavity';
export { type JetOptions, type JetProblem, type JetResult, solveJet } from './problems/free-streamlines/solve-jet';
export type { JetWall } from './problems/free-streamlines/vessel';
export type { NavierStokesOptions, NavierStokesProblem, NavierStokesResult } from './problems/navier-stokes/problem';
export { solveNavierStokes } from './problems/navier-stokes/solve-navier-stokes';
export type { Profile } from './problems/profile';
export {
  type ShearFlowOptions,
  type ShearFlowProblem,
  type ShearFlowResult,
  solveShearFlow,
} from './problems/shear/solve-shear-flow';
export type { StokesOptions, StokesProblem, StokesResult, StokesSummary } from './problems/stokes/problem';
export { solveStokes } from './problems/stokes/solve-stokes';
export type { Coefficient, TransportOptions, TransportProblem } from './problems/transport/problem';
export type { TransportResult } from './problems/transport/solve-transport';
export { solveTransport } from './problems/transport/solve-transport';
export { evolveDrop } from './problems/wall-drop/evolve-drop';
export type { EvolveDropProblem, EvolveDropResult } from './problems/wall-drop/problem';
export {
  type PendantDropProblem,
  type PendantDropResult,
  solvePendantDrop,
} from './problems/wall-drop/solve-pendant-drop';
export {
  solveWallApproach,
  type WallApproachProblem,
  type WallApproachResult,
} from './problems/wall-drop/solve-wall-approach';
