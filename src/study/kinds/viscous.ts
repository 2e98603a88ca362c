import type { Kind } from '../kind';

export const viscousKinds: Record<string, Kind> = {};
