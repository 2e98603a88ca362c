/** A generator of numbers from 0 to 1 (mulberry32). */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), state | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}

/**
 * A star-shaped plate about the origin, with some curved edges, perhaps a hole, and mixed supports and loads.
 * Returns it with the total load apart from the pressure, and points on it at which to compare solutions.
 */
export function randomPlate(seed) {
  const random = seeded(seed);
  const between = (low, high) => low + (high - low) * random();
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];
  const count = 5 + Math.floor(random() * 6);
  const points = Array.from({ length: count }, (_, i) =>
    polar(between(0.7, 1.6), (2 * Math.PI * (i + between(-0.25, 0.25))) / count),
  );
  const bulges = points.map(() => (random() < 0.25 ? between(-0.08, 0.15) : 0));
  const hole = pick(
    undefined,
    undefined,
    { type: 'circle', radius: between(0.03, 0.15) },
    { type: 'rectangle', width: between(0.1, 0.2), height: between(0.1, 0.2), origin: [-0.1, -0.1] },
  );
  const inRing = () => polar(between(0.2, 0.36), between(0, 2 * Math.PI));
  const kinds = pick(['simple'], ['simple', 'free'], ['clamped', 'simple', 'guided', 'free'], ['clamped', 'free']);
  const edges = Object.fromEntries(points.map((_, i) => [`edge${i}`, pick(...kinds)]));
  edges.edge0 = kinds[0];
  edges.edge2 = kinds[0];
  edges.holes = pick('free', 'free', 'simple', 'clamped');
  const chord = () => {
    const angle = between(0, 2 * Math.PI);
    return { from: polar(between(0.25, 0.36), angle), to: polar(between(0.25, 0.36), angle + between(0.4, 1.2)) };
  };
  const supports = [];
  if (random() < 0.4)
    supports.push({ type: 'point', at: inRing(), ...pick({}, { stiffness: 50 }, { settlement: 1e-3 }) });
  if (random() < 0.25) supports.push({ type: 'line', ...chord() });
  const loads = [{ type: 'pressure', value: 1 }];
  let extraLoad = 0;
  if (random() < 0.4) {
    loads.push({ type: 'point', at: inRing(), force: 0.7 });
    extraLoad += 0.7;
  }
  if (random() < 0.3) {
    const { from, to } = chord();
    loads.push({ type: 'line', from, to, force: 2 });
    extraLoad += 2 * Math.hypot(to[0] - from[0], to[1] - from[1]);
  }
  if (random() < 0.3) {
    loads.push({
      type: 'pressure',
      value: 10,
      region: { type: 'circle', radius: 0.07, center: polar(0.28, between(0, 7)) },
    });
    extraLoad += 10 * Math.PI * 0.07 ** 2;
  }
  const material = pick({ D: 1, nu: 0.3 }, { D: 2, nu: between(0, 0.5) }, { D11: 4, D22: 1, D12: 0.3, D66: 0.6 });
  const shape = { type: 'polygon', points, bulges, holes: hole ? [hole] : [] };
  const probes = [
    ...points.flatMap((point) =>
      [1, 0.9999, 0.9996, 0.999, 0.996, 0.99, 0.96, 0.8, 0.5].map((part) => point.map((value) => part * value)),
    ),
    ...Array.from({ length: 20 }, inRing),
    ...[...supports, ...loads].flatMap(({ at, from }) => (at || from ? [at ?? from] : [])),
  ];
  const foundation = random() < 0.15 ? 10 ** between(0, 4) : 0;
  return { problem: { shape, material, edges, supports, loads, foundation }, extraLoad, probes };
}
