// Plates that the tests and the validation page share.
export const square = { type: 'rectangle', width: 1, height: 1 };
export const disc = { type: 'circle', radius: 1 };
export const material = { D: 1, nu: 0.3 };
export const pressure = [{ type: 'pressure', value: 1 }];
export const polygon = (points, more) => ({ type: 'polygon', points, ...more });
export const regularPolygon = (count) =>
  polygon(
    Array.from({ length: count }, (_, i) => [Math.cos((2 * Math.PI * i) / count), Math.sin((2 * Math.PI * i) / count)]),
  );

const cos30 = Math.sqrt(3) / 2;
export const rhombus = polygon([
  [0, 0],
  [1, 0],
  [1 + cos30, 0.5],
  [cos30, 0.5],
]);
export const rhombusCenter = [(1 + cos30) / 2, 0.25];

/** Letters for the edges x = 0, x = a, y = 0 and y = b. */
export function edgesOf(code) {
  const types = { C: 'clamped', S: 'simple', F: 'free', G: 'guided' };
  return Object.fromEntries(['left', 'right', 'bottom', 'top'].map((name, i) => [name, types[code[i]]]));
}
