// What can be read off a solved plate, in the user's units.
import { InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import { formatPoint } from '../../core/text';
import { Sites } from '../../geometry/cells/cell-geometry';
import type { CellField } from '../../methods/cell-field';
import { type Piecewise, valueAt } from '../../methods/hhj/model';
import { findPeak } from '../../methods/peak';
import type { Setup } from './setup';

/** The components are w, Mxx, Myy, Mxy and, in a thick plate, γx and γy. */
export type PlateField = Pick<CellField, 'geometry' | 'components' | 'evaluate' | 'evaluateGradients'>;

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

export type SolidStress = Record<'xx' | 'yy' | 'zz' | 'xy' | 'xz' | 'yz', number>;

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
  /**
   * All six stresses at a distance z from the middle surface, along the deflection. The load presses on the face at
   * z = −t/2, and a foundation on the other.
   */
  stressAtDepth(x: number, y: number, z: number): SolidStress;
}

function tensorOf(xx: number, yy: number, xy: number): Tensor {
  const radius = Math.hypot((xx - yy) / 2, xy);
  return { xx, yy, xy, max: (xx + yy) / 2 + radius, min: (xx + yy) / 2 - radius };
}

function stressOf({ xx, yy, xy, max, min }: Tensor, thickness: number): Stress {
  const factor = 6 / thickness ** 2;
  const vonMises = factor * Math.sqrt(xx * xx + yy * yy - xx * yy + 3 * xy * xy);
  return { xx: factor * xx, yy: factor * yy, xy: factor * xy, max: factor * max, min: factor * min, vonMises };
}

/** Reads a field at its sites, one at a time. Each quantity is worked out only when it is asked for. */
export class Reading {
  site = 0;
  private readonly all: Float64Array;

  constructor(
    private readonly setup: Setup,
    private readonly field: PlateField,
    private readonly sites: Sites,
  ) {
    this.all = field.evaluateGradients(sites, 0, field.components);
  }

  /** Part 0 is the value, and parts 1 and 2 are its derivatives. A thin plate has no components for γ. */
  private read(component: number, part = 0): number {
    const { components } = this.field;
    return component < components ? this.all[3 * (components * this.site + component) + part] : 0;
  }

  get deflection(): number {
    return this.read(0);
  }

  get slope(): [number, number] {
    const { length } = this.setup.units;
    return [this.read(0, 1) / length, this.read(0, 2) / length];
  }

  get rotation(): [number, number] {
    const { length } = this.setup.units;
    return [(this.read(0, 1) - this.read(4)) / length, (this.read(0, 2) - this.read(5)) / length];
  }

  get moments(): Tensor {
    const { force } = this.setup.units;
    return tensorOf(force * this.read(1), force * this.read(2), force * this.read(3));
  }

  get shear(): [number, number] {
    const { lineForce } = this.setup.units;
    return [lineForce * (this.read(1, 1) + this.read(3, 2)), lineForce * (this.read(3, 1) + this.read(2, 2))];
  }

  private get thickness(): number {
    const { geometry } = this.field;
    const thickness = this.setup.material.thickness?.(geometry.mesh.cells[this.sites.cells[this.site]].triangle);
    if (thickness === undefined) throw new InputError('Stresses need material.thickness, which is missing.');
    if (typeof thickness === 'number') return thickness;
    const map = geometry.at(this.sites, this.site);
    return thickness(map[0], map[1]);
  }

  get stress(): Stress {
    return stressOf(this.moments, this.thickness);
  }

  /** Bending stresses are linear in z, and equilibrium then makes the shear stresses parabolic and σzz cubic. */
  stressAtDepth(z: number, pressure: Piecewise): SolidStress {
    const { thickness, stress, shear, sites, site } = this;
    const { model, units } = this.setup;
    const { geometry } = this.field;
    const depth = (2 * z) / thickness;
    if (!(Math.abs(depth) < 1 + 1e-9)) throw new InputError(`z is ${z}; the faces are at ±${thickness / 2}.`);
    const [x, y] = geometry.at(sites, site);
    const load = valueAt(pressure(geometry.mesh.cells[sites.cells[site]].triangle), x, y);
    const bedding = valueAt(model.foundation, x, y) * this.deflection;
    const [xz, yz] = shear.map((force) => (1.5 * force * (1 - depth ** 2)) / thickness);
    const zz = (units.pressure / 4) * ((load - bedding) * (3 * depth - depth ** 3) - 2 * (load + bedding));
    return { xx: depth * stress.xx, yy: depth * stress.yy, zz, xy: depth * stress.xy, xz, yz };
  }
}

/** `pressure` is the load in each of the layout's triangles. */
export function plateFields(setup: Setup, field: PlateField, pressure: Piecewise = () => 0): PlateFields {
  const siteAt = (x: number, y: number): Sites => {
    if (!Number.isFinite(x) || !Number.isFinite(y))
      throw new InputError(`Expected two finite numbers, x and y, but got ${x} and ${y}.`);
    const sites = new Sites();
    if (field.geometry.locate(sites, setup.layout.domain.frame.toLocal([x, y]))) return sites;
    throw new InputError(`The point ${formatPoint([x, y])} is outside the plate.`);
  };
  const read = (x: number, y: number): Reading => new Reading(setup, field, siteAt(x, y));
  return {
    deflection: (x, y) => field.evaluate(siteAt(x, y), 0, 1)[0],
    slope: (x, y) => read(x, y).slope,
    rotation: (x, y) => read(x, y).rotation,
    moments: (x, y) => read(x, y).moments,
    shear: (x, y) => read(x, y).shear,
    stress: (x, y) => read(x, y).stress,
    stressAtDepth: (x, y, z) => read(x, y).stressAtDepth(z, pressure),
  };
}

export function peakOf({ layout }: Setup, field: CellField): Peak {
  const { value, at } = findPeak(field, 0);
  return { value, at: layout.domain.frame.toUser(at) };
}
