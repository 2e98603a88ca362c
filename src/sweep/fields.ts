// Paths to the fields of a problem file, such as loads[0].value.
import { InputError } from '../core/errors';
import { isRecord } from '../core/schema';
import { suggestName } from '../core/text';
import { quote } from '../io/decode';

export type Key = string | number;

const childOf = (holder: unknown, key: Key): unknown =>
  holder !== null && typeof holder === 'object' && Object.hasOwn(holder, key)
    ? (holder as Record<Key, unknown>)[key]
    : undefined;

export const readField = (root: unknown, keys: readonly Key[]): unknown => keys.reduce(childOf, root);

/** The longest run of words that is a key, since an edge's name may hold a dot. Letter case matters only among equals. */
function matchKey(holder: Record<string, unknown>, words: string[]): { key: string; length: number } | undefined {
  for (let length = words.length; length > 0; length--) {
    const typed = words.slice(0, length).join('.');
    const key = Object.hasOwn(holder, typed)
      ? typed
      : Object.keys(holder).find((each) => each.toLowerCase() === typed.toLowerCase());
    if (key !== undefined) return { key, length };
  }
  return undefined;
}

/** The keys of a path. Only its last one may be missing from the base, or those under `options`. */
export function resolvePath(base: object, path: string, field: string): Key[] {
  const fail = (fault: string): never => {
    throw new InputError(`${field} names ${quote(path)}, ${fault}`);
  };
  let words = path
    .trim()
    .replace(/\[(\d+)\]/g, '.$1')
    .split('.');
  if (words.some((word) => word === '' || word === '__proto__') || words.length > 32)
    fail('which is not a path such as "loads[0].value".');
  const keys: Key[] = [];
  for (
    let holder: unknown = base;
    words.length > 0;
    holder = childOf(holder, keys[keys.length - 1]) ?? (keys[0] === 'options' ? {} : undefined)
  ) {
    if (Array.isArray(holder)) {
      if (!/^\d+$/.test(words[0]) || Number(words[0]) >= holder.length)
        fail(`but that list in the base has ${holder.length} entries, counted from 0.`);
      keys.push(Number(words.shift()));
    } else if (isRecord(holder)) {
      const { key = words[0], length = 1 } = matchKey(holder, words) ?? {};
      if (!Object.hasOwn(holder, key) && words.length > 1 && (keys[0] ?? key) !== 'options')
        fail(`but the base has no "${key}" there. ${suggestName(key, Object.keys(holder))}`);
      keys.push(key);
      words = words.slice(length);
    } else fail(`but ${keys.join('.')} has no fields in the base.`);
  }
  return keys;
}

/** A copy with one field set. What is not on the path is shared. */
export function withField(root: unknown, [key, ...rest]: readonly Key[], value: unknown): unknown {
  if (key === undefined) return value;
  const child = withField(childOf(root, key), rest, value);
  return Array.isArray(root)
    ? Object.assign([...root], { [key]: child })
    : { ...(isRecord(root) ? root : {}), [key]: child };
}
