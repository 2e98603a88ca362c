// The sections of formats 2.2 and 4.1, as in Gmsh's reference manual ("MSH file format").
import { type Contents, keyOf } from './contents';
import type { Cursor } from './cursor';

export type SectionReader = (cursor: Cursor, contents: Contents) => void;

/** A count on a line of its own, which is text even in a binary file. */
function readCountLine(cursor: Cursor): number {
  const count = cursor.count(cursor.textInt());
  if (cursor.isBinary) cursor.restOfLine();
  cursor.endRecord();
  return count;
}

function readDimension(cursor: Cursor, dimension: number): number {
  return dimension >= 0 && dimension <= 3 ? dimension : cursor.fail(`expected a dimension, but found ${dimension}.`);
}

function readNames(cursor: Cursor, contents: Contents): void {
  cursor.skipSpace();
  for (let left = readCountLine(cursor); left > 0; left--) {
    cursor.skipSpace();
    const dimension = readDimension(cursor, cursor.textInt());
    const tag = Math.abs(cursor.textInt());
    contents.names.set(keyOf(dimension, tag), cursor.restOfLine().replace(/^["“](.*)["”]$/s, '$1'));
  }
}

function readNodes2(cursor: Cursor, contents: Contents, isParametric: boolean): void {
  for (let left = readCountLine(cursor); left > 0; left--) {
    contents.readNode(cursor.int());
    if (isParametric) {
      const dimension = readDimension(cursor, cursor.int());
      cursor.int();
      for (let i = 0; i < dimension % 3; i++) cursor.skipReal();
    }
    cursor.endRecord();
  }
}

function readElements2(cursor: Cursor, contents: Contents): void {
  for (let left = readCountLine(cursor); left > 0; ) {
    // A binary file gives the type and the number of tags once for a run of elements, and ASCII on every line.
    if (!cursor.isBinary) cursor.int();
    const block = contents.blockOf(cursor.int());
    const run = cursor.isBinary ? cursor.count(cursor.int()) : 1;
    if (run > left) cursor.fail(`a run of ${run} elements is more than the ${left} that remain.`);
    const tagCount = cursor.count(cursor.int());
    for (let element = 0; element < run; element++) {
      if (cursor.isBinary) cursor.int();
      block.owners.push(tagCount > 0 ? Math.abs(cursor.int()) : 0);
      for (let i = 1; i < tagCount; i++) cursor.int();
      for (let i = 0; i < block.nodesPerElement; i++) contents.addElementNode(block, cursor.int());
    }
    cursor.endRecord();
    left -= run;
  }
}

function readTags(cursor: Cursor): number[] {
  const tags = [];
  for (let left = cursor.size(); left > 0; left--) tags.push(Math.abs(cursor.int()));
  return tags;
}

function readHeader(cursor: Cursor): number[] {
  const header = [cursor.size(), cursor.size(), cursor.size(), cursor.size()];
  cursor.endRecord();
  return header;
}

function readEntities(cursor: Cursor, contents: Contents, isPartitioned: boolean): void {
  readHeader(cursor).forEach((count, dimension) => {
    for (let left = count; left > 0; left--) {
      const tag = cursor.int();
      let parentDimension = dimension;
      if (isPartitioned) {
        parentDimension = cursor.int();
        cursor.int();
        readTags(cursor);
      }
      for (let i = 0; i < (dimension === 0 ? 3 : 6); i++) cursor.skipReal();
      const physicalTags = readTags(cursor);
      // A border between partitions carries the tags of the entity that it cuts, which are of another dimension.
      if (parentDimension === dimension) contents.entities.set(keyOf(dimension, tag), physicalTags);
      if (dimension > 0) readTags(cursor);
      cursor.endRecord();
    }
  });
}

function readPartitionedEntities(cursor: Cursor, contents: Contents): void {
  cursor.size();
  cursor.allowLineBreak();
  for (let ghostTags = 2 * cursor.size(); ghostTags > 0; ghostTags--) {
    cursor.allowLineBreak();
    cursor.int();
  }
  cursor.allowLineBreak();
  readEntities(cursor, contents, true);
}

function readNodes4(cursor: Cursor, contents: Contents): void {
  for (let [blocks] = readHeader(cursor); blocks > 0; blocks--) {
    const dimension = readDimension(cursor, cursor.int());
    cursor.int();
    const parameters = cursor.int() === 0 ? 0 : dimension;
    const tags = [];
    for (let left = cursor.size(); left > 0; left--) {
      cursor.allowLineBreak();
      tags.push(cursor.size());
    }
    cursor.endRecord();
    for (const tag of tags) {
      contents.readNode(tag);
      for (let i = 0; i < parameters; i++) cursor.skipReal();
      cursor.endRecord();
    }
  }
}

function readElements4(cursor: Cursor, contents: Contents): void {
  for (let [blocks] = readHeader(cursor); blocks > 0; blocks--) {
    readDimension(cursor, cursor.int());
    const entity = cursor.int();
    const block = contents.blockOf(cursor.int());
    const count = cursor.size();
    cursor.endRecord();
    for (let element = 0; element < count; element++) {
      cursor.size();
      block.owners.push(entity);
      for (let i = 0; i < block.nodesPerElement; i++) contents.addElementNode(block, cursor.size());
      cursor.endRecord();
    }
  }
}

/** The readers of a format's sections, by name in lower case. Any other section is skipped. */
export function sectionReaders(majorVersion: 2 | 4): Map<string, SectionReader> {
  const readers: Record<string, SectionReader> =
    majorVersion === 2
      ? {
          nodes: (cursor, contents) => readNodes2(cursor, contents, false),
          parametricnodes: (cursor, contents) => readNodes2(cursor, contents, true),
          elements: readElements2,
        }
      : {
          entities: (cursor, contents) => readEntities(cursor, contents, false),
          partitionedentities: readPartitionedEntities,
          nodes: readNodes4,
          elements: readElements4,
        };
  return new Map(Object.entries({ physicalnames: readNames, ...readers }));
}
