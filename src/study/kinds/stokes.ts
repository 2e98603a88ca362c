import type { Kind } from '../kind';

export const stokesKinds: Record<string, Kind> = {};
