import fc from 'fast-check';
import { test } from 'vitest';
import { Nabla4Error } from '../../src/core/errors';
import { parse } from '../../src/core/schema';
import { anyDomainSchema } from '../../src/geometry/domain';
import { readDxf, readGismo, readGmsh } from '../../src/io';
import { busyDrawing, fixture, sampleGismo } from './samples';

const words = [
  '0',
  '-1',
  '3',
  '1e308',
  '1e-320',
  '2147483648',
  '99999999999999',
  'NaN',
  '',
  '\n',
  '$',
  '\xff\xff\xff\x7f',
];
const mutation = fc.tuple(
  fc.constantFrom('byte', 'word', 'cut', 'repeat'),
  fc.nat(),
  fc.nat(255),
  fc.constantFrom(...words),
);

function mutate(text, [type, place, size, word]) {
  const [head, tail] = [text.slice(0, place % (text.length + 1)), text.slice(place % (text.length + 1))];
  if (type === 'byte') return head + String.fromCharCode(size) + tail.slice(1);
  if (type === 'word') return head.replace(/\S{0,24}$/, '') + word + tail.replace(/^\S{0,24}/, '');
  return head + (type === 'cut' ? tail.slice(size) : tail.slice(0, size) + tail);
}

const meshes = ['panel-22', 'panel-41-part', 'panel-22-bin-parametric', 'panel-41-bin-order2'];

test.each([
  ...meshes.map((name) => [name, fixture(`${name}.msh`), (data) => [readGmsh(data)]]),
  ['a drawing', Buffer.from(busyDrawing), (data) => readDxf(data).shapes],
  ['patches', Buffer.from(sampleGismo), (data) => [readGismo(data)]],
])('damage to %s gives valid geometry or a typed error', (_, bytes, read) => {
  const text = Buffer.from(bytes).toString('latin1');
  const property = fc.property(fc.array(fc.noBias(mutation), { minLength: 1, maxLength: 3 }), (mutations) => {
    let domains = [];
    try {
      domains = read(Buffer.from(mutations.reduce(mutate, text), 'latin1'));
    } catch (error) {
      if (!(error instanceof Nabla4Error)) throw error;
    }
    for (const domain of domains) parse(anyDomainSchema, domain);
  });
  fc.assert(property, { numRuns: 1000 });
});
