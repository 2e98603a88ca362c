import type { Kind } from '../kind';

export const boundaryLayerKinds: Record<string, Kind> = {};
