import type { Kind } from '../kind';

export const freeStreamlineKinds: Record<string, Kind> = {};
