import { withView } from '../../src/problems/view';

/** A result on a rectangle whose fields are the given functions. Like a solver's, its cells repeat shared points. */
export function gridResult(
  fields,
  { box = [0, 0, 2, 1], cells = 24, title = 'Plate', marks = [], singularPoints = [] } = {},
) {
  const [left, bottom, right, top] = box;
  const at = (i, j) => [left + ((right - left) * i) / cells, bottom + ((top - bottom) * j) / cells];
  const squares = Array.from({ length: cells * cells }, (_, cell) => {
    const [i, j] = [cell % cells, Math.floor(cell / cells)];
    return [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)];
  });
  const sample = (name, points) =>
    Float64Array.from({ length: points.length / 2 }, (_, i) => {
      const [x, y] = [points[2 * i], points[2 * i + 1]];
      return x >= left && x <= right && y >= bottom && y <= top ? fields[name](x, y) : NaN;
    });
  const points = new Float64Array(squares.flat(2));
  const triangles = new Int32Array(squares.flatMap((_, cell) => [0, 1, 2, 0, 2, 3].map((corner) => 4 * cell + corner)));
  return withView({}, () => ({
    type: 'surface',
    title,
    fields: Object.keys(fields).map((name) => ({ name, label: name, isUnbounded: singularPoints.length > 0 })),
    tessellate: () => ({ points, triangles, values: (name) => sample(name, points) }),
    sample,
    meshLines: () => squares,
    marks: () => marks,
    singularPoints,
  }));
}
