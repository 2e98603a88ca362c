// The capacitance system of any chain and any clamped walls, by LU factors with pivoting, as it may be indefinite.

import { range } from '../../core/arrays';
import { checkLimit } from '../../core/limits';
import { denseLu } from '../../linalg/dense/factor';
import { factorIn } from '../../linalg/matrix';
import { type Pointer, withWorkspace } from '../../wasm/workspace';
import type { Capacitance, Clamping } from './chain';
import { axisAlong, stepOf, walls } from './grid';
import type { Modes } from './modes';
import type { Operator, Stage } from './schemes';

/** Modes of one axis that its walls couple with one another and with no others, and the mix of the walls that does. */
interface Family {
  modes: number[];
  near: number;
  far: number;
}

/** The system for one family of each axis. Its unknowns come by axis, then by level, then by mode along the wall. */
interface Block {
  families: Family[];
  /** For each axis, the modes along its walls, or none if they are not clamped. */
  along: number[][];
  size: number;
  matrix: Pointer;
}

const mostEntries = 2 ** 25;

const shareOf = ({ near, far }: Family, mode: number): number => near + (mode & 1 ? -far : far);

function familiesOf(count: number, [isNear, isFar]: boolean[]): Family[] {
  const all = range(count);
  if (isNear && isFar)
    return [1, -1].map((far, parity) => ({ modes: all.filter((k) => k % 2 === parity), near: 1, far }));
  if (isNear || isFar) return [{ modes: all, near: Number(isNear), far: Number(isFar) }];
  return all.filter((k) => k % 16 === 0).map((k) => ({ modes: all.slice(k, k + 16), near: 0, far: 0 }));
}

/** Solves the chain for an edge value of 1 in every mode of one level, on the near wall of an axis. */
function respond(modes: Modes, stages: Stage[], axis: number, unit: number, levels: Pointer[]): void {
  const reach = (operator: Operator, lambda: number): number =>
    (operator[1 + axis] - operator[3] * lambda) / stepOf(modes.grid, axis) ** 2;
  for (let level = stages.length - 1; level >= 0; level--) {
    const { left, right } = stages[level];
    const source = (lambda: number): number =>
      level === unit ? -reach(left, lambda) : level + 1 === unit ? reach(right, lambda) : 0;
    const sources = walls.map((wall) =>
      modes.eigenvalues[axisAlong(wall)].map((lambda) => (wall === 2 * axis ? source(lambda) : 0)),
    );
    modes.solve(stages[level], sources, levels[level + 1], levels[level]);
  }
}

export function denseCapacitance(modes: Modes, stages: Stage[], { isClamped, unknown, rule }: Clamping): Capacitance {
  const { workspace, grid, counts } = modes;
  const steps = [0, 1].map((axis) => stepOf(grid, axis));
  const profiles = steps.map((step, axis) => modes.weigh(axis, rule.inner).map((weight) => weight / step));
  /** Brings the slopes of all levels to one unit, for the pivoting. */
  const rowScale = (level: number): number => (Math.min(...steps) * Math.min(...grid.size)) ** level;
  const start = ({ along }: Block, axis: number, level: number): number =>
    axis * unknown.length * along[0].length + level * along[axis].length;
  // If no slope of u involves an unknown edge value, both walls at a corner imply its twist: one equation is redundant.
  const isRedundant = rule.ghost === 0 || unknown[0] > 1;

  const [acrossX, acrossY] = counts.map((count, axis) => familiesOf(count, isClamped.slice(2 * axis)));
  const blocks = acrossX.flatMap((x) =>
    acrossY.map((y): Block => {
      const along = [x.near || x.far ? y.modes : [], y.near || y.far ? x.modes : []];
      const border = Number(isRedundant && along.every(({ length }) => length > 0));
      return { families: [x, y], along, size: unknown.length * along.flat().length + border, matrix: 0 };
    }),
  );
  const entries = blocks.reduce((sum, { size }) => sum + size * size, 0);
  checkLimit(entries, mostEntries, 'matrix entries', 'Choose fewer intervals.');
  for (const block of blocks) block.matrix = workspace.zeros(block.size ** 2);

  /** Writes the slopes of one level that the unknown i on an axis's walls causes. */
  function fill(block: Block, axis: number, i: number, level: number, response: Float64Array): void {
    const { families, along, size } = block;
    const matrix = workspace.floatView(block.matrix, size * size);
    const [own, other] = [families[axis], families[1 - axis]];
    const [across, aside] = axis ? [counts[0], 1] : [1, counts[0]];
    const [ownRows, otherRows] = [start(block, axis, level), start(block, 1 - axis, level)];
    const [step, scale, hasOther] = [steps[axis], rowScale(level), along[1 - axis].length > 0];
    along[axis].forEach((mode, m) => {
      const column = size * (start(block, axis, i) + m);
      const bend = rule.ghost * step * modes.eigenvalues[1 - axis][mode];
      const direct = unknown[i] === level ? rule.own / step + bend : unknown[i] === level + 1 ? rule.ghost * step : 0;
      const crossing = scale * shareOf(other, mode) * profiles[1 - axis][mode];
      let sum = direct * (own.near ** 2 + own.far ** 2);
      for (let n = 0; n < own.modes.length; n++) {
        const k = own.modes[n];
        const value = shareOf(own, k) * response[k * across + mode * aside];
        sum += shareOf(own, k) * profiles[axis][k] * value;
        if (hasOther) matrix[column + otherRows + n] = crossing * value;
      }
      matrix[column + ownRows + m] = scale * sum;
    });
  }

  withWorkspace((scratch) => {
    const levels = [...stages, 0].map(() => scratch.zeros(modes.size));
    for (const axis of [0, 1].filter((each) => blocks[0].along[each].length > 0)) {
      unknown.forEach((unit, i) => {
        respond(modes, stages, axis, unit, levels);
        for (const level of unknown.keys()) {
          for (const block of blocks) fill(block, axis, i, level, scratch.floatView(levels[level], modes.size));
        }
      });
    }
  });

  // The extra column, the left null vector, makes the solution one of least squares. The extra row picks the one whose
  // edge values extrapolate to the same corner value from both walls.
  const extrapolations = [0, 1].map((axis) => modes.weigh(axis, [4, -6, 4, -1]));
  const solvers = blocks.map((block) => {
    const { families, along, size } = block;
    const matrix = workspace.floatView(block.matrix, size * size);
    for (const axis of size > start(block, 1, unknown.length) ? [0, 1] : []) {
      along[axis].forEach((mode, m) => {
        const { near, far } = families[axis];
        const [index, share] = [start(block, axis, 0) + m, (1 - 2 * axis) * shareOf(families[1 - axis], mode)];
        matrix[index + size * (size - 1)] = share * profiles[1 - axis][mode];
        const column = start(block, axis, unknown.length - 1) + m;
        matrix[size - 1 + size * column] =
          matrix[size * start(block, 0, unknown.length - 1)] *
          (near ** 2 + far ** 2) *
          share *
          extrapolations[1 - axis][mode];
      });
    }
    const solve = factorIn(workspace, denseLu(size, block.matrix));
    workspace.release(block.matrix);
    return solve;
  });

  return (missing) => {
    const found = missing.map((edges) => edges.map(({ length }) => new Float64Array(length)));
    blocks.forEach((block, b) => {
      const visit = (act: (index: number, i: number, wall: number, mode: number, share: number) => void): void => {
        for (const wall of walls) {
          const axis = wall >> 1;
          const share = block.families[axis][wall & 1 ? 'far' : 'near'];
          for (const i of unknown.keys()) {
            for (const [m, mode] of block.along[axis].entries()) act(start(block, axis, i) + m, i, wall, mode, share);
          }
        }
      };
      const values = new Float64Array(block.size);
      visit((index, level, wall, mode, share) => {
        values[index] += rowScale(level) * share * missing[level][wall][mode];
      });
      const x = workspace.putFloats(values);
      solvers[b](x);
      workspace.getFloats(x, block.size, values);
      workspace.release(x);
      visit((index, i, wall, mode, share) => {
        found[i][wall][mode] += share * values[index];
      });
    });
    return found;
  };
}
