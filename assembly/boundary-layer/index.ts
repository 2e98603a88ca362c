// The collocation equations at one station of a boundary layer.
export { layerJacobian, layerResidual } from './station';
