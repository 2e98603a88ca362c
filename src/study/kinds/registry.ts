import { InputError } from '../../core/errors';
import { suggestName } from '../../core/text';
import { quote } from '../../io/decode';
import type { Kind } from '../kind';
import { beamKind, beamModesKind } from './beam';
import { bvpKind } from './bvp';
import { plateKind } from './plate';
import { plateBucklingKind } from './plate-buckling';
import { plateCasesKind } from './plate-cases';
import { plateModesKind } from './plate-modes';

/** By the solver's name in kebab case, less "solve". */
const kinds: Record<string, Kind> = {
  plate: plateKind,
  'plate-cases': plateCasesKind,
  'plate-modes': plateModesKind,
  'plate-buckling': plateBucklingKind,
  beam: beamKind,
  'beam-modes': beamModesKind,
  bvp: bvpKind,
};

export const kindNames = (): string[] => Object.keys(kinds);

export function findKind(name: string): Kind {
  if (Object.hasOwn(kinds, name)) return kinds[name];
  throw new InputError(`kind cannot be ${quote(name)}. ${suggestName(name, kindNames())}`);
}
