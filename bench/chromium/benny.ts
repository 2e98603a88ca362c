// The part of benny that the harness uses. benny itself needs Node.

type Case = () => { name: string; details: { min: number } };

/** As in benny, a sample is the mean of as many calls as fill 50 ms. Times are in seconds. */
function sample(run: () => unknown): number {
  const start = performance.now();
  let calls = 0;
  do {
    run();
    calls++;
  } while (performance.now() - start < 50);
  return (performance.now() - start) / calls / 1e3;
}

export default {
  add(name: string, run: () => unknown, { maxTime, minSamples }: { maxTime: number; minSamples: number }): Case {
    return () => {
      const end = performance.now() + 1e3 * maxTime;
      let min = Infinity;
      for (let i = 0; i < minSamples || performance.now() < end; i++) min = Math.min(min, sample(run));
      return { name, details: { min } };
    };
  },
  suite: (_title: string, ...cases: Case[]) => ({ results: cases.map((measure) => measure()) }),
};
