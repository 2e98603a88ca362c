type Plane = (x: number, y: number) => number;
type Factor = ((x: number) => number)[];

/** u = f(x)·g(y), from each factor's derivatives of orders 0, 1, 2 and 4. */
function product([f, f1, f2, f4]: Factor, [g, g1, g2, g4]: Factor) {
  const exact: Plane = (x, y) => f(x) * g(y);
  const load: Plane = (x, y) => f4(x) * g(y) + 2 * f2(x) * g2(y) + f(x) * g4(y);
  const gradient: Plane[] = [(x, y) => f1(x) * g(y), (x, y) => f(x) * g1(y)];
  return {
    exact,
    problem: {
      domain: { type: 'rectangle', width: 1, height: 1 } as const,
      load,
      boundary: { value: exact, gradient },
    },
  };
}

const { PI, sin, cos, sinh, cosh } = Math;
const bump = (c: number): Factor => [
  (x) => c * x ** 4 * (x - 1) ** 2,
  (x) => c * (6 * x ** 5 - 10 * x ** 4 + 4 * x ** 3),
  (x) => c * (30 * x ** 4 - 40 * x ** 3 + 12 * x * x),
  (x) => c * (360 * x * x - 240 * x + 24),
];

/** Those of Tang and Christov: sin²πx sinh²y, and 2350 x⁴(x − 1)² y⁴(y − 1)². */
export const examples = {
  a: product(
    [
      (x) => sin(PI * x) ** 2,
      (x) => PI * sin(2 * PI * x),
      (x) => 2 * PI ** 2 * cos(2 * PI * x),
      (x) => -8 * PI ** 4 * cos(2 * PI * x),
    ],
    [(y) => sinh(y) ** 2, (y) => sinh(2 * y), (y) => 2 * cosh(2 * y), (y) => 8 * cosh(2 * y)],
  ),
  b: product(bump(2350), bump(1)),
};
