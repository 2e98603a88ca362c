// The edges of a shape or a mesh, as lines to draw and to click.
import type { Mesh, Outline, Point, Shape } from 'nabla4';

export interface Edge {
  /** The names that select it, its own first. */
  names: string[];
  lines: Point[][];
}

const steps = (count: number, at: (t: number) => Point): Point[] =>
  Array.from({ length: count + 1 }, (_, i) => at(i / count));

function arc([x, y]: Point, to: Point, bulge: number): Point[] {
  const angle = 4 * Math.atan(bulge);
  const [dx, dy] = [to[0] - x, to[1] - y];
  return steps(32, (t) => {
    const [reach, turn] = [Math.sin((angle * t) / 2) / Math.sin(angle / 2), (angle * (t - 1)) / 2];
    return [
      x + reach * (dx * Math.cos(turn) - dy * Math.sin(turn)),
      y + reach * (dx * Math.sin(turn) + dy * Math.cos(turn)),
    ];
  });
}

function bezier(controls: number[][]): Point[] {
  return steps(24, (t) => {
    let row = controls.map(([x, y, weight = 1]) => [x * weight, y * weight, weight]);
    while (row.length > 1) row = row.slice(1).map((next, i) => next.map((value, k) => t * value + (1 - t) * row[i][k]));
    return [row[0][0] / row[0][2], row[0][1] / row[0][2]];
  });
}

function outlineEdges(outline: Outline, loop: string): Edge[] {
  const [prefix, wide] = loop === 'outer' ? ['', [loop]] : [`${loop}.`, [loop, 'holes']];
  if (outline.type === 'polygon') {
    return outline.points.map((from, i) => {
      const [to, bulge, controls] = [
        outline.points[(i + 1) % outline.points.length],
        outline.bulges?.[i],
        outline.controls?.[i],
      ];
      const line = controls?.length ? bezier([from, ...controls, to]) : bulge ? arc(from, to, bulge) : [from, to];
      return { names: [`${prefix}edge${i}`, outline.names?.[i] ?? [], wide].flat(), lines: [line] };
    });
  }
  if (outline.type === 'rectangle') {
    const { origin: [x, y] = [0, 0], width, height } = outline;
    const corners: Point[] = [
      [x, y],
      [x + width, y],
      [x + width, y + height],
      [x, y + height],
    ];
    return ['bottom', 'right', 'top', 'left'].map((side, i) => ({
      names: [prefix + side, ...wide],
      lines: [[corners[i], corners[(i + 1) % 4]]],
    }));
  }
  const [[x, y], [a, b]] = [
    outline.center ?? [0, 0],
    outline.type === 'circle' ? [outline.radius, outline.radius] : outline.radii,
  ];
  const tilt = outline.type === 'ellipse' ? ((outline.rotationDeg ?? 0) * Math.PI) / 180 : 0;
  const line = steps(96, (t) => {
    const [u, v] = [a * Math.cos(2 * Math.PI * t), b * Math.sin(2 * Math.PI * t)];
    return [x + u * Math.cos(tilt) - v * Math.sin(tilt), y + u * Math.sin(tilt) + v * Math.cos(tilt)];
  });
  return [{ names: [outline.name ?? [], wide].flat(), lines: [line] }];
}

/** The corner nodes of every element. */
function elementsOf({ blocks }: Mesh): { kind: string; nodes: number[] }[] {
  return blocks.flatMap(({ kind, nodes, nodesPerElement }) => {
    const corners = { line: 2, triangle: 3, quadrilateral: 4 }[kind as string] ?? nodesPerElement;
    return Array.from({ length: nodes.length / nodesPerElement }, (_, i) => ({
      kind,
      nodes: Array.from({ length: corners }, (_, k) => nodes[i * nodesPerElement + k]),
    }));
  });
}

const pointOf = ({ coordinates }: Mesh, node: number): Point => [coordinates[2 * node], coordinates[2 * node + 1]];
const keyOf = ([a, b]: number[]): string => (a < b ? `${a} ${b}` : `${b} ${a}`);

/** The sides of only one cell, each with the smallest group that holds it. */
function boundaryOf(mesh: Mesh): Map<string, { ends: number[]; name?: string }> {
  const elements = elementsOf(mesh);
  const sides = new Map<string, { ends: number[]; name?: string }>();
  for (const { nodes } of elements.filter((element) => element.nodes.length > 2)) {
    for (const ends of nodes.map((node, i) => [node, nodes[(i + 1) % nodes.length]]))
      if (!sides.delete(keyOf(ends))) sides.set(keyOf(ends), { ends });
  }
  const groups = Object.entries(mesh.groups).filter(([, { dimension }]) => dimension === 1);
  for (const [name, group] of groups.sort(([, a], [, b]) => a.elements.length - b.elements.length)) {
    for (const side of Array.from(group.elements, (element) => sides.get(keyOf(elements[element].nodes))))
      if (side) side.name ??= name;
  }
  return sides;
}

/** Gives each run of unnamed boundary between two corners a group, so that it can be clicked. */
export function nameSides(mesh: Mesh): Mesh {
  const unnamed = [...boundaryOf(mesh).values()].filter(({ name }) => name === undefined).map(({ ends }) => ends);
  const around = new Map<number, number[]>();
  for (const [i, ends] of unnamed.entries())
    for (const node of ends) around.set(node, [...(around.get(node) ?? []), i]);
  const isSmooth = (node: number): boolean => {
    const [x, y] = pointOf(mesh, node);
    const [a, b] = (around.get(node) ?? [])
      .map((i) => pointOf(mesh, unnamed[i][0] + unnamed[i][1] - node))
      .map(([u, v]) => Math.atan2(v - y, u - x));
    return Math.cos(a - b) < -0.8;
  };
  const [first, groups, left] = [elementsOf(mesh).length, { ...mesh.groups }, new Set(unnamed.keys())];
  let count = 0;
  for (const start of left) {
    const run = new Set([start]);
    for (const i of run)
      for (const other of unnamed[i].filter(isSmooth).flatMap((node) => around.get(node) ?? [])) run.add(other);
    for (const i of run) left.delete(i);
    while (`side ${++count}` in groups);
    groups[`side ${count}`] = { dimension: 1, elements: [...run].map((i) => first + i) };
  }
  return { ...mesh, groups, blocks: [...mesh.blocks, { kind: 'line', nodesPerElement: 2, nodes: unnamed.flat() }] };
}

export function edgesOf(shape: Shape | Mesh): Edge[] {
  if (shape.type !== 'mesh')
    return [
      outlineEdges(shape, 'outer'),
      ...(shape.holes ?? []).map((hole, i) => outlineEdges(hole, `hole${i}`)),
    ].flat();
  const edges = new Map<string, Edge>();
  for (const { ends, name = 'default' } of boundaryOf(shape).values()) {
    const edge = edges.get(name) ?? { names: [name], lines: [] };
    edges.set(name, edge);
    edge.lines.push(ends.map((node) => pointOf(shape, node)));
  }
  return [...edges.values()];
}
