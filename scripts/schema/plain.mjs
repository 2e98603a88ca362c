// Rewrites a valibot schema as what it means for JSON: with no functions, and with unions in place of lazy choices.
import * as v from 'valibot';

/** A lazy schema chooses by the input's type, or by a key. These inputs reach every choice. */
const keys = ['type', 'D', 'D11', 'x', 'psi', 'value', 'values', 'pressure', 'speed', 'diameter'];
const samples = [
  0,
  '',
  true,
  [],
  [0, 0, 0],
  {},
  { anyName: {} },
  ...keys.map((key) => ({ [key]: 0 })),
  ...['polar', 'profile'].map((type) => ({ type })),
];

const typeOfValue = (value) => (Array.isArray(value) ? 'array' : typeof value);

function typeOf(schema) {
  if (schema.type === 'picklist') return typeof schema.options[0];
  if (schema.type === 'literal') return typeof schema.literal;
  return { strict_tuple: 'array', strict_object: 'object', record: 'object' }[schema.type] ?? schema.type;
}

export const choicesOf = (schema) => (schema.type === 'union' ? schema.options.flatMap(choicesOf) : [schema]);

function anyOf(schemas) {
  const choices = [...new Set(schemas.flatMap(choicesOf))].filter(({ type }) => type !== 'never');
  return choices.length > 1 ? v.union(choices) : (choices[0] ?? v.never());
}

/** `reference` stands for a file. It may take the place of geometry, and of any list of `point`s. */
export function plainSchemas({ point, reference }) {
  const known = new Map();
  const orFile = (schema) =>
    schema.type === 'optional' ? { ...schema, wrapped: orFile(schema.wrapped) } : anyOf([schema, plain(reference)]);

  function entryOf([key, schema]) {
    const entry = plain(schema);
    if (entry.wrapped?.type === 'never') return [];
    if (key === 'holes') return [[key, v.optional(v.array(orFile(entry.wrapped.item)))]];
    const isGeometry = choicesOf(entry.wrapped ?? entry).some(({ entries }) => entries?.type);
    return [[key, isGeometry && /^(shape|domain|region|body|rearBody|wall)$/.test(key) ? orFile(entry) : entry]];
  }

  function rewrite(schema) {
    if (schema.pipe) {
      const [first, ...actions] = schema.pipe;
      const kept = actions.filter(({ kind, type }) => kind === 'validation' && !['check', 'finite'].includes(type));
      const [own, ...others] = choicesOf(plain(first));
      return kept.length > 0 ? anyOf([v.pipe(own, ...kept), ...others]) : plain(first);
    }
    switch (schema.type) {
      case 'lazy':
        return anyOf(
          samples.flatMap((input) =>
            choicesOf(plain(schema.getter(input))).filter(
              (choice) => choice === known.get(reference) || typeOf(choice) === typeOfValue(input),
            ),
          ),
        );
      case 'function':
        return v.never();
      case 'custom':
        return schema.check([])
          ? v.array(v.unknown())
          : schema.check({})
            ? v.record(v.string(), v.unknown())
            : v.never();
      case 'union':
      case 'variant':
        return anyOf(schema.options.map(plain));
      case 'optional':
      case 'nullable':
        return { ...schema, wrapped: plain(schema.wrapped) };
      case 'array':
        return schema.item === point ? orFile(v.array(plain(point))) : v.array(plain(schema.item));
      case 'strict_tuple':
        return v.strictTuple(schema.items.map(plain));
      case 'record':
        return v.record(schema.key, plain(schema.value));
      case 'strict_object':
        return v.strictObject(Object.fromEntries(Object.entries(schema.entries).flatMap(entryOf)));
      default:
        return schema;
    }
  }

  function plain(schema) {
    if (!known.has(schema)) known.set(schema, rewrite(schema));
    return known.get(schema);
  }
  return plain;
}
