import type { Kind } from '../kind';

export const dropKinds: Record<string, Kind> = {};
