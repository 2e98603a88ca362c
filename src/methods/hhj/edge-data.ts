// Prescribed values, springs and loads along edges and at points.
import type { Block } from './blocks';
import { type EdgeDatum, type Load, valueAlong } from './model';
import type { LineEdge, Space } from './space';

/** Σ weights · functions over an edge's Gauss points, for each function. */
function moments(weights: readonly number[], functions: number[][]): number[] {
  return functions[0].map((_, k) => weights.reduce((sum, weight, q) => sum + weight * functions[q][k], 0));
}

/** Vertex values, then the L² projections of the tangential derivative and of the slope. */
function prescribeEdge(space: Space, line: LineEdge, values: Float64Array): void {
  const { points, weights, slopes } = space.element.edgeRule;
  const { restraint } = line;
  const sample = (datum: EdgeDatum, fraction: number): number =>
    valueAlong(datum, line.segment, space.pointOn(line, fraction));
  if (restraint?.holdsValue && restraint.value !== 0) {
    const [start, end] = [sample(restraint.value, 0), sample(restraint.value, 1)];
    const rest = Array.from(points, (u, q) => weights[q] * (sample(restraint.value, u) - start - u * (end - start)));
    const legendre = moments(rest, slopes);
    // By parts, with Pₖ′ = Σ (2j + 1)Pⱼ over j = k − 1, k − 3, …
    const own = legendre.slice(1).map((_, i) => {
      let sum = 0;
      for (let j = i; j >= 0; j -= 2) sum += (2 * j + 1) * legendre[j];
      return -2 * (2 * i + 3) * sum;
    });
    const all = [start, end, ...own];
    space.valueUnknowns(line).forEach((unknown, k) => {
      values[unknown] = all[k];
    });
  }
  if (restraint?.holdsSlope && restraint.slope !== 0) {
    const sign = space.outwardSign(line);
    const legendre = moments(
      Array.from(points, (u, q) => weights[q] * sample(restraint.slope, u)),
      slopes,
    );
    space.numbering.ofEdge(line.edge, 'slope').forEach((unknown, k) => {
      values[unknown] = sign * (2 * k + 1) * legendre[k];
    });
  }
}

/** The skeleton's held values, and zero elsewhere. */
export function prescribedValues(space: Space): Float64Array {
  const values = new Float64Array(space.numbering.count);
  for (const line of space.lineEdges) prescribeEdge(space, line, values);
  for (const { vertex, value, stiffness } of space.model.pointSupports) {
    if (stiffness === undefined) values[space.numbering.ofVertex(vertex)] = value;
  }
  return values;
}

/** Adds the work of a force per length on an edge's deflection, or of a moment on its outward slope. */
function addWork(
  space: Space,
  line: LineEdge,
  kind: 'values' | 'slopes',
  factor: EdgeDatum,
  datum: EdgeDatum,
  forces: Float64Array,
): void {
  if (factor === 0 || datum === 0) return;
  const unknowns = kind === 'values' ? space.valueUnknowns(line) : space.numbering.ofEdge(line.edge, 'slope');
  const sign = kind === 'values' ? 1 : space.outwardSign(line);
  const product: EdgeDatum = (x, y, segment) =>
    valueAlong(factor, segment, [x, y]) * valueAlong(datum, segment, [x, y]);
  moments(space.weigh(line, product), space.element.edgeRule[kind]).forEach((moment, k) => {
    forces[unknowns[k]] += sign * moment;
  });
}

/** The forces on the skeleton from the edges' own shears and moments, and from springs that are not slack at zero. */
export function restraintForces(space: Space): Float64Array {
  const forces = new Float64Array(space.numbering.count);
  for (const line of space.lineEdges) {
    if (!line.restraint) continue;
    addWork(space, line, 'values', 1, line.restraint.shear, forces);
    addWork(space, line, 'slopes', -1, line.restraint.moment, forces);
    addWork(space, line, 'values', line.restraint.spring, line.restraint.value, forces);
    addWork(space, line, 'slopes', line.restraint.rotationalSpring, line.restraint.slope, forces);
  }
  for (const { vertex, value, stiffness = 0 } of space.model.pointSupports)
    forces[space.numbering.ofVertex(vertex)] += stiffness * value;
  return forces;
}

/** Adds a load's forces along lines and at points. */
export function addLoadForces(space: Space, load: Load, forces: Float64Array): Float64Array {
  for (const line of space.lineEdges) addWork(space, line, 'values', 1, load.lineForce(line.segment), forces);
  for (const { vertex, force } of load.pointForces) forces[space.numbering.ofVertex(vertex)] += force;
  return forces;
}

export function springBlocks(space: Space): Block[] {
  const { numbering, element, model } = space;
  const blocks: Block[] = [];
  const add = (line: LineEdge, stiffness: EdgeDatum, unknowns: number[], functions: number[][]): void => {
    const weights = space.weigh(line, stiffness);
    const entry = (i: number, j: number): number =>
      weights.reduce((sum, weight, q) => sum + weight * functions[q][i] * functions[q][j], 0);
    blocks.push({ unknowns, entry });
  };
  for (const line of space.lineEdges) {
    const { spring = 0, rotationalSpring = 0 } = line.restraint ?? {};
    if (spring > 0) add(line, spring, space.valueUnknowns(line), element.edgeRule.values);
    if (rotationalSpring !== 0)
      add(line, rotationalSpring, numbering.ofEdge(line.edge, 'slope'), element.edgeRule.slopes);
  }
  for (const { vertex, stiffness } of model.pointSupports) {
    if (stiffness !== undefined) blocks.push({ unknowns: [numbering.ofVertex(vertex)], entry: () => stiffness });
  }
  return blocks;
}
