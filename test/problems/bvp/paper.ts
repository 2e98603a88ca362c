// The seven problems of Mohanty, Sarwer and Setia (2016), on [0, 1]. Each `exact` gives u to u⁗ of one component.
const { sin, cos, exp, sinh, cosh, sqrt } = Math;

const binomials = [[1], [1, 1], [1, 2, 1], [1, 3, 3, 1], [1, 4, 6, 4, 1]];
const product = (a, b) => binomials.map((row, n) => row.reduce((sum, weight, k) => sum + weight * a[k] * b[n - k], 0));
const falling = (n, k) => (k === 0 ? 1 : n * falling(n - 1, k - 1));
const orders = [0, 1, 2, 3, 4];
const power = (x, n) => orders.map((k) => (k > n ? 0 : falling(n, k) * x ** (n - k)));
const wave = (x, rate = 1) => orders.map((k) => rate ** k * sin(rate * x + (k * Math.PI) / 2));

/** The problem with this f, plus whatever forcing makes `exact` its solution. */
function forced(f, exact, isForced = true) {
  const end = (x) => ({ u: exact(x)[0], du: exact(x)[1] });
  const forcing = (x) => exact(x)[4] - f(x, ...exact(x));
  const whole = isForced ? (x, ...states) => f(x, ...states) + forcing(x) : f;
  return { problem: { interval: [0, 1], f: whole, left: end(0), right: end(1) }, exact: (x) => exact(x)[0] };
}

const ramp = (f, exact) => ({ problem: { interval: [0, 1], f, left: { u: 0, du: 0 }, right: { u: 1, du: 0 } }, exact });

export const stiffLinear = (K) =>
  forced(
    (x, u, _du, d2u) => (1 + K) * d2u - K * u + (K * x * x) / 2 - 1,
    (x) => [1 + (x * x) / 2 + sinh(x), x + cosh(x)],
    false,
  );

export const perturbed = (epsilon) =>
  forced(
    (_x, u) => u / epsilon,
    (x) => product(product(power(x, 8), power(x - 1, 4)), wave(x, epsilon)),
  );

export function reaction(lambda) {
  const [r, E] = [sqrt(lambda), exp(-sqrt(lambda))];
  return ramp(
    (_x, _u, _du, d2u) => lambda * d2u,
    (x) => (exp(-r * x) - exp(-r * (1 - x)) + r * (E + 1) * x + E - 1) / (r + (2 + r) * E - 2),
  );
}

export function convection(lambda) {
  const E = exp(-lambda);
  return ramp(
    (_x, _u, _du, _d2u, d3u) => -lambda * d3u,
    (x) => (2 * exp(-lambda * x) + lambda * (E - 1) * x * x + 2 * lambda * x - 2) / (lambda + (lambda + 2) * E - 2),
  );
}

export const porous = (lambda) =>
  forced(
    (_x, u, _du, _d2u, d3u) => lambda * u * d3u,
    (x) => product([1 - x * x, -2 * x, -2, 0, 0], Array(5).fill(exp(x))),
  );

export const polarTerms = (x, _u, du, d2u, d3u) => (-2 * d3u) / x + d2u / x ** 2 - du / x ** 3;
export const polar = () => forced(polarTerms, (x) => product(power(x, 4), wave(x)));

/** u = cos x and v = eˣ. */
export const coupledPlate = {
  interval: [0, 1],
  f: (x, _u, [du, dv], [d2u, d2v]) => [
    (du * d2v + dv * d2u + exp(x) * (sin(x) + cos(x))) / x + cos(x),
    (sin(x) * cos(x) - du * d2u) / x + exp(x),
  ],
  left: { u: [1, 1], du: [0, 1] },
  right: { u: [cos(1), Math.E], du: [-sin(1), Math.E] },
};

/** u⁗ = 5uu‴, for which an independent collocation gives u(½) = 0.4230200718. */
export const discs = ramp('5 * u * d3u').problem;
