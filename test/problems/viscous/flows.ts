// Flows that the tests and the validation page share.
export const circle = { type: 'circle', radius: 1 };

export const cavity = (reynolds: number) => ({
  shape: { type: 'rectangle', width: 1, height: 1 },
  viscosity: 1 / reynolds,
  edges: { top: { velocity: [1, 0] } },
});

const decay = 20 - Math.sqrt(400 + 4 * Math.PI ** 2);

/** Kovasznay's exact flow at a viscosity of 1/40. */
export const kovasznay = {
  u: (x, y) => 1 - Math.exp(decay * x) * Math.cos(2 * Math.PI * y),
  v: (x, y) => (decay * Math.exp(decay * x) * Math.sin(2 * Math.PI * y)) / (2 * Math.PI),
  vorticity: (x, y) =>
    ((decay ** 2 - 4 * Math.PI ** 2) * Math.exp(decay * x) * Math.sin(2 * Math.PI * y)) / (2 * Math.PI),
  pressure: (x) => (1 - Math.exp(2 * decay * x)) / 2,
};

/** The expanding channel of Napolitano and Orlandi's benchmark, as Carson (1994) gives it. */
export const expansion = (reynolds: number) => ({
  x: [0, reynolds / 3],
  lower: { y: `(tanh(2 - 30 * x / ${reynolds}) - tanh(2)) / 2` },
  upper: { y: 1, condition: 'symmetry' },
  inflow: '3 * (y - y^2 / 2)',
  viscosity: 1 / reynolds,
});

/** The cosine constriction of Hamdan, Hajji, Ford and Abu Zaytoon (2018). */
export function constriction(height: number, reynolds: number) {
  const wall = (x) => (Math.abs(x) <= 1 ? 1 - height * (1 + Math.cos(Math.PI * x)) : 1);
  return {
    x: [-4, 4],
    lower: { y: (x) => -wall(x) },
    upper: { y: wall },
    inflow: '1 - y^2',
    viscosity: 1 / (reynolds || 1),
    inertia: reynolds > 0,
    outflow: 'developed',
  };
}

export const step = {
  x: [0, 6],
  lower: { y: (x) => (x < 2 ? 0.4 : 0) },
  upper: { y: 1.4 },
  inflow: '6 * (y - 0.4) * (1.4 - y)',
  viscosity: 1 / 50,
  outflow: 'developed',
};
