// Where the rational basis starts, and how it grows.
import { distance, norm } from '../../geometry/plane/vector';
import { cutOf } from './corner-terms';
import type { Node } from './fit';
import { type Panel, type Plan, panelOn } from './rational-basis';
import { type Corner, mostLambda, type Region, type Side } from './region';

const mostDegree = 160;

/** One of the finest stretches of a side. They cover it, and get poles when they are marked. */
type Leaf = Pick<Panel, 'side' | 'from' | 'to'>;

export const shorterSide = ({ edges }: Corner): number => Math.min(edges[0].length, edges[1].length);

export class Refiner {
  readonly plan: Plan;
  private readonly leaves = new Map<Side, Leaf[]>();

  constructor(
    private readonly region: Region,
    isFlow: boolean,
  ) {
    const { loops, corners, sides, thickness } = region;
    const order = corners.length > 12 ? 1.5 : 3.5;
    this.plan = {
      degrees: loops.map((_, loop) => (loop === 0 ? Math.round(6 + 2 / Math.max(thickness, 0.05)) : 5)),
      centers: loops.map((_, loop) => ({ ...(loop === 0 ? { at: [0, 0], gap: 1 } : region.centerOf(loop)), count: 1 })),
      corners: corners.map((corner) => ({ cut: cutOf(region, corner), order, poles: 0 })),
      panels: [],
      isFlow,
    };
    for (const side of sides) {
      const count = Math.ceil((6 * side.length) / region.perimeters[side.loop] - 1e-6);
      this.leaves.set(
        side,
        Array.from({ length: count }, (_, i) => ({ side, from: i / count, to: (i + 1) / count })),
      );
    }
  }

  private split(leaf: Leaf): Leaf[] {
    const leaves = this.leaves.get(leaf.side) as Leaf[];
    const middle = (leaf.from + leaf.to) / 2;
    const halves = [
      { ...leaf, to: middle },
      { ...leaf, from: middle },
    ];
    leaves.splice(leaves.indexOf(leaf), 1, ...halves);
    return halves;
  }

  /**
   * Puts poles in thin holes and narrow inlets, where no series converges. The misfit would not find these places: a fit
   * that cannot pass fluid round a thin body gives up elsewhere.
   */
  fillNarrows(): void {
    const visit = (leaf: Leaf, depth: number): void => {
      const panel = panelOn(this.region, leaf.side, leaf.from, leaf.to);
      const isNarrow =
        panel.sources[2].gap <
          0.25 * (leaf.to - leaf.from) * norm(leaf.side.curve.derivative((leaf.from + leaf.to) / 2)) && depth < 6;
      // The tip of a wedge is narrow at every scale, and is left to the corner's own functions.
      const isTip = leaf.side.corners.some(
        (corner, end) => corner && corner.angle > 5 && [leaf.from, leaf.to][end] === end,
      );
      if (isNarrow ? isTip && depth > 0 : depth === 0) return;
      const halves = this.split(leaf);
      if (isNarrow) for (const half of halves) visit(half, depth + 1);
      else this.plan.panels.push(panel);
    };
    for (const leaf of [...this.leaves.values()].flat()) visit(leaf, 0);
  }

  /** Enlarges the parts of the plan that are near the marked nodes. Poles are added only if `isSlow`. */
  refine(marked: Node[], isSlow: boolean): void {
    const { plan, region } = this;
    const [corners, loops, leaves] = [new Set<Corner>(), new Set<number>(), new Set<Leaf>()];
    for (const { side, t } of marked) {
      const point = side.curve.at(t);
      const leaf = this.leaves.get(side)?.find(({ to }) => t <= to) as Leaf;
      const scale = 2 * Math.min(region.thickness, (leaf.to - leaf.from) * side.length);
      const near = side.corners.find(
        (corner) => corner && distance(point, corner.at) < 0.2 * Math.min(shorterSide(corner), scale),
      );
      if (near) corners.add(near);
      else leaves.add(leaf);
      if (!near || !isSlow) loops.add(side.loop);
    }
    for (const each of plan.corners.filter(({ cut }) => corners.has(cut.corner))) {
      const most = each.cut.hasEnd ? 4.5 : mostLambda;
      if (isSlow && each.order > 4) each.poles += 2 + Math.round(1.2 * Math.sqrt(each.poles));
      each.order = Math.min(most, each.order + 2);
    }
    for (const loop of loops) {
      const degree = plan.degrees[loop];
      plan.degrees[loop] = Math.min(mostDegree, degree + (isSlow ? 3 : 3 + Math.round(0.35 * degree)));
    }
    for (const leaf of isSlow ? leaves : []) {
      plan.panels.push(panelOn(region, leaf.side, leaf.from, leaf.to));
      this.split(leaf);
    }
  }
}
