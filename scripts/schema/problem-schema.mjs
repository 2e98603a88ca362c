// The JSON Schema of problem files, in draft 7, which editors support best.
import { toJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { collectSchemas } from './collect.mjs';
import { choicesOf, plainSchemas } from './plain.mjs';

const mapValues = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([key, item]) => [key, change(item, key)]));

/** Moves each long schema to `definitions`, once, under the name of the field or the type that first has it. */
function share(schema, name, definitions) {
  const inner = (part, own = name) => (typeof part === 'object' ? share(part, own, definitions) : part);
  const { $schema, ...node } = schema;
  if (node.properties) node.properties = mapValues(node.properties, inner);
  if (node.additionalProperties) node.additionalProperties = inner(node.additionalProperties);
  if (node.items) node.items = Array.isArray(node.items) ? node.items.map((item) => inner(item)) : inner(node.items);
  if (node.anyOf) {
    const choices = node.anyOf.map((choice) => inner(choice, choice.properties?.type?.const));
    node.anyOf = [...new Map(choices.map((choice) => [JSON.stringify(choice), choice])).values()];
  }
  const text = JSON.stringify(node);
  if (text.length < 160) return node;
  if (!definitions.has(text)) {
    const taken = new Set(definitions.values());
    let unique = name.replace(/[^\w-]/g, '');
    for (let i = 2; taken.has(unique); i++) unique = `${name}-${i}`;
    definitions.set(text, unique);
  }
  return { $ref: `#/definitions/${definitions.get(text)}` };
}

export async function problemSchema() {
  const { kinds, envelopeSchema, referenceSchema, point } = await collectSchemas();
  const plain = plainSchemas({ point, reference: referenceSchema });
  const definitions = new Map();
  const cases = kinds.map(({ name, title, problems, options }) => {
    const envelope = { ...plain(envelopeSchema).entries, kind: v.literal(name), options: v.optional(plain(options)) };
    const forms = problems
      .map(plain)
      .flatMap(choicesOf)
      .map(({ entries }) => v.strictObject({ ...envelope, ...entries }));
    const file = { title, ...toJsonSchema(forms.length > 1 ? v.union(forms) : forms[0]) };
    return {
      if: { properties: { kind: { const: name } }, required: ['kind'] },
      // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
      then: share(file, `${name}-file`, definitions),
    };
  });
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'A problem file of nabla4, version 1',
    type: 'object',
    required: ['kind'],
    properties: { kind: { enum: kinds.map(({ name }) => name) } },
    allOf: cases,
    definitions: Object.fromEntries([...definitions].map(([text, name]) => [name, JSON.parse(text)])),
  };
}
