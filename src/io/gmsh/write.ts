import { InputError } from '../../core/errors';
import { parse } from '../../core/schema';
import { type ElementBlock, elementCount, elementKinds, type Mesh, meshSchema } from '../../geometry/mesh';
import { quote } from '../decode';
import { elementTypes } from './element-types';

/** Format 4.1 gives groups to entities, so the elements that are in the same groups make one entity. */
interface Entity {
  dimension: number;
  tag: number;
  physicalTags: number[];
  low: number[];
  high: number[];
}

/** Consecutive elements of one type and entity. */
interface Run {
  entity: Entity;
  type: number;
  lines: string[];
}

function typeOf({ kind, nodesPerElement }: ElementBlock): number {
  const types = Object.entries(elementTypes);
  const found = types.find(([, type]) => type?.kind === kind && type.nodesPerElement === nodesPerElement);
  if (found) return Number(found[0]);
  throw new InputError(`The mesh has a ${kind}, which Gmsh's format cannot hold.`);
}

function positionOf({ coordinates, dimension }: Mesh, node: number): number[] {
  return [0, 1, 2].map((axis) => (axis < dimension ? coordinates[dimension * node + axis] : 0));
}

function sortIntoEntities(mesh: Mesh): { entities: Entity[]; runs: Run[]; total: number } {
  const total = mesh.blocks.reduce((sum, block) => sum + elementCount(block), 0);
  const tagsOf = Array.from({ length: total }, (): number[] => []);
  Object.values(mesh.groups).forEach(({ elements }, group) => {
    for (const element of new Set(Array.from(elements))) tagsOf[element].push(group + 1);
  });
  const entities = new Map<string, Entity>();
  const runs: Run[] = [];
  let element = 0;
  for (const block of mesh.blocks) {
    const { dimension } = elementKinds[block.kind];
    const type = typeOf(block);
    for (let start = 0; start < block.nodes.length; start += block.nodesPerElement, element++) {
      const nodes = Array.from({ length: block.nodesPerElement }, (_, i) => block.nodes[start + i]);
      const key = dimension === 0 ? `point ${element}` : `${dimension} ${tagsOf[element]}`;
      const entity = entities.get(key) ?? {
        dimension,
        tag: entities.size + 1,
        physicalTags: tagsOf[element],
        low: positionOf(mesh, nodes[0]),
        high: positionOf(mesh, nodes[0]),
      };
      entities.set(key, entity);
      for (const node of nodes) {
        positionOf(mesh, node).forEach((value, axis) => {
          entity.low[axis] = Math.min(entity.low[axis], value);
          entity.high[axis] = Math.max(entity.high[axis], value);
        });
      }
      if (runs.at(-1)?.entity !== entity || runs.at(-1)?.type !== type) runs.push({ entity, type, lines: [] });
      runs[runs.length - 1].lines.push(`${element + 1} ${nodes.map((node) => node + 1).join(' ')}`);
    }
  }
  return { entities: [...entities.values()].sort((a, b) => a.dimension - b.dimension), runs, total };
}

function nameLine(name: string, dimension: number, tag: number): string {
  if (/["\r\n]/.test(name)) {
    throw new InputError(`A Gmsh file cannot hold the group name ${quote(name)}: it has a quote or a line break.`);
  }
  return `${dimension} ${tag} "${name}"`;
}

function entityLine({ dimension, tag, physicalTags, low, high }: Entity): string {
  const groups = [physicalTags.length, ...physicalTags];
  return (dimension === 0 ? [tag, ...low, ...groups] : [tag, ...low, ...high, ...groups, 0]).join(' ');
}

const section = (name: string, lines: (string | number)[]): string => `$${name}\n${lines.join('\n')}\n$End${name}\n`;

/** Writes a mesh as ASCII Gmsh 4.1. Coordinates keep every digit, and groups become named physical groups. */
export function writeGmsh(mesh: Mesh): string {
  parse(meshSchema, mesh, 'mesh');
  const { entities, runs, total } = sortIntoEntities(mesh);
  const holder = entities.at(-1);
  if (!holder) throw new InputError('mesh has no elements.');
  const names = Object.entries(mesh.groups).map(([name, { dimension }], i) => nameLine(name, dimension, i + 1));
  const entityCounts = [0, 1, 2, 3].map((dimension) => entities.filter((it) => it.dimension === dimension).length);
  const nodes = Array.from({ length: mesh.coordinates.length / mesh.dimension }, (_, node) => node);
  return [
    section('MeshFormat', ['4.1 0 8']),
    section('PhysicalNames', [names.length, ...names]),
    section('Entities', [entityCounts.join(' '), ...entities.map(entityLine)]),
    section('Nodes', [
      `1 ${nodes.length} 1 ${nodes.length}`,
      `${holder.dimension} ${holder.tag} 0 ${nodes.length}`,
      ...nodes.map((node) => node + 1),
      ...nodes.map((node) => positionOf(mesh, node).join(' ')),
    ]),
    section('Elements', [
      `${runs.length} ${total} 1 ${total}`,
      ...runs.flatMap(({ entity, type, lines }) => [
        `${entity.dimension} ${entity.tag} ${type} ${lines.length}`,
        ...lines,
      ]),
    ]),
  ].join('');
}
