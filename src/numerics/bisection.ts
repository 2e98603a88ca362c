/** The point between a and b at which a test turns from its answer at a to the other, to 2^−steps of their distance. */
export function bisect(test: (x: number) => boolean, a: number, b: number, steps = 50): number {
  const first = test(a);
  for (let step = 0; step < steps; step++) {
    const middle = (a + b) / 2;
    if (test(middle) === first) a = middle;
    else b = middle;
  }
  return (a + b) / 2;
}

/** A zero of a smooth f between a and b, where its signs differ, by the Illinois form of regula falsi. */
export function findZero(f: (x: number) => number, a: number, b: number, tolerance: number): number {
  let [atA, atB] = [f(a), f(b)];
  for (let step = 0; step < 100 && atB !== 0 && atB !== atA && Math.abs(b - a) > tolerance; step++) {
    const x = b - (atB * (b - a)) / (atB - atA);
    const value = f(x);
    if (value * atB < 0) [a, atA] = [b, atB];
    else atA /= 2;
    if (Math.abs(x - b) < 1e-3 * tolerance) return x;
    [b, atB] = [x, value];
  }
  return b;
}

/** The stretches between ascending samples on which f is negative, and somewhere below −noise. */
export function negativeStretches(
  f: (x: number) => number,
  samples: readonly number[],
  noise: number,
): [number, number][] {
  const values = samples.map((x) => f(x));
  const edge = (inside: number, outside: number): number =>
    outside in samples ? bisect((x) => f(x) < 0, samples[inside], samples[outside]) : samples[inside];
  const stretches: [number, number][] = [];
  for (let i = 0; i < samples.length; i++) {
    if (!(values[i] < -noise)) continue;
    let [first, last] = [i, i];
    while (values[first - 1] < 0) first--;
    while (values[last + 1] < 0) last++;
    // Within the noise, a stretch that all but reaches an end does reach it.
    const isQuiet = (part: number[]): boolean => part.every((value) => Math.abs(value) <= noise);
    if (isQuiet(values.slice(0, first))) first = 0;
    if (isQuiet(values.slice(last + 1))) last = samples.length - 1;
    stretches.push([edge(first, first - 1), edge(last, last + 1)]);
    i = last;
  }
  return stretches;
}
