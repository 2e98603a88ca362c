// Meshes that tests and benchmarks build.

/** The unit square, with cells of both orientations and the groups left, right, middle (x = ½) and leftHalf. */
export function gridMesh(count, { kind = 'triangle', move = (x, y) => [x, y] } = {}) {
  const node = (i, j) => j * (count + 1) + i;
  const coordinates = [];
  const cells = [];
  const leftHalf = [];
  for (let j = 0; j <= count; j++) {
    for (let i = 0; i <= count; i++) {
      coordinates.push(...move(i / count, j / count));
      if (i === count || j === count) continue;
      const [a, b, c, d] = [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)];
      for (const cell of kind === 'triangle'
        ? [
            [a, b, c],
            [a, d, c],
          ]
        : [[a, b, c, d]]) {
        if (2 * i < count) leftHalf.push(cells.length);
        cells.push(cell);
      }
    }
  }
  const steps = Array.from({ length: count }, (_, j) => j);
  const lines = [0, count, count >> 1].flatMap((i) => steps.flatMap((j) => [node(i, j), node(i, j + 1)]));
  const lineGroup = (k) => ({ dimension: 1, elements: steps.map((j) => cells.length + k * count + j) });
  return {
    type: 'mesh',
    dimension: 2,
    coordinates,
    blocks: [
      { kind, nodesPerElement: cells[0].length, nodes: cells.flat() },
      { kind: 'line', nodesPerElement: 2, nodes: lines },
    ],
    groups: {
      left: lineGroup(0),
      right: lineGroup(1),
      middle: lineGroup(2),
      leftHalf: { dimension: 2, elements: leftHalf },
    },
  };
}

/** One ring of quadrilaterals between the radii ½ and 1, stretched along x. */
export function ringMesh({ around, isSecondOrder = false, digits = 17, stretch = 1 }) {
  const coordinates = [];
  for (let i = 0; i < 2 * around; i++) {
    const angle = (Math.PI * i) / around;
    for (const radius of [0.5, 0.75, 1]) coordinates.push(stretch * radius * Math.cos(angle), radius * Math.sin(angle));
  }
  const node = (i, k) => 3 * (i % (2 * around)) + k;
  const nodes = Array.from({ length: around }, (_, cell) => {
    const i = 2 * cell;
    const middles = [node(i, 1), node(i + 1, 2), node(i + 2, 1), node(i + 1, 0)];
    return [node(i, 0), node(i, 2), node(i + 2, 2), node(i + 2, 0), ...(isSecondOrder ? middles : [])];
  });
  return {
    type: 'mesh',
    dimension: 2,
    coordinates: coordinates.map((value) => Number(value.toFixed(digits))),
    blocks: [{ kind: 'quadrilateral', nodesPerElement: nodes[0].length, nodes: nodes.flat() }],
    groups: {},
  };
}
