import type { FlowUnits, Picture } from '../viscous/fields';
import { type FlowReader, wholePicture } from '../viscous/spectral';
import type { EdgeCondition } from './setup';

/** A whole domain, whose through-flow lies between the least and the greatest ψ on its outline. */
export function pictureOf(reader: FlowReader<EdgeCondition>, units: FlowUnits): Omit<Picture, 'title'> {
  const { space, stream } = reader.field;
  const outer = space.borders.filter(({ tag }) => !tag.loop.isHole).flatMap(({ places }) => places);
  const values = outer.map((q) => stream[q] * units.of('streamFunction'));
  return { ...wholePicture(reader, units, 1), through: [Math.min(...values), Math.max(...values)] };
}
