// Nested dissection by planes, for unknowns that have positions. On wide stencils and in space it leaves far less fill
// than an order by least degree.
import type { Ordering } from './analysis';

/** A part with fewer unknowns is one dense front. */
const leafWeight = 48;

interface Part {
  front: number;
  /** The nodes outside it that it is joined to. */
  border: number[];
}

/** `positions` has three coordinates for each unknown. */
export function planeCuts(positions: Float64Array): Ordering {
  return (workspace, graph, frontsAt, frontOfAt) => {
    const { nodeCount } = graph;
    const starts = workspace.intView(graph.starts, nodeCount + 1);
    const [adjacent, weights] = [
      workspace.intView(graph.adjacent, starts[nodeCount]),
      workspace.intView(graph.weights, nodeCount),
    ];
    const [fronts, frontOf] = [
      workspace.intView(frontsAt, 8 * nodeCount),
      workspace.intView(frontOfAt, nodeCount).fill(-1),
    ];
    const at = new Float64Array(3 * nodeCount);
    workspace.intView(graph.nodeOf, graph.size).forEach((node, unknown) => {
      for (let a = 0; a < 3; a++) at[3 * node + a] = positions[3 * unknown + a];
    });
    // How far each node's neighbours reach along each axis.
    const reach = at.slice();
    for (let node = 0; node < nodeCount; node++) {
      for (let p = starts[node]; p < starts[node + 1]; p++) {
        for (let a = 0; a < 3; a++)
          if (at[3 * adjacent[p] + a] > reach[3 * node + a]) reach[3 * node + a] = at[3 * adjacent[p] + a];
      }
    }
    const weigh = (nodes: number[]): number => nodes.reduce((sum, node) => sum + weights[node], 0);
    const seen = new Int32Array(nodeCount).fill(-1);
    let count = 0;

    const eliminate = (nodes: number[], children: Part[]): Part[] => {
      if (nodes.length === 0) return children;
      const [front, border] = [count++, [] as number[]];
      for (const node of nodes) frontOf[node] = front;
      const meet = (node: number): void => {
        if (frontOf[node] < 0 && seen[node] !== front) border.push(node);
        seen[node] = front;
      };
      for (const node of nodes) for (let p = starts[node]; p < starts[node + 1]; p++) meet(adjacent[p]);
      for (const child of children) {
        child.border.forEach(meet);
        fronts[8 * child.front + 4] = front;
      }
      fronts.set([weigh(nodes), weigh(nodes) + weigh(border), 0, 0, -1], 8 * front);
      return [{ front, border }];
    };

    /** Below the median along an axis, those that reach across it, and the rest. */
    const cut = (nodes: number[], axis: number): number[][] => {
      const stride = Math.ceil(nodes.length / 101);
      const sample = Float64Array.from(
        { length: Math.floor(nodes.length / stride) },
        (_, i) => at[3 * nodes[i * stride + ((i * 7919) % stride)] + axis],
      ).sort();
      // A little below, so that rounding does not scatter a layer of nodes to both sides.
      const level = sample[Math.floor(0.55 * sample.length)] - 1e-7 * (sample[sample.length - 1] - sample[0]);
      const parts: number[][] = [[], [], []];
      for (const node of nodes)
        parts[at[3 * node + axis] >= level ? 2 : reach[3 * node + axis] >= level ? 1 : 0].push(node);
      return parts;
    };

    const order = (nodes: number[]): Part[] => {
      const cuts =
        weigh(nodes) > leafWeight
          ? [0, 1, 2].map((axis) => cut(nodes, axis)).filter(([below, , above]) => below.length > 0 && above.length > 0)
          : [];
      if (cuts.length === 0) return eliminate(nodes, []);
      const costOf = ([below, separator, above]: number[][]): number =>
        weigh(separator) / Math.sqrt(below.length * above.length);
      const [below, separator, above] = cuts.reduce((best, other) => (costOf(other) < costOf(best) ? other : best));
      return eliminate(separator, [...order(below), ...order(above)]);
    };
    order(Array.from({ length: nodeCount }, (_, node) => node));
    return count;
  };
}
