import { expect, test } from 'vitest';
import { InputError } from '../../src/core/errors';
import { parse } from '../../src/core/schema';
import { domainSchema } from '../../src/geometry/shape';

const mesh = { type: 'mesh', dimension: 2, coordinates: [0, 0, 1, 0, 0, 1], groups: {} };

test.each([
  [{ type: 'circle', raduis: 1 }, 'shape has an unknown key "raduis". Did you mean "radius"?'],
  [{ type: 'circle', radius: 1, centre: [0, 0] }, 'shape has an unknown key "centre". Did you mean "center"?'],
  [{ type: 'circle' }, 'shape.radius is missing.'],
  [{ type: 'circel', radius: 1 }, 'shape.type cannot be "circel". Did you mean "circle"?'],
  [{ type: 'circle', radius: -1 }, 'shape.radius is -1; expected a positive number.'],
  [{ type: 'circle', radius: Infinity }, 'shape.radius is Infinity; expected a finite number.'],
  [{ type: 'circle', radius: '1' }, 'shape.radius is "1"; expected number.'],
  [{ type: 'circle', radius: 1, center: [0, 0, 0] }, 'shape.center has too many entries; expected a point [x, y].'],
  [{ type: 'circle', radius: 1, holes: [{ type: 'circle', radius: NaN }] }, 'shape.holes[0].radius is NaN'],
  [{ ...mesh, blocks: [{ kind: 'triangle', nodesPerElement: 3, nodes: [0, 1, 3] }] }, 'a node outside 0 to 2'],
  [null, 'shape is null'],
])('%j is refused by name', (input, message) => {
  expect(() => parse(domainSchema, input, 'shape')).toThrow(InputError);
  expect(() => parse(domainSchema, input, 'shape')).toThrow(message);
});
