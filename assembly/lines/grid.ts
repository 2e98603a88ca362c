// The lines of a grid along one axis. A line has n nodes that lie `step` entries apart, where `step` is the product of
// the sizes of the axes before it. A panel holds several lines side by side, one in each lane, node after node.
import { at } from '../access';

/** The grid index of a line's first node. */
export function lineStart(line: i32, n: i32, step: i32): i32 {
  return line + (line / step) * step * (n - 1);
}

/**
 * The place of node i in its line. A periodic line is folded into the order 0, n − 1, 1, n − 2, …, which keeps
 * neighbors at most two places apart, and so turns a cyclic band into an ordinary one of twice the width.
 */
export function placeOf(i: i32, n: i32, isFolded: bool): i32 {
  return isFolded ? min(2 * i, 2 * (n - i) - 1) : i;
}

/**
 * Copies an even number of lines, from line `first` on, into a panel, or back out of it. Lanes past the grid's `count`
 * lines repeat its last line.
 */
export function movePanel(
  n: i32,
  step: i32,
  count: i32,
  isFolded: bool,
  first: i32,
  lanes: i32,
  grid: usize,
  panel: usize,
  isBack: bool,
): void {
  const along = (<usize>step) << 3;
  if (lanes === 8 && (first % step) + 8 <= step) {
    for (let i = 0, p = at(grid, lineStart(first, n, step)); i < n; i++, p += along) {
      const row = at(panel, 8 * placeOf(i, n, isFolded));
      const from = isBack ? row : p;
      const to = isBack ? p : row;
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
      v128.store(to, v128.load(from, 32), 32);
      v128.store(to, v128.load(from, 48), 48);
    }
    return;
  }
  const moved = isBack ? min(lanes, count - first) : lanes;
  for (let lane = 0; lane < moved; lane += 2, panel += 16) {
    let p = at(grid, lineStart(min(first + lane, count - 1), n, step));
    let q = at(grid, lineStart(min(first + lane + 1, count - 1), n, step));
    for (let i = 0; i < n; i++, p += along, q += along) {
      const row = at(panel, lanes * placeOf(i, n, isFolded));
      if (isBack) {
        store<f64>(p, load<f64>(row));
        store<f64>(q, load<f64>(row, 8));
      } else v128.store(row, v128.load64_lane(q, v128.load64_zero(p), 1));
    }
  }
}
