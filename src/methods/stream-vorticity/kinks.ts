// Corners of slip walls and open sides. The weak form counts the dissipation by the vorticity alone, so at some corners
// it admits a potential flow whose speed, like r^−ε, has no bound. The true speed falls like r^ε. A drag on the corner's
// own velocity stands for what that flow dissipates inside the last cell, and so selects it.
import type { Point } from '../../core/schema';
import { minus, radians, times, turn } from '../../geometry/plane/vector';
import { pointOf, type Quad, type QuadMesh, sideEnds, sideSigns } from '../quads/quad-mesh';
import type { Condition } from './model';

/** A drag that holds the corner at rest. */
const holding = 1e4;
/** Smaller turns are errors of the tangents. */
const leastTurn = radians(0.2);

/** The direction from an end of a cell's side into it. */
function directionAt(quad: Quad<Condition>, side: number, end: number): Point {
  const at = (t: number): Point => (side < 2 ? pointOf(quad, side, t) : pointOf(quad, t, side - 2));
  return minus(at(Math.abs(end - 1e-3)), at(end));
}

const isFree = ({ isSlip, pressure }: Condition): boolean => Boolean(isSlip || pressure);
const isWall = ({ stream, isSlip, velocity, vorticity }: Condition): boolean =>
  !(!stream || isSlip || velocity || vorticity);

/** Over the viscosity, on each free side of the corner, for elements of a degree. */
type Drag = (degree: number) => number;

/**
 * The last cells resist a little on their own, as a spring in series with the drag would. These are its compliance at
 * degree 8, and the growth of that with the degree's logarithm, for 0, 1 and 2 slip sides. They were fitted to the
 * rational basis's solutions, and affect only how many layers of cells a corner needs.
 */
const compliances = [
  [0.75, 0.5],
  [0.6, 0.37],
  [1, 0.3],
];

/** `bend` is the boundary's turn toward the fluid. */
function dragAt(tags: Condition[], bend: number, isSingular: boolean): Drag | undefined {
  const slipSides = tags.filter(({ isSlip }) => isSlip).length;
  if (tags.some(isWall)) return isSingular && slipSides > 0 ? () => holding : undefined;
  // Past a straight angle between like sides, or a right one between unlike, by a small θ, the flow dissipates 4μθu².
  const excess = (slipSides === 1 ? Math.PI / 2 : 0) - bend;
  if (!tags.every(isFree) || excess < leastTurn) return undefined;
  const [base, growth] = compliances[slipSides];
  return (degree) => 1 / Math.max(1 / holding, 1 / (2 * excess) - base - growth * Math.log(degree / 8));
}

/** By region, the drag at each vertex that has one. Cuts of the mesh keep those vertices. */
export function kinksOf({ quads, singular }: QuadMesh<Condition>): Map<number, Drag>[] {
  const ends: Map<number, { tag: Condition; direction: Point }[]>[] = [];
  for (const quad of quads) {
    ends[quad.region] ??= new Map();
    for (const [side, given] of quad.sides.entries()) {
      if (!given) continue;
      for (const [end, corner] of sideEnds[side].entries()) {
        // With the fluid on the left, the side that arrives comes first.
        const place = (end === 0) === sideSigns[side] > 0 ? 1 : 0;
        const pair = ends[quad.region].get(quad.vertices[corner]) ?? [];
        pair[place] = { tag: given.tag, direction: times(directionAt(quad, side, end), 2 * place - 1) };
        ends[quad.region].set(quad.vertices[corner], pair);
      }
    }
  }
  return ends.map((pairs) => {
    const drags = new Map<number, Drag>();
    for (const [vertex, [before, after]] of pairs) {
      const drag =
        before &&
        after &&
        dragAt([before.tag, after.tag], turn(before.direction, after.direction), singular.has(vertex));
      if (drag) drags.set(vertex, drag);
    }
    return drags;
  });
}
