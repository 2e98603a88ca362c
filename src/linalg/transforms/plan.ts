// Fourier and sine transforms along the lines of a grid, on workspace pointers. A plan lasts as long as its workspace.
import type { Pointer, Workspace } from '../../wasm/workspace';
import type { GridLines } from '../lines/grid';

/** Transforms every line of the grid at a pointer, in place. */
export type GridTransform = (grid: Pointer) => void;

/** Rows of complex numbers are written to `input`; `run` spoils it and returns the address of the transformed rows. */
interface RowTransform {
  input: Pointer;
  run(): Pointer;
}

const complexBytes = 16;
/** Past this sum of prime factors, Bluestein's two padded transforms are quicker than the passes. */
const mostFactorSum = 100;
const mostCachedBytes = 32 * 2 ** 20;

const cachedRoots = new Map<string, Float64Array>();

/** exp(−2πi·turns(j)/n) for j below `count`. Sines cost more than a transform, so recent tables are kept. */
function putRoots(workspace: Workspace, n: number, count: number, isChirp = false): Pointer {
  const key = [n, count, isChirp].join();
  let roots = cachedRoots.get(key);
  if (!roots) {
    roots = new Float64Array(2 * count);
    for (let j = 0, turns = 0; j < count; turns = (turns + (isChirp ? 2 * j + 1 : 1)) % n, j++) {
      // Whole quarter turns are taken exactly, which leaves an angle of at most 45°.
      const quarters = Math.round((4 * turns) / n);
      const angle = ((Math.PI / 2) * (4 * turns - quarters * n)) / n;
      const sign = quarters & 2 ? -1 : 1;
      roots[2 * j] = sign * (quarters & 1 ? -Math.sin(angle) : Math.cos(angle));
      roots[2 * j + 1] = -sign * (quarters & 1 ? Math.cos(angle) : Math.sin(angle));
    }
    const bytes = [...cachedRoots.values(), roots].reduce((sum, table) => sum + table.byteLength, 0);
    if (bytes > mostCachedBytes || cachedRoots.size >= 32) cachedRoots.clear();
    if (roots.byteLength <= mostCachedBytes) cachedRoots.set(key, roots);
  }
  return workspace.putFloats(roots);
}

/** The sum of n's prime factors above 5. */
function roughness(n: number): number {
  let sum = 0;
  for (let p = 2; p * p <= n; p++) for (; n % p === 0; n /= p) sum += p > 5 ? p : 0;
  return sum + (n > 5 ? n : 0);
}

/** The least number from `least` up with no prime factor above 5. */
function smoothFrom(least: number): number {
  let best = Infinity;
  for (let fives = 1; fives < 5 * least; fives *= 5) {
    for (let odd = fives; odd < 3 * least; odd *= 3) {
      let size = odd;
      while (size < least) size *= 2;
      best = Math.min(best, size);
    }
  }
  return best;
}

/** Xₖ = Σ xⱼ·exp(−2πijk/n), on rows of `lanes` complex numbers. */
function planRows(workspace: Workspace, n: number, lanes: number): RowTransform {
  const { fourierRows, multiplyRows } = workspace.kernels;
  const size = roughness(n) <= mostFactorSum ? n : smoothFrom(2 * n - 1);
  const roots = putRoots(workspace, size, size);
  const [input, spare] = [workspace.floats(2 * lanes * size), workspace.floats(2 * lanes * size)];
  const other = (rows: Pointer): Pointer => (rows === input ? spare : input);
  const transform = (rows: Pointer, width = lanes): Pointer => fourierRows(size, width, roots, rows, other(rows)) >>> 0;
  if (size === n) return { input, run: () => transform(input) };

  // Bluestein: jk = (j² + k² − (k − j)²)/2 turns the transform into a convolution with the conjugate chirp.
  const chirp = putRoots(workspace, 2 * n, n, true);
  const filter = workspace.floats(2 * size);
  const taps = workspace.floatView(input, 2 * size).fill(0);
  const chirpValues = workspace.floatView(chirp, 2 * n);
  for (let j = 0; j < n; j++) {
    const mirror = (size - j) % size;
    taps[2 * j] = taps[2 * mirror] = chirpValues[2 * j];
    taps[2 * j + 1] = taps[2 * mirror + 1] = -chirpValues[2 * j + 1];
  }
  workspace.copyFloats(transform(input, 1), filter, 2 * size);
  const row = complexBytes * lanes;
  return {
    input,
    run() {
      multiplyRows(n, lanes, 1, 0, chirp, 1, input, input, 1);
      workspace.floatView(input + n * row, 2 * lanes * (size - n)).fill(0);
      const spectrum = transform(input);
      const reversed = other(spectrum);
      reverseRows(workspace, size, lanes, 1 / size, filter, 1, spectrum, reversed);
      const result = transform(reversed);
      multiplyRows(n, lanes, 1, 0, chirp, 1, result, result, 1);
      return result;
    },
  };
}

/** Row −j (mod n) of the target ← scale·factors[j·step]·row j. A forward transform of that is an inverse one. */
function reverseRows(
  { kernels }: Workspace,
  n: number,
  lanes: number,
  scale: number,
  factors: Pointer,
  step: number,
  source: Pointer,
  target: Pointer,
): void {
  const row = complexBytes * lanes;
  kernels.multiplyRows(1, lanes, scale, 0, factors, 0, source, target, 1);
  const rest = factors + complexBytes * step;
  kernels.multiplyRows(n - 1, lanes, scale, 0, rest, step, source + row, target + (n - 1) * row, -1);
}

/** Real lines in a panel: neighbors pair up as the two parts of a complex line. */
const panelLines = ({ count }: GridLines): number => Math.min(8, count + (count % 2));

function forEachPanel(
  { kernels }: Workspace,
  lines: GridLines,
  panel: Pointer,
  transform: () => Pointer,
): GridTransform {
  const { length, step, count } = lines;
  const lanes = panelLines(lines);
  return (grid) => {
    for (let first = 0; first < count; first += lanes) {
      kernels.movePanel(length, step, count, false, first, lanes, grid, panel, false);
      kernels.movePanel(length, step, count, false, first, lanes, grid, transform(), true);
    }
  };
}

/** `lines` counts complex numbers, each stored as its real and imaginary part. The inverse divides by the length. */
export function planFourier(workspace: Workspace, lines: GridLines, isInverse: boolean): GridTransform {
  const n = lines.length;
  const parts = { length: n, step: 2 * lines.step, count: 2 * lines.count };
  const lanes = panelLines(parts) / 2;
  const { input, run } = planRows(workspace, n, lanes);
  if (!isInverse) return forEachPanel(workspace, parts, input, run);
  const [one, panel] = [workspace.putFloats([1, 0]), workspace.floats(2 * lanes * n)];
  return forEachPanel(workspace, parts, panel, () => {
    reverseRows(workspace, n, lanes, 1 / n, one, 0, panel, input);
    return run();
  });
}

export type SineType = 1 | 2 | 3 | 4;

/**
 * yₖ = 2 Σ xⱼ sin(2π(k + a)(j + b)/period), where a and b are 1 or ½ by the type. Since 2 sin θ = i(e^−iθ − e^iθ), this
 * is a Fourier transform of x and its mirror image. A half in a or b becomes a twist before or after it.
 */
export function planSine(workspace: Workspace, lines: GridLines, type: SineType, isInverse: boolean): GridTransform {
  const { multiplyRows } = workspace.kernels;
  const n = lines.length;
  const period = type === 1 ? 2 * n + 2 : 2 * n;
  // The inverse is the transform with a and b exchanged, divided by the period.
  const halves = [type > 2, type % 2 === 0];
  const [halfA, halfB] = (isInverse ? halves.reverse() : halves).map(Number);
  const scale = isInverse ? 1 / period : 1;
  const lanes = panelLines(lines) / 2;
  const row = complexBytes * lanes;
  const { input, run } = planRows(workspace, period, lanes);
  const twists = putRoots(workspace, 2 * period, type === 1 ? 1 : period);
  const twist = (isUsed: number, index: number): Pointer => twists + isUsed * index * complexBytes;
  const [first, last, wanted] = [1 - halfB, period - 1, 1 - halfA];
  const angle = (halfA * halfB * Math.PI) / (2 * period);
  const panel = input + first * row;
  return forEachPanel(workspace, lines, panel, () => {
    if (!halfB) workspace.floatView(input, 2 * lanes).fill(0);
    if (type === 1) workspace.floatView(input + (n + 1) * row, 2 * lanes).fill(0);
    // With a half in a alone, the last entry is its own mirror image.
    const mirrored = halfA > halfB ? n - 1 : n;
    multiplyRows(mirrored, lanes, halfA ? 1 : -1, 0, twist(halfA, last), -halfA, panel, input + last * row, -1);
    if (halfA) multiplyRows(n, lanes, 1, 0, twist(1, first), 1, panel, panel, 1);
    const result = run() + wanted * row;
    const [re, im] = [scale * Math.sin(angle), scale * Math.cos(angle)];
    multiplyRows(n, lanes, re, im, twist(halfB, wanted), halfB, result, result, 1);
    return result;
  });
}
