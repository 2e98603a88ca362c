// What the sections of a Gmsh file hold, gathered as it is read. Nothing is sized from a count that the file declares.
import { checkLimit } from '../../core/limits';
import type { Cursor } from './cursor';
import { describeUnreadType, type ElementType, elementTypes } from './element-types';

/** A list of 32-bit integers that grows as it is filled. */
export class IntegerList {
  length = 0;
  values = new Int32Array(16);

  set(index: number, value: number): void {
    if (index >= this.values.length) {
      const grown = new Int32Array(2 * index);
      grown.set(this.values);
      this.values = grown;
    }
    this.values[index] = value;
  }

  push(value: number): void {
    this.set(this.length++, value);
  }
}

export interface RawBlock extends ElementType {
  nodes: IntegerList;
  /** Per element, its physical tag in format 2.2, and its entity's tag in format 4.1. */
  owners: IntegerList;
}

/** The key of an entity or a physical group, whose tags count separately in each dimension. */
export const keyOf = (dimension: number, tag: number): number => 4 * tag + dimension;

/** A JavaScript Map holds at most 2²⁴ entries. */
const mostScatteredTags = 16_000_000;

export class Contents {
  /** x, y and z of each node. */
  readonly coordinates: number[] = [];
  readonly blocks = new Map<number, RawBlock>();
  readonly names = new Map<number, string>();
  /** The physical tags of each entity. */
  readonly entities = new Map<number, number[]>();
  /** One more than the index of the node with each tag. Tags far beyond the number of nodes go in the map. */
  private readonly denseTags = new IntegerList();
  private readonly scatteredTags = new Map<number, number>();

  constructor(private readonly cursor: Cursor) {}

  private indexOf(tag: number): number {
    return (this.denseTags.values[tag] || this.scatteredTags.get(tag) || 0) - 1;
  }

  /** Reads x, y and z. A node may be listed again, as in a partitioned mesh, but only at the same place. */
  readNode(tag: number): void {
    const { cursor, coordinates } = this;
    const x = cursor.real();
    const y = cursor.real();
    const z = cursor.real();
    const known = 3 * this.indexOf(tag);
    if (known >= 0) {
      if (coordinates[known] === x && coordinates[known + 1] === y && coordinates[known + 2] === z) return;
      cursor.fail(`node ${tag} is listed twice, at different places.`);
    }
    const count = coordinates.push(x, y, z) / 3;
    if (tag >= 0 && tag < 8 * count + 65536) this.denseTags.set(tag, count);
    else checkLimit(this.scatteredTags.set(tag, count).size, mostScatteredTags, 'scattered node tags');
  }

  blockOf(type: number): RawBlock {
    let block = this.blocks.get(type);
    if (!block) {
      const known = elementTypes[type] ?? this.cursor.fail(describeUnreadType(type));
      block = { ...known, nodes: new IntegerList(), owners: new IntegerList() };
      this.blocks.set(type, block);
    }
    return block;
  }

  addElementNode(block: RawBlock, tag: number): void {
    const index = this.indexOf(tag);
    if (index < 0) this.cursor.fail(`an element uses node ${tag}, which $Nodes does not list.`);
    block.nodes.push(index);
  }
}
