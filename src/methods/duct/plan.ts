// The grid of a duct, and the flow that hydraulics gives as a start.
import { modesOf } from './modes';
import type { Duct, Section, Space } from './space';

/** The rise of the surface of a flow that is uniform over the section. Undefined if the section cannot pass the flux. */
export function hydraulicRise({ gravity }: Duct, inlet: Section, { inner, outer, bed }: Section): number | undefined {
  if (gravity === undefined) return 0;
  const flux = ((inlet.outer - inlet.inner) * (1 - inlet.bed)) / (outer - inner);
  const [head, critical] = [1 + 0.5 / gravity - bed, Math.cbrt(flux ** 2 / gravity)];
  if (1.5 * critical > head) return undefined;
  // The flow stays on the side of the critical depth on which it arrives.
  let [near, far] = [critical, gravity > 1 ? head : 0];
  for (let i = 0; i < 55; i++) {
    const depth = (near + far) / 2;
    if (depth + (flux / depth) ** 2 / (2 * gravity) > head) far = depth;
    else near = depth;
  }
  return near + bed - 1;
}

export interface Layout {
  /** The stretch in which the walls or the bed vary, and half the strut's length. One of them is given. */
  varying?: [number, number];
  strut?: number;
  /** How far behind those the flow is wanted. */
  wake?: number;
  /** In units of a wavelength over 2π, everywhere. */
  damping: number;
}

export interface Plan {
  /** Of the longest steady waves behind the duct. Absent under a lid. */
  wavelength?: number;
  /** Whether the grid follows them. */
  hasWaves: boolean;
  /** The ends of the varying part, and of the part that is free of the absorbing zone. */
  start: number;
  end: number;
  last: number;
  spaceAt(level: number): Space;
}

const mostWavelengths = 45;

/** The steady wave of a given wave number across a stream: U²k² = gκ tanh κd, where κ is the whole wave number. */
function waveNumber(gravity: number, speed: number, depth: number, across: number): number {
  let k = gravity / speed ** 2 + across;
  for (let i = 0; i < 200; i++)
    k = Math.sqrt(gravity * Math.hypot(k, across) * Math.tanh(Math.hypot(k, across) * depth)) / speed;
  return k;
}

/** Steps from one place to another that grow from a first size to a largest. */
function marchFrom(from: number, to: number, first: number, most: number, growth: number): number[] {
  const gaps = [0];
  for (
    let step = Math.min(first, most);
    gaps[gaps.length - 1] < Math.abs(to - from);
    step = Math.min(most, step * growth)
  )
    gaps.push(gaps[gaps.length - 1] + step);
  return gaps.slice(1).map((gap) => from + (gap * (to - from)) / gaps[gaps.length - 1]);
}

export function planDuct(duct: Duct, { varying, strut, wake, damping }: Layout): Plan {
  const { gravity, sectionAt } = duct;
  const ends = [...(varying ?? []), ...(strut ? [-strut, strut] : [])];
  const [start, end] = [Math.min(...ends), Math.max(...ends)];
  const [inlet, outlet] = [sectionAt(start), sectionAt(end)].map((section) => ({ ...section, inner: 0 }));
  const depth = 1 + (hydraulicRise(duct, inlet, outlet) ?? 0) - outlet.bed;
  const speed = inlet.outer / (outlet.outer * depth);
  // A supercritical stream has only waves that also vary across it.
  const k =
    gravity && waveNumber(gravity, speed, depth, gravity * depth > 1.1 * speed ** 2 ? 0 : Math.PI / outlet.outer);
  const wavelength = k && (2 * Math.PI) / k;
  const margin = 4 * Math.max(inlet.outer, outlet.outer, 1);
  const hasWaves = wavelength !== undefined && end - start + (wake ?? 0) < (mostWavelengths - 12) * wavelength;
  const last = end + (wake ?? (hasWaves ? Math.max(8 * wavelength, Math.min(margin, 12 * wavelength)) : margin));
  const absorber = hasWaves ? 3 * wavelength : 0;
  // Waves that vary across the duct are shorter.
  const step = hasWaves
    ? Math.min(wavelength / 6, 1.6 / waveNumber(gravity as number, speed, depth, (4 * Math.PI) / outlet.outer))
    : Infinity;
  const hasBed = Array.from({ length: 200 }, (_, i) => sectionAt(start + ((end - start) * i) / 199).bed).some(
    (bed) => bed !== 0,
  );

  /** It grows behind the wake, and far upstream, where only the grid's own false waves arrive. */
  const absorption = (x: number): number =>
    Math.min(1, Math.max(0, (1.5 * (x - last)) / absorber, (3 * (start - x)) / margin - 1.5)) ** 2;

  function stopsAt(fineness: number): number[] {
    const [most, growth] = [step / fineness, 1 + 0.4 / fineness];
    const count = 2 * Math.ceil(7 * fineness);
    // The strut's edges are singular. A free surface cannot follow them closely without breaking.
    const crowding = gravity === undefined ? 0.97 : 0.6;
    const onStrut = Array.from(
      { length: strut ? count + 1 : 0 },
      (_, i) => (strut as number) * ((2 * i) / count - 1 - (crowding * Math.sin((2 * Math.PI * i) / count)) / Math.PI),
    );
    const first = strut ? onStrut[1] - onStrut[0] : (end - start) / count;
    const largest = Math.min(most, (end - start) / count);
    const before = strut && start < -1.05 * strut ? marchFrom(-strut, start, first, largest, growth).reverse() : [];
    const after = strut && end > 1.05 * strut ? marchFrom(strut, end, first, largest, growth) : [];
    const middle = strut ? [...before, ...onStrut, ...after] : [start, ...marchFrom(start, end, largest, largest, 1)];
    // An element is halved while it is too long for the waves, or a parabola does not follow the walls in it.
    const refine = (from: number, to: number, level: number): number[] => {
      const [a, b, c, d, e] = [0, 0.25, 0.5, 0.75, 1].map((t) => sectionAt(from + t * (to - from)));
      const stray = (key: 'outer' | 'bed'): number =>
        Math.abs(a[key] - 2 * b[key] + 2 * d[key] - e[key]) +
        Math.abs(a[key] - 4 * b[key] + 6 * c[key] - 4 * d[key] + e[key]);
      const isCoarse =
        to - from > 1.3 * most || (level < 5 && stray('outer') + stray('bed') > (4e-3 * (to - from)) / fineness ** 2);
      return isCoarse ? [...refine(from, (from + to) / 2, level + 1), ...refine((from + to) / 2, to, level + 1)] : [to];
    };
    const inner = [middle[0], ...middle.slice(1).flatMap((to, i) => refine(middle[i], to, 0))];
    const [head, tail] = [inner[0], inner[inner.length - 1]];
    const upstream = marchFrom(
      head,
      head - margin,
      Math.min(inner[1] - head, 0.3),
      Math.max(most, margin / 20),
      growth,
    ).reverse();
    return [
      ...upstream,
      ...inner,
      ...marchFrom(tail, last + absorber, Math.min(tail - inner[inner.length - 2], 0.3), most, growth),
    ];
  }

  function spaceAt(level: number): Space {
    const stops = stopsAt(1.4 ** level);
    const nodes = stops.flatMap((stop, i) => (i === 0 ? [stop] : [(stops[i - 1] + stop) / 2, stop]));
    const shortest = Math.min(hasWaves ? wavelength / 6 : Infinity, strut ?? (end - start) / 8);
    const isPlane = gravity === undefined && !hasBed;
    const across = strut
      ? hasWaves
        ? Math.min(24, 10 + (3 * inlet.outer) / wavelength)
        : 12
      : Math.min(12, 4 + inlet.outer / shortest / 2);
    return {
      stops,
      sections: nodes.map(sectionAt),
      up: modesOf(isPlane ? 0 : (hasBed ? 9 : 7) + 2 * level, hasBed || isPlane ? 0 : Math.asinh(0.8 / shortest), 1),
      across: modesOf(
        Math.round(across * 1.3 ** level),
        strut && !hasWaves ? Math.asinh((2 * inlet.outer) / strut) : 0,
        0,
      ),
      damping: (x) => (k ? (damping + (hasWaves ? absorption(x) : 0)) / k : 0),
      gravity,
    };
  }
  return { wavelength, hasWaves, start, end, last, spaceAt };
}
