import type { Mesh } from '../../geometry/mesh';
import { type FileData, narrowBytes, parseNumber, quote } from '../decode';
import { assembleMesh } from './assemble';
import { Contents, keyOf } from './contents';
import { Cursor } from './cursor';
import { sectionReaders } from './sections';

const versionRemedy = 'Save the mesh in format 4.1 or 2.2, as "gmsh -save -format msh41" does.';

function readFormat(cursor: Cursor): 2 | 4 {
  cursor.skipSpace();
  const word = cursor.word();
  const version = parseNumber(word);
  if (Number.isNaN(version)) cursor.unexpected(word, 'a version');
  const isBinary = cursor.textInt() !== 0;
  const sizeBytes = cursor.textInt();
  if (version !== 4.1 && Math.floor(version) !== 2) cursor.fail(`format ${version} is not read. ${versionRemedy}`);
  if (isBinary && sizeBytes !== 8 && !(sizeBytes === 4 && version === 4.1)) {
    cursor.fail(`a data size of ${sizeBytes} bytes is not read. ${versionRemedy}`);
  }
  cursor.restOfLine();
  if (isBinary) cursor.startBinary(sizeBytes);
  return version === 4.1 ? 4 : 2;
}

function endSection(cursor: Cursor): void {
  cursor.skipSpace();
  const word = cursor.word();
  const end = `$End${cursor.section}`;
  if (word.toLowerCase() !== end.toLowerCase()) cursor.unexpected(word, `${end} after the declared number of entries`);
}

/** Moves into the next section and gives its name in lower case. Like Gmsh, it passes over text between sections. */
function nextSection(cursor: Cursor): string | undefined {
  cursor.section = '';
  while (cursor.skipSpace()) {
    const line = cursor.restOfLine();
    if (!line.startsWith('$')) continue;
    if (!/^\$\w{1,60}$/.test(line)) cursor.fail(`expected the name of a section, but found ${quote(line)}.`);
    cursor.section = line.slice(1);
    return cursor.section.toLowerCase();
  }
  return undefined;
}

/**
 * Reads a Gmsh mesh in format 2.2 or 4.1, ASCII or binary, of first or second order.
 *
 * Physical groups become `groups`; one without a name is named by its number. Elements that the file repeats are
 * merged. A surface mesh at constant z has dimension 2. Bad input raises InputError with the line or the byte.
 */
export function readGmsh(data: FileData): Mesh {
  const cursor: Cursor = new Cursor(narrowBytes(data));
  let name = nextSection(cursor);
  for (; name === 'comments'; name = nextSection(cursor)) cursor.skipSection();
  if (name === 'nod') cursor.fail(`format 1 is not read. ${versionRemedy}`);
  if (name !== 'meshformat') cursor.fail('found no $MeshFormat, with which the contents of a .msh file start.');
  const version = readFormat(cursor);
  endSection(cursor);

  const readers = sectionReaders(version);
  const contents = new Contents(cursor);
  let hasElements = false;
  for (name = nextSection(cursor); name !== undefined; name = nextSection(cursor)) {
    const read = readers.get(name);
    if (read) {
      cursor.allowLineBreak();
      read(cursor, contents);
      endSection(cursor);
    } else cursor.skipSection();
    hasElements ||= name === 'elements';
  }
  if (!hasElements) cursor.fail('the file ends before $Elements. It is cut off, or was saved before meshing.');
  return assembleMesh(contents, (dimension, owner) => {
    if (version === 4) return contents.entities.get(keyOf(dimension, owner)) ?? [];
    return owner === 0 ? [] : [owner];
  });
}
