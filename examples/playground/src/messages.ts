// What pages ask of the worker, and what they get.
import type { Mesh, Report, Shape } from 'nabla4';
import type { Frame, Raster } from './raster';

export interface Solved {
  summary: { report: Report } & Record<string, unknown>;
  milliseconds: number;
}

export interface Requests {
  /** A plate, with one field as pixels. */
  plate(problem: object, field: string, frame: Frame): Solved & { raster: Raster };
  /** Any problem file, with its picture. */
  problem(text: string): Solved & { picture: string };
  /** Of the last result. */
  save(format: 'json' | 'svg' | 'csv' | 'vtk', field?: string): string;
  read(bytes: ArrayBuffer): { shape: Shape | Mesh; note: string };
  starters(): { kind: string; text: string }[];
  kernels(): string[];
  time(kernel: string): { wasm: number; plain?: number };
}

export type Reply = { value: unknown } | { error: string };
