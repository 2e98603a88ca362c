// Symmetric matrices on a few skeleton unknowns, which are added to the cells' own.
import { packedLength } from './cell-set';

export interface Block {
  unknowns: number[];
  entry(row: number, column: number): number;
  /** Forces on the same unknowns, which act with every load. */
  forces?: ArrayLike<number>;
}

/** Their lower triangles, by columns, one after another. */
export function packBlocks(blocks: readonly Block[]): { starts: number[]; unknowns: number[]; values: Float64Array } {
  const values = new Float64Array(blocks.reduce((sum, { unknowns }) => sum + packedLength(unknowns.length), 0));
  const starts = [0];
  let next = 0;
  for (const { unknowns, entry } of blocks) {
    starts.push(starts[starts.length - 1] + unknowns.length);
    for (let column = 0; column < unknowns.length; column++) {
      for (let row = column; row < unknowns.length; row++) values[next++] = entry(row, column);
    }
  }
  return { starts, unknowns: blocks.flatMap(({ unknowns }) => unknowns), values };
}
