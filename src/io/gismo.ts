// Multi-patch geometry in G+Smo's XML. Interfaces are found from the geometry, so the file's own list is not needed.
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { InputError } from '../core/errors';
import { parse } from '../core/schema';
import { type Patch, type Patches, patchesSchema } from '../geometry/patches/patches';
import { decodeText, type FileData, lineAt, parseNumber, quote, textLimits } from './decode';

const isNamed = (element: XmlElement, name: string): boolean => element.name.toLowerCase() === name;

const childrenOf = (parent: XmlElement, name: string): XmlElement[] =>
  parent.children.filter((child): child is XmlElement => child instanceof XmlElement && isNamed(child, name));

const attribute = ({ attributes }: XmlElement, name: string): string | undefined =>
  Object.entries(attributes)
    .find(([key]) => key.toLowerCase() === name)?.[1]
    .trim();

class Reader {
  constructor(private readonly text: string) {}

  fail({ start, name }: XmlElement, fault: string): never {
    throw new InputError(`Line ${lineAt(this.text, start)}: <${name}> ${fault}`);
  }

  numbers(element: XmlElement): number[] {
    return (element.text.match(/\S+/g) ?? []).map((word) => {
      const value = parseNumber(word);
      return Number.isFinite(value) ? value : this.fail(element, `holds ${quote(word)}; expected a number.`);
    });
  }

  child(parent: XmlElement, name: string): XmlElement {
    return childrenOf(parent, name)[0] ?? this.fail(parent, `has no <${name}>.`);
  }

  patch(geometry: XmlElement): Patch {
    const type = attribute(geometry, 'type') ?? '';
    const [, kind, axes] =
      /^Tensor(BSpline|Nurbs)([23])$/i.exec(type) ??
      this.fail(geometry, `has the type ${quote(type)}; expected TensorBSpline or TensorNurbs, with 2 or 3 axes.`);
    const [dimension, isRational, outer] = [
      Number(axes),
      kind.toLowerCase() === 'nurbs',
      this.child(geometry, 'basis'),
    ];
    const bases = childrenOf(isRational ? this.child(outer, 'basis') : outer, 'basis').sort(
      (a, b) => Number(attribute(a, 'index') ?? 0) - Number(attribute(b, 'index') ?? 0),
    );
    const vectors = bases.map((basis) => this.child(basis, 'knotvector'));
    const list = this.child(geometry, 'coefs');
    const [values, width] = [this.numbers(list), Number(attribute(list, 'geodim') ?? dimension)];
    if (!(width >= dimension && width <= 3) || values.length % width !== 0)
      this.fail(list, `needs ${dimension} coordinates for each point.`);
    if (width > dimension && values.some((value, i) => i % 3 === 2 && value !== values[2]))
      this.fail(list, 'is a surface in space; expected one in a plane z.');
    return {
      degrees: vectors.map((vector) => Number(attribute(vector, 'degree') ?? this.fail(vector, 'has no degree.'))),
      knots: vectors.map((vector) => this.numbers(vector)),
      points: Array.from({ length: values.length / width }, (_, i) => values.slice(width * i, width * i + dimension)),
      ...(isRational && { weights: this.numbers(this.child(outer, 'weights')) }),
    };
  }

  /** The geometries that the first <MultiPatch> lists, by their ids, or all of them. */
  chosen(root: XmlElement): XmlElement[] {
    const [all, [multiPatch]] = [childrenOf(root, 'geometry'), childrenOf(root, 'multipatch')];
    if (!multiPatch) return all.length > 0 ? all : this.fail(root, 'has no <Geometry>.');
    const list = this.child(multiPatch, 'patches');
    const numbers = this.numbers(list);
    const isRange = attribute(list, 'type')?.toLowerCase() === 'id_range';
    const ids = isRange
      ? Array.from({ length: Math.min(numbers[1] - numbers[0], all.length) + 1 }, (_, i) => numbers[0] + i)
      : numbers;
    const byId = new Map(all.map((geometry) => [Number(attribute(geometry, 'id')), geometry]));
    return ids.map((id) => byId.get(id) ?? this.fail(list, `lists the id ${id}, which no <Geometry> has.`));
  }

  /** Gives the names of <boundary name="…"> lists, which hold pairs of a patch's id and a side from 1. */
  nameSides(root: XmlElement, geometries: XmlElement[], patches: Patch[]): void {
    const byId = new Map(geometries.map((geometry, i) => [Number(attribute(geometry, 'id')), patches[i]]));
    for (const list of childrenOf(root, 'multipatch')
      .slice(0, 1)
      .flatMap((element) => childrenOf(element, 'boundary'))) {
      const name = attribute(list, 'name');
      const numbers = name ? this.numbers(list) : [];
      for (let i = 0; i < numbers.length; i += 2) {
        const patch =
          byId.get(numbers[i]) ?? this.fail(list, `names the patch ${numbers[i]}, which is not in the file.`);
        patch.names ??= patch.degrees.flatMap(() => [[], []]);
        (
          (patch.names[numbers[i + 1] - 1] as string[]) ??
          this.fail(list, `names the side ${numbers[i + 1]}, which no patch has.`)
        ).push(name as string);
      }
    }
  }
}

function parseRoot(text: string): XmlElement {
  try {
    return parseXml(text, { includeOffsets: true }).root as XmlElement;
  } catch (error) {
    const fault =
      error instanceof RangeError ? 'Its elements are nested too deeply.' : (error as Error).message.split('\n')[0];
    throw new InputError(`The file is not valid XML: ${fault}`, { cause: error });
  }
}

const findCodePage = (text: string): number | undefined =>
  Number(/^\s*<\?xml[^>]*encoding\s*=\s*["'](?:windows-|cp)(\d+)/i.exec(text)?.[1]) || undefined;

/** Reads B-spline and NURBS patches in the plane or in space. */
export function readGismo(data: FileData): Patches {
  // The text is decoded by now, whatever its declaration says.
  const text = decodeText(data, findCodePage, textLimits.tree).replace(/^\s*<\?xml[^>]*>/i, (declaration) =>
    declaration.replace(/[^\n]/g, ' '),
  );
  const [root, reader] = [parseRoot(text), new Reader(text)];
  const geometries = reader.chosen(root);
  const patches = geometries.map((geometry) => reader.patch(geometry));
  reader.nameSides(root, geometries, patches);
  return parse(patchesSchema, { type: 'patches', patches }, 'The file');
}
