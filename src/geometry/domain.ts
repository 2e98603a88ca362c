// Every kind of domain, in any dimension.
import * as v from 'valibot';
import { type Box, boxSchema } from './box';
import { type Patches, patchesSchema } from './patches/patches';
import { domainOptions, type Domain as PlaneOrMesh } from './shape';

export type AnyDomain = PlaneOrMesh | Box | Patches;

export const anyDomainSchema: v.GenericSchema<AnyDomain> = v.variant('type', [
  ...domainOptions,
  boxSchema,
  patchesSchema,
]);

export function dimensionOf(domain: AnyDomain): number {
  if (domain.type === 'box') return domain.size.length;
  if (domain.type === 'patches') return domain.patches[0].degrees.length;
  return domain.type === 'mesh' ? domain.dimension : 2;
}
