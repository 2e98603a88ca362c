// A cheap test for data that no affordable grid could follow.

const probeCount = 64;
/** Multiples of the roots of primes fill a cube evenly. */
const primes = [2, 3, 5, 7, 11, 13, 17, 19];

/**
 * Whether g swings by a good part of its size within one of `steps` steps along a side of the box, and does so at a
 * quarter of the places tried. Jumps and narrow peaks, which are rare among those places, do not count.
 */
export function swingsEverywhere(g: (point: number[]) => number, box: ArrayLike<number>[], steps: number): boolean {
  const spread = (j: number, k: number): number => ((j + 0.5) * Math.sqrt(primes[k % primes.length])) % 1;
  let peak = 0;
  const swings = Array.from({ length: probeCount }, (_, j) => {
    // The step varies, so that it cannot be a whole number of waves everywhere.
    const step = (0.5 + (j + 0.5) / (2 * probeCount)) / steps;
    const [before, here, after] = [-step, 0, step].map((shift) =>
      g(box.map((side, k) => side[0] + (side[1] - side[0]) * (0.01 + 0.98 * spread(j, k) + shift / (k + 1)))),
    );
    peak = Math.max(peak, Math.abs(here));
    return Math.abs(before - 2 * here + after);
  });
  return swings.filter((swing) => swing > 0.2 * peak).length > probeCount / 4;
}
