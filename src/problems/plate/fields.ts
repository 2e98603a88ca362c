// What can be read off a solved plate, in the user's units.
import { InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import { formatPoint } from '../../core/text';
import { Sites } from '../../geometry/cells/cell-geometry';
import type { CellField } from '../../methods/cell-field';
import { valueAt } from '../../methods/hhj/model';
import type { Setup } from './setup';

/** Components along the axes, and the two principal values. */
export interface Tensor {
  xx: number;
  yy: number;
  xy: number;
  max: number;
  min: number;
}

export interface Stress extends Tensor {
  vonMises: number;
}

export interface Peak {
  /** The deflection of the largest magnitude, with its sign. */
  value: number;
  at: Point;
}

/** Each function raises InputError for a point outside the plate. */
export interface PlateFields {
  /** w, positive along the loads. */
  deflection(x: number, y: number): number;
  /** [∂w/∂x, ∂w/∂y]. */
  slope(x: number, y: number): [number, number];
  /** The turn of the normals: the slope less the shear strain. In Kirchhoff theory it is the slope. */
  rotation(x: number, y: number): [number, number];
  /** Per length. Mxx = −D(wxx + ν wyy) and Mxy = −D(1 − ν)wxy, so a sagging moment is positive. */
  moments(x: number, y: number): Tensor;
  /** [Qx, Qy] per length: the divergence of the moments. */
  shear(x: number, y: number): [number, number];
  /** 6M/t²: the bending stress in the face toward which the plate deflects. The other face has the opposite. */
  stress(x: number, y: number): Stress;
}

/** Everything at one point. The stress is missing where the thickness is not known. */
export interface Reading {
  deflection: number;
  slope: [number, number];
  rotation: [number, number];
  moments: Tensor;
  shear: [number, number];
  stress: Stress | undefined;
}

function tensorOf(xx: number, yy: number, xy: number): Tensor {
  const radius = Math.hypot((xx - yy) / 2, xy);
  return { xx, yy, xy, max: (xx + yy) / 2 + radius, min: (xx + yy) / 2 - radius };
}

function stressOf({ xx, yy, xy }: Tensor, thickness: number): Stress {
  const factor = 6 / thickness ** 2;
  const vonMises = factor * Math.sqrt(xx * xx + yy * yy - xx * yy + 3 * xy * xy);
  return { ...tensorOf(factor * xx, factor * yy, factor * xy), vonMises };
}

export function readSites({ units, material }: Setup, field: CellField, sites: Sites): Reading[] {
  const { components, geometry } = field;
  const all = field.evaluateGradients(sites, 0, components);
  return sites.cells.map((cell, site) => {
    /** Part 0 is the value, and parts 1 and 2 are its derivatives. */
    const read = (component: number, part = 0): number =>
      component < components ? all[3 * (components * site + component) + part] : 0;
    const slope: [number, number] = [read(0, 1) / units.length, read(0, 2) / units.length];
    const moments = tensorOf(units.force * read(1), units.force * read(2), units.force * read(3));
    let thickness = material.thickness?.(geometry.mesh.cells[cell].triangle);
    if (typeof thickness === 'function') {
      const [x, y] = geometry.at(sites, site);
      thickness = valueAt(thickness, x, y);
    }
    return {
      deflection: read(0),
      slope,
      rotation: [slope[0] - read(4) / units.length, slope[1] - read(5) / units.length],
      moments,
      shear: [units.lineForce * (read(1, 1) + read(3, 2)), units.lineForce * (read(3, 1) + read(2, 2))],
      stress: thickness === undefined ? undefined : stressOf(moments, thickness),
    };
  });
}

export function plateFields(setup: Setup, field: CellField): PlateFields {
  const siteAt = (x: number, y: number): Sites => {
    if (!Number.isFinite(x) || !Number.isFinite(y))
      throw new InputError(`Expected two finite numbers, x and y, but got ${x} and ${y}.`);
    const sites = new Sites();
    if (field.geometry.locate(sites, setup.layout.domain.frame.toLocal([x, y]))) return sites;
    throw new InputError(`The point ${formatPoint([x, y])} is outside the plate.`);
  };
  const read = (x: number, y: number): Reading => readSites(setup, field, siteAt(x, y))[0];
  return {
    deflection: (x, y) => field.evaluate(siteAt(x, y), 0, 1)[0],
    slope: (x, y) => read(x, y).slope,
    rotation: (x, y) => read(x, y).rotation,
    moments: (x, y) => read(x, y).moments,
    shear: (x, y) => read(x, y).shear,
    stress(x, y) {
      const { stress } = read(x, y);
      if (!stress) throw new InputError('Stresses need material.thickness, which is missing.');
      return stress;
    },
  };
}

export function peakOf({ layout }: Setup, field: CellField): Peak {
  const { value, at } = field.findPeak(0);
  return { value, at: layout.domain.frame.toUser(at) };
}
