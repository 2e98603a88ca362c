import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/core/errors';
import { meshMeasure } from '../../src/geometry/mesh-measure';
import { readGmsh, writeGmsh } from '../../src/io';
import { fixture, fixtureText, savedForms } from './samples';

const groupSizes = ({ groups }) =>
  Object.fromEntries(
    Object.entries(groups).map(([name, { dimension, elements }]) => [name, [dimension, elements.length]]),
  );
const elementsOf = ({ blocks }) =>
  blocks.flatMap(({ kind, nodes, nodesPerElement: size }) =>
    Array.from({ length: nodes.length / size }, (_, i) => ({
      kind,
      nodes: [...nodes.slice(i * size, (i + 1) * size)],
    })),
  );
const format22 = (nodes, elements, extra = '') =>
  `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${extra}$Nodes\n${nodes.length}\n${nodes.join('\n')}\n$EndNodes\n$Elements\n${elements.length}\n${elements.join('\n')}\n$EndElements\n`;
const corners = ['1 0 0 0', '2 1 0 0', '3 0 1 0'];

describe('files that Gmsh wrote', () => {
  const forms = ['', '-bin-order2', '-parametric', '-bin-parametric'].flatMap((form) => [`22${form}`, `41${form}`]);

  test.each([...forms, '41-part', '41-bin-part'])('panel-%s has the area and groups of its model', (form) => {
    const mesh = readGmsh(fixture(`panel-${form}.msh`));
    expect(mesh.dimension).toBe(2);
    expect(meshMeasure(mesh)).toBeCloseTo(2, 11);
    expect(groupSizes(mesh)).toEqual({
      column: [0, 1],
      'Süd wall': [1, 4],
      held: [1, 4],
      70: [1, 2],
      '70 (surfaces)': [2, 4],
      slab: [2, 12],
    });
    const elements = elementsOf(mesh);
    const heights = [...mesh.groups['Süd wall'].elements].flatMap((i) =>
      elements[i].nodes.map((node) => mesh.coordinates[2 * node + 1]),
    );
    expect(new Set(heights)).toEqual(new Set([0]));
  });

  test.each([
    ['order1', 4, 8],
    ['order2', 10, 27],
    ['incomplete', 10, 20],
  ])('solid-%s has the volume of its model', (form, tetrahedron, hexahedron) => {
    const mesh = readGmsh(fixture(`solid-${form}.msh`));
    expect(meshMeasure(mesh)).toBeCloseTo(3, 10);
    expect(Object.fromEntries(mesh.blocks.map(({ kind, nodesPerElement }) => [kind, nodesPerElement]))).toMatchObject({
      tetrahedron,
      hexahedron,
    });
  });

  test.each(Object.keys(savedForms))('a file saved as %s reads the same', (form) => {
    for (const text of ['panel-22.msh', 'panel-41.msh'].map(fixtureText)) {
      expect(readGmsh(savedForms[form](text))).toEqual(readGmsh(text));
    }
  });

  test.each(['panel-22.msh', 'panel-41.msh', 'panel-22-bin-parametric.msh', 'solid-order1.msh'])(
    '%s cut off anywhere names the place',
    (name) => {
      const bytes = fixture(name);
      for (let length = 1; length < bytes.length - 1; length += 3) {
        expect(() => readGmsh(bytes.subarray(0, length))).toThrow(/^Gmsh file, (line|byte) \d+/);
      }
    },
  );
});

test.each([
  [8, false],
  [4, false],
  [4, true],
])('binary 4.1 with %i-byte sizes, little-endian: %s', (sizeBytes, isLittleEndian) => {
  const pack =
    (bytes, write) =>
    (...values) =>
      Buffer.concat(
        values.map((value) => {
          const buffer = Buffer.alloc(bytes);
          write(buffer, value);
          return isLittleEndian ? buffer.reverse() : buffer;
        }),
      );
  const ints = pack(4, (buffer, value) => buffer.writeInt32BE(value));
  const sizes = pack(sizeBytes, (buffer, value) => buffer.writeUInt32BE(value, sizeBytes - 4));
  const reals = pack(8, (buffer, value) => buffer.writeDoubleBE(value));
  const parts = [
    [`$MeshFormat\n4.1 1 ${sizeBytes}\n`, ints(1), '\n$EndMeshFormat\n'],
    [
      '$Nodes\n',
      sizes(1, 3, 1, 3),
      ints(2, 1, 0),
      sizes(3, 1, 2, 3),
      reals(0, 0, 0, 3, 0, 0, 0, 5, 0),
      '\n$EndNodes\n',
    ],
    ['$Elements\n', sizes(1, 1, 1, 1), ints(2, 1, 2), sizes(1, 1, 1, 2, 3), '\n$EndElements\n'],
  ];
  expect(meshMeasure(readGmsh(Buffer.concat(parts.flat().map((part) => Buffer.from(part)))))).toBe(7.5);
});

test('sparse tags, Fortran numbers, letter case, extra sections and odd names are read', () => {
  const extra = '$Notes\ncosts $5\n$EndNotes\n$PHYSICALNAMES\n1\n2 4 "__proto__"\n$endphysicalnames\n';
  const mesh = readGmsh(
    format22(
      ['900000000000 0 0 0', '7 2.0D+00 0 0', '5000000 0 .3d1 0'],
      ['1 2 2 4 1 7 5000000 900000000000', '2 2 0 5000000 7 900000000000'],
      extra,
    ),
  );
  expect(meshMeasure(mesh)).toBe(3);
  expect(Object.keys(mesh.groups)).toEqual(['__proto__']);
});

test('decimal coordinates are rounded as Number rounds them', () => {
  const spelled = fc.tuple(fc.double({ min: -1e3, max: 1e3, noNaN: true }), fc.integer({ min: 0, max: 20 }));
  fc.assert(
    fc.property(spelled, ([value, digits]) => {
      const word = value.toFixed(digits);
      return readGmsh(format22([...corners, `4 ${word} 0 0`], ['1 2 0 1 2 3'])).coordinates[6] === Number(word);
    }),
  );
});

test.each([
  [format22(corners, ['1 2 0 1 2 9']), /line 12, in \$Elements: an element uses node 9/],
  [format22(['1 0 0 0', '2 1 x 0'], []), /line 7, in \$Nodes: expected a number, but found "x"/],
  [format22(['1 0 0', '2 1 0 0'], []), /line 6, .*the line ends/],
  [format22([...corners, '3 1 1 0'], []), /line 9, .*node 3 is listed twice/],
  [format22(corners, ['1 2 0 1 2 3']).replace('\n3\n', '\n999999999999\n'), /line 9, .*found "\$EndNodes"/],
  [format22(corners, ['1 6 0 1 2 3 1 2 3']), /prism/],
  [format22(corners, ['1 21 0 1 2 3']), /-order 2/],
  [format22(corners, ['1 1 0 1 2']), /Physical Surface/],
  [format22(['1 0 0 0', '2 1 0 0', '3 0 1 1'], ['1 2 0 1 2 3']), /not parallel to the xy plane/],
  ['$MeshFormat\n4 0 8\n$EndMeshFormat\n', /format 4 is not read/],
  ['Point(1) = {0, 0, 0};', /no \$MeshFormat/],
])('bad file %# names the cause', (text, message) => {
  expect(() => readGmsh(text)).toThrow(InputError);
  expect(() => readGmsh(text)).toThrow(message);
});

test.each(['panel-22.msh', 'panel-41-bin-order2.msh', 'solid-order2.msh'])(
  '%s survives writing and reading',
  (name) => {
    const mesh = readGmsh(fixture(name));
    expect(readGmsh(writeGmsh(mesh))).toEqual(mesh);
  },
);

test('a name that the format cannot hold is refused', () => {
  const mesh = readGmsh(fixture('panel-22.msh'));
  expect(() => writeGmsh({ ...mesh, groups: { 'a\n$EndPhysicalNames': mesh.groups.slab } })).toThrow(/line break/);
});
