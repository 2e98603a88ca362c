import type { Kind } from '../kind';

export const biharmonicKinds: Record<string, Kind> = {};
