// The examples of Li, Lee, Chiang and Liu (2011), and of Christodoulou, Elliotis, Georgiou and Xenophontos (2012).
export const smooth = {
  value: 'exp(x)*cos(y) + (x^2 + y^2)*exp(y)*cos(x)',
  gradient: [
    'exp(x)*cos(y) + exp(y)*(2*x*cos(x) - (x^2 + y^2)*sin(x))',
    '-exp(x)*sin(y) + (2*y + x^2 + y^2)*exp(y)*cos(x)',
  ],
};
const byYy = '-exp(x)*cos(y) + (2 + 4*y + x^2 + y^2)*exp(y)*cos(x)';
const square = { type: 'rectangle', width: 2, height: 2, origin: [-1, -1] };
export const clampedSquare = { domain: square, boundary: smooth };
const hinged = { value: smooth.value, secondNormalDerivative: byYy };
export const mixedSquare = { domain: square, boundary: { default: smooth, top: hinged, bottom: hinged } };

export const crack = {
  domain: {
    type: 'polygon',
    points: [
      [0, 0],
      [1, 0],
      [1, 1],
      [-1, 1],
      [-1, 0],
    ],
  },
  boundary: {
    edge4: 'clamped',
    edge1: { value: 1, secondNormalDerivative: 0 },
    default: { normalDerivative: 0, thirdNormalDerivative: 0 },
  },
};

export const stickSlip = {
  domain: {
    type: 'polygon',
    points: [
      [0, 1],
      [-3, 1],
      [-3, 0],
      [3, 0],
      [3, 1],
    ],
    names: ['wall', 'inlet', 'axis', 'outlet', 'surface'],
  },
  boundary: {
    wall: 'clamped',
    inlet: { value: 'y*(3 - y^2)/2 - 1', laplacian: '-3*y' },
    axis: { value: -1, laplacian: 0 },
    outlet: { value: 'y - 1', laplacian: 0 },
    surface: { value: 0, laplacian: 0 },
  },
};
