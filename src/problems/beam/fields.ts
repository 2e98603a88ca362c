import type { Curve } from '../../methods/curve';
import { type LineField, lineView, seriesAt } from '../line';
import { withView } from '../view';
import { type Model, marksOf } from './model';

/** Moment and shear jump at concentrated loads and supports. There `side` says which value is meant; default 'right'. */
export interface BeamFields {
  /** w, positive along the loads. */
  deflection(x: number): number;
  /** dw/dx. */
  slope(x: number): number;
  /** M = −EI·w″, so sagging is positive. */
  moment(x: number, side?: 'left' | 'right'): number;
  /** V = dM/dx. */
  shear(x: number, side?: 'left' | 'right'): number;
}

export function beamFields(model: Model, curve: Curve, title: string, isLoaded: boolean): BeamFields {
  const places = model.joints.map(({ at }) => at);
  // A point that misses a joint by rounding must not land on its other side.
  const snapped = (x: number): number => places.find((at) => Math.abs(at - x) <= 1e-13 * model.beam.length) ?? x;
  const fields: BeamFields = {
    deflection: (x) => seriesAt(curve, x)[0],
    slope: (x) => seriesAt(curve, x)[1],
    moment: (x, side) => 0 - seriesAt(curve, snapped(x), side === 'left')[2],
    shear: (x, side) => 0 - seriesAt(curve, snapped(x), side === 'left')[3],
  };
  return withView(fields, () => {
    const shown: LineField[] = [
      { name: 'deflection', label: 'Deflection', isDownward: true, curve, series: 0 },
      { name: 'slope', label: 'Slope', curve, series: 1 },
      { name: 'moment', label: 'Bending moment (sagging positive)', curve, series: 2, sign: -1 },
      { name: 'shear', label: 'Shear force', curve, series: 3, sign: -1 },
    ];
    const defaultFields = ['shear', 'moment', 'deflection'];
    return lineView({ title, defaultFields, marks: marksOf(model, isLoaded) }, shown, places.slice(1, -1));
  });
}
