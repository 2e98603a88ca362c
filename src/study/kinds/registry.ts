import { InputError } from '../../core/errors';
import { suggestName } from '../../core/text';
import { quote } from '../../io/decode';
import { formatJson } from '../json';
import type { Kind } from '../kind';
import { beamKind, beamModesKind } from './beam';
import { biharmonicKinds } from './biharmonic';
import { boundaryLayerKinds } from './boundary-layer';
import { bvpKind } from './bvp';
import { dropKinds } from './drops';
import { freeStreamlineKinds } from './free-streamlines';
import { plateKind } from './plate';
import { plateBucklingKind } from './plate-buckling';
import { plateCasesKind } from './plate-cases';
import { plateModesKind } from './plate-modes';
import { stokesKinds } from './stokes';
import { transportKinds } from './transport';
import { viscousKinds } from './viscous';

/** By the solver's name in kebab case, less "solve". */
const kinds: Record<string, Kind> = {
  plate: plateKind,
  'plate-cases': plateCasesKind,
  'plate-modes': plateModesKind,
  'plate-buckling': plateBucklingKind,
  beam: beamKind,
  'beam-modes': beamModesKind,
  bvp: bvpKind,
  ...biharmonicKinds,
  ...stokesKinds,
  ...viscousKinds,
  ...boundaryLayerKinds,
  ...transportKinds,
  ...freeStreamlineKinds,
  ...dropKinds,
};

/** The kinds that a problem file can have. */
export const problemKinds = (): string[] => Object.keys(kinds);

export function findKind(name: string): Kind {
  if (Object.hasOwn(kinds, name)) return kinds[name];
  throw new InputError(`kind cannot be ${quote(name)}. ${suggestName(name, problemKinds())}`);
}

/** The text of a problem file of this kind that solves as it stands. */
export const starterFile = (kind: string): string => `${formatJson({ kind, version: 1, ...findKind(kind).starter })}\n`;
