// The equations at the nodes of a mesh: continuity, and the conditions that replace it.

/** Σ coefficient·state = value, with up to three terms. A state is taken just before the node or just after it. */
export interface Condition {
  terms: [side: 'before' | 'after', series: number, coefficient: number][];
  value: number;
}

/** Laid out as assembly/collocation/links.ts describes. */
export interface Links {
  indices: Int32Array;
  coefficients: Float64Array;
  values: Float64Array;
}

/** `conditions` holds, by position, 2m conditions for each end and 4m for any inner node that is not plain. */
export function linksOf(nodes: Float64Array, m: number, conditions: Map<number, Condition[]>): Links {
  const size = 4 * m * (nodes.length - 1);
  const [indices, coefficients, values] = [
    new Int32Array(3 * size),
    new Float64Array(3 * size),
    new Float64Array(size),
  ];
  const continuity = Array.from(
    { length: 4 * m },
    (_, series): Condition => ({
      terms: [
        ['after', series, 1],
        ['before', series, -1],
      ],
      value: 0,
    }),
  );
  let row = 0;
  nodes.forEach((x, node) => {
    for (const { terms, value } of conditions.get(x) ?? continuity) {
      for (let t = 0; t < terms.length; t++) {
        const state = 4 * m * node + terms[t][1];
        indices[3 * row + t] = terms[t][0] === 'before' ? size + state - 4 * m : state;
        coefficients[3 * row + t] = terms[t][2];
      }
      values[row++] = value;
    }
  });
  return { indices, coefficients, values };
}

/** For each equation, the factor that gives its largest term a coefficient of 1, once the states have these weights. */
export function linkScales({ indices, coefficients, values }: Links, weights: Float64Array): Float64Array {
  const scales = new Float64Array(values.length);
  for (let row = 0; row < scales.length; row++) {
    let largest = 0;
    for (let term = 3 * row; term < 3 * row + 3; term++) {
      largest = Math.max(largest, Math.abs(coefficients[term]) / weights[indices[term] % scales.length]);
    }
    scales[row] = 1 / largest;
  }
  return scales;
}
