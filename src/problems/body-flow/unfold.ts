// Kármán and Trefftz's map, which opens a corner c of an outline and its mirror image into smooth points a and ā:
// (z − c)/(z − c̄) = ((w − a)/(w − ā))^κ, where the fluid fills the angle κπ. The flow is then nearly smooth in w.
import type { Point } from '../../core/schema';
import { norm, turn } from '../../geometry/plane/vector';
import { polar, quotient, shift } from '../../methods/trefftz/complex';

/** The upper half of an outline from its tail to its nose, and the map from its plane back to the body's. */
export interface Unfolded {
  points: Point[];
  back(at: Point): Point;
}

const ratioOf = ([x, y]: Point, [cx, cy]: Point): Point => quotient([x - cx, y - cy], [x - cx, y + cy]);

function fromRatio(size: number, angle: number, [cx, cy]: Point): Point {
  const [real, imaginary] = quotient(shift(polar(size, angle), 1), shift(polar(-size, angle), 1));
  return [cx - cy * imaginary, cy * real];
}

/** The ratio's angle along a path that starts on the axis. It is 0 at infinity, and has `sign` on that part of the axis. */
function anglesAlong(path: Point[], corner: Point, sign: number): number[] {
  const ratios = path.map((at) => ratioOf(at, corner));
  const angles = [2 * sign * Math.atan2(corner[1], sign * (corner[0] - path[0][0]))];
  for (let k = 1; k < path.length; k++) angles.push(angles[k - 1] + turn(ratios[k - 1], ratios[k]));
  return angles;
}

/** The corner is the points `index` − 1 and `index`. A hollow or a slight one is left as it is. */
export function unfoldCorner(outline: Unfolded, index: number): Unfolded {
  const { points, back } = outline;
  const corner = points[index];
  const rear = anglesAlong(points.slice(0, index - 1), corner, -1);
  const front = anglesAlong(points.slice(index + 1).reverse(), corner, 1).reverse();
  const power = (front[0] - rear[index - 2]) / Math.PI;
  const angles = [...rear, rear[index - 2], front[0], ...front].map((angle) => angle / power);
  // The branch cut leaves the corner straight into the body, and must stay inside it.
  const middle = (angles[index - 1] + angles[index]) / 2;
  if (!(power > 1.1) || angles.some((angle) => Math.abs(angle - middle) > 0.98 * Math.PI)) return outline;
  const image: Point = [corner[0], corner[1] / power];
  const opened = points.map((at, k): Point => {
    if (k === index - 1 || k === index) return image;
    const [x, y] = fromRatio(norm(ratioOf(at, corner)) ** (1 / power), angles[k], image);
    return [x, at[1] === 0 ? 0 : y];
  });
  return {
    points: opened,
    back(at) {
      const ratio = ratioOf(at, image);
      const size = norm(ratio) < 1e-11 ? 0 : norm(ratio) ** power;
      const [x, y] = fromRatio(size, power * (middle + turn(polar(1, middle), ratio)), corner);
      return back([x, at[1] === 0 ? 0 : y]);
    },
  };
}
