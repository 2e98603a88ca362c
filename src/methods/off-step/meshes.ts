// The graded meshes of Mohanty, Sarwer and Setia (2016), in which each step is a fixed multiple of the one before.

/** `ratio` is the paper's C: over n steps, each is C^(1/n) times the one before, going away from the fine place. */
export type Grading =
  | { type: 'uniform' }
  /** Fine at the left end if the ratio is above 1, and at the right end if it is below. */
  | { type: 'geometric'; ratio: number }
  /** Fine at both ends, with half of the steps in each half. */
  | { type: 'two-sided'; ratio: number }
  /** Fine on both sides of a point, by default the middle, with half of the steps on each side. */
  | { type: 'interior'; ratio: number; at?: number };

/** The n + 1 nodes from one point to another, with steps that grow by the ratio overall. */
function run(from: number, to: number, n: number, ratio: number): number[] {
  const rate = Math.log(ratio);
  const fraction = (i: number): number => (rate === 0 ? i / n : Math.expm1((rate * i) / n) / Math.expm1(rate));
  return Array.from({ length: n + 1 }, (_, i) => (i === n ? to : from + (to - from) * fraction(i)));
}

export function gradedMesh([a, b]: [number, number], intervals: number, grading: Grading): Float64Array {
  if (grading.type === 'uniform' || grading.type === 'geometric') {
    return Float64Array.from(run(a, b, intervals, grading.type === 'uniform' ? 1 : grading.ratio));
  }
  const half = intervals >> 1;
  const [middle, ratio] =
    grading.type === 'interior' ? [grading.at ?? (a + b) / 2, 1 / grading.ratio] : [(a + b) / 2, grading.ratio];
  return Float64Array.from(
    run(a, middle, half, ratio).concat(
      run(b, middle, intervals - half, ratio)
        .reverse()
        .slice(1),
    ),
  );
}
