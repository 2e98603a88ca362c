import type { Kind } from '../kind';

export const transportKinds: Record<string, Kind> = {};
