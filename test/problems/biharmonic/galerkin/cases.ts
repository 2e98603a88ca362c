// Problems with known solutions.
import { expect } from 'vitest';

const { PI, sin, cos, exp } = Math;

export const square = { type: 'rectangle', width: 1, height: 1 };
export const cube = { type: 'box', size: [1, 1, 1] };
export const lShape = {
  type: 'polygon',
  points: [
    [0, 0],
    [1, 0],
    [1, 1],
    [-1, 1],
    [-1, -1],
    [0, -1],
  ],
};

export const expectNear = (value, reference, relative) =>
  expect(Math.abs(value / reference - 1), `${value} against ${reference}`).toBeLessThan(relative);

function lastRemembered(compute) {
  let [last, value] = [NaN];
  return (x) => {
    if (x !== last) [last, value] = [x, compute(x)];
    return value;
  };
}

/** The product of a function along each axis. `factors[a](x)` lists its derivatives 0 to 4. */
export function separable(factors) {
  const axes = factors.map((_, a) => a);
  const lists = factors.map(lastRemembered);
  const partial = (...by) => {
    const [i, j, k] = [0, 1, 2].map((a) => by.filter((b) => b === a).length);
    return (x, y, z) => lists[0](x)[i] * lists[1](y)[j] * (lists[2]?.(z)[k] ?? 1);
  };
  const pairs = axes.flatMap((a) => axes.map((b) => [a, b]));
  const fourth = pairs.map(([a, b]) => partial(a, a, b, b));
  const hessian = Object.fromEntries(
    pairs.filter(([a, b]) => a <= b).map(([a, b]) => ['xyz'[a] + 'xyz'[b], partial(a, b)]),
  );
  const exact = { value: partial(), gradient: axes.map((a) => partial(a)), hessian };
  return {
    exact,
    partial,
    data: {
      load: (...at) => fourth.reduce((sum, term) => sum + term(...at), 0),
      boundary: { value: exact.value, gradient: exact.gradient },
    },
  };
}

export const wave =
  (k, phase = 0) =>
  (x) =>
    [0, 1, 2, 3, 4].map((n) => k ** n * sin(k * x + phase + (n * PI) / 2));
export const bump = (k) => (x) => wave(2 * k, -PI / 2)(x).map((term, n) => (term + (n === 0 ? 1 : 0)) / 2);
export const growth = (x) => [0, 1, 2, 3, 4].map(() => exp(x));

/** A polynomial from rows of a coefficient and an exponent for each axis. */
export function polynomial(terms) {
  const power = (n, factor) => (x) =>
    [0, 1, 2, 3, 4].map((k) =>
      k > n
        ? 0
        : factor * x ** (n - k) * [1, n, n * (n - 1), n * (n - 1) * (n - 2), n * (n - 1) * (n - 2) * (n - 3)][k],
    );
  const parts = terms.map(([factor, ...powers]) => separable(powers.map((n, a) => power(n, a === 0 ? factor : 1))));
  const sum = (pick) => {
    const picked = parts.map(pick);
    return (...at) => picked.reduce((total, term) => total + term(...at), 0);
  };
  const [{ exact: first }] = parts;
  const exact = {
    value: sum((part) => part.exact.value),
    gradient: first.gradient.map((_, a) => sum((part) => part.exact.gradient[a])),
    hessian: Object.fromEntries(
      Object.keys(first.hessian).map((name) => [name, sum((part) => part.exact.hessian[name])]),
    ),
  };
  const partial = (...by) => sum((part) => part.partial(...by));
  return {
    exact,
    partial,
    data: { load: sum((part) => part.data.load), boundary: { value: exact.value, gradient: exact.gradient } },
  };
}

/** Im z^(5/3) on the L-shape, and its derivatives. */
const cornerPart =
  (order, pick, factor = 1) =>
  (x, y) => {
    const angle = Math.atan2(y, x) + (y < -1e-13 ? 2 * PI : 0);
    return factor * [1, 5 / 3, 10 / 9][order] * Math.hypot(x, y) ** (5 / 3 - order) * pick((5 / 3 - order) * angle);
  };
export const corner = {
  value: cornerPart(0, sin),
  gradient: [cornerPart(1, sin), cornerPart(1, cos)],
  hessian: { xx: cornerPart(2, sin), yy: cornerPart(2, sin, -1), xy: cornerPart(2, cos) },
};
export const cornerProblem = { domain: lShape, boundary: { value: corner.value, gradient: corner.gradient } };

/** The same mesh with its nodes and cells shuffled, and every cell's corners rotated or reversed. */
export function shuffled(mesh, seed) {
  let state = seed + 1;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const order = (length) =>
    Array.from({ length }, (_, i) => [random(), i])
      .sort((a, b) => a[0] - b[0])
      .map(([, i]) => i);
  const { dimension } = mesh;
  const numbers = order(mesh.coordinates.length / dimension);
  const coordinates = [];
  for (const [old, number] of numbers.entries())
    for (let a = 0; a < dimension; a++) coordinates[dimension * number + a] = mesh.coordinates[dimension * old + a];
  const turn = (kind, nodes) => {
    const k = Math.floor(random() * 4);
    const ring = (list) => list.map((_, i) => list[(i + k) % list.length]);
    if (kind === 'polyhedron') return nodes;
    if (kind === 'hexahedron')
      return (random() < 0.5 ? [0, 4] : [4, 0]).flatMap((start) => ring(nodes.slice(start, start + 4)));
    return random() < 0.5 ? ring(nodes) : ring(nodes).reverse();
  };
  const inGroups = new Set(Object.values(mesh.groups).flatMap(({ elements }) => Array.from(elements)));
  let first = 0;
  const blocks = mesh.blocks.map((block) => {
    const size = block.nodesPerElement;
    const count = block.nodes.length / size;
    const elements = order(count).map((element, i) => (inGroups.has(first) ? i : element));
    first += count;
    return {
      ...block,
      nodes: elements.flatMap((element) =>
        turn(
          block.kind,
          Array.from(block.nodes)
            .slice(size * element, size * (element + 1))
            .map((node) => numbers[node]),
        ),
      ),
    };
  });
  return { ...mesh, coordinates, blocks };
}

/** Moves the nodes, by a function of each one's coordinates. */
export function moved({ coordinates, dimension, ...mesh }, move) {
  const nodes = Array.from({ length: coordinates.length / dimension }, (_, i) =>
    move(...Array.from(coordinates).slice(dimension * i, dimension * (i + 1))),
  );
  return { ...mesh, dimension, coordinates: nodes.flat() };
}

/** Keeps the unit square's sides, and bends every line inside. */
export const warp = (x, y) => [x + 0.3 * x * (1 - x) * sin(3 * y + 1), y + 0.35 * y * (1 - y) * cos(4 * x)];
