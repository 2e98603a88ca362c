import Flatbush from 'flatbush';
import type { Box } from './vector';

/** Lists the boxes that meet a query box, by their index. */
export type BoxIndex = (query: Box) => number[];

/** Below this many boxes, scanning them is quicker than building a tree. */
const leastForTree = 48;

export function indexBoxes(boxes: readonly Box[]): BoxIndex {
  if (boxes.length < leastForTree) {
    return (query) => {
      const found: number[] = [];
      for (let i = 0; i < boxes.length; i++) {
        const box = boxes[i];
        if (box[0] <= query[2] && box[2] >= query[0] && box[1] <= query[3] && box[3] >= query[1]) found.push(i);
      }
      return found;
    };
  }
  const tree = new Flatbush(boxes.length);
  for (const box of boxes) tree.add(box[0], box[1], box[2], box[3]);
  tree.finish();
  return (query) => tree.search(query[0], query[1], query[2], query[3]);
}
