export const unitSquare = [
  [0, 1],
  [0, 1],
];

/** The second example of Marinova and others: a pulse that moves to (0.7, 0.7). */
export const pulse = {
  box: unitSquare,
  velocity: [0.1, 0.1],
  diffusivity: 0,
  initial: 'exp(-(10*x - 3)^2 - (10*y - 3)^2)',
  time: 4,
};

/** The same in free space, in any dimension. */
export const gaussian = (nu) => (point, t) => {
  const spread = 1 + 400 * nu * t;
  const squares = Array.from(point).reduce((sum, x) => sum + (x - 0.3 - 0.1 * t) ** 2, 0);
  return Math.exp((-100 * squares) / spread) / spread ** (point.length / 2);
};

/** Their first example, with its first velocity corrected. */
export const vortices = (diffusivity, time) => ({
  box: [
    [0, 2 * Math.PI],
    [0, 2 * Math.PI],
  ],
  boundary: 'periodic',
  velocity: ['t * cos(y) * (cos(x) + sin(y))', 't * sin(x) * (cos(x) + sin(y))'],
  diffusivity,
  initial: 'cos(x) + sin(y)',
  time,
});

export function nodalError({ grid: { axes, values }, time }, exact) {
  return values.reduce((most, value, node) => {
    let rest = node;
    const point = axes.map((axis) => {
      const coordinate = axis[rest % axis.length];
      rest = Math.floor(rest / axis.length);
      return coordinate;
    });
    return Math.max(most, Math.abs(value - exact(point, time)));
  }, 0);
}

export const distance = (a, b) =>
  a.grid.values.reduce((most, value, i) => Math.max(most, Math.abs(value - b.grid.values[i])), 0);
export const rangeOf = ({ grid: { values } }) => [
  values.reduce((a, b) => Math.min(a, b)),
  values.reduce((a, b) => Math.max(a, b)),
];
