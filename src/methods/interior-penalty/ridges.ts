// Where the value is not given, the twisting moment on a boundary face is integrated by parts. That leaves −M(n, m)v on
// the face's rim, whose outward direction is m: at its two ends in the plane, and along its edges in space.

import { range } from '../../core/arrays';
import { boundsAround, boxTree } from '../../geometry/mapped/box-tree';
import { type Face, outwardNormal } from '../../geometry/mapped/faces';
import { Frames, positionsAt, type Tables } from '../../geometry/mapped/frames';
import { Facet, referenceOf } from '../../geometry/mapped/reference';
import { framesAcross } from '../../geometry/mapped/trace';
import {
  across,
  armsOf,
  combine,
  diameter,
  distance,
  dot,
  mean,
  minus,
  norm,
  unit,
  type Vector,
  zero,
} from '../../numerics/polynomials/vector';
import type { Workspace } from '../../wasm/workspace';
import type { Coupling, Term } from './coupling';
import type { Scheme } from './face-terms';

/** A side of a boundary face. */
interface Rim {
  face: Face;
  facet: Facet;
  ends: Vector[];
  size: number;
  isFree: boolean;
}

/** Two rims that meet. The first is no longer than the second, and at least one has no given value. */
export interface Ridge {
  rims: Rim[];
  /** The cells whose value is not given there, and the part that gives it, or −1. */
  cells: number[];
  part: number;
}

export function findRidges({ space: { mesh }, model }: Scheme): Ridge[] {
  const boundary = mesh.faces.filter(({ other }) => other < 0);
  const isFree = (face: Face): boolean => !model.restraintOf(mesh, face.part).value;
  if (mesh.dimension < 2 || !boundary.some(isFree)) return [];
  const rims = boundary.flatMap((face) => {
    const { shape } = face.facet;
    const size = diameter(positionsAt(mesh.cells[face.cell], face.facet.corners));
    return shape.sides.map((side): Rim => {
      const corners = shape.pointsOf(side).map((place) => face.facet.at(place));
      return {
        face,
        facet: new Facet(referenceOf('cube', mesh.dimension - 2), corners, zero, 0),
        ends: positionsAt(mesh.cells[face.cell], corners),
        size,
        isFree: isFree(face),
      };
    });
  });
  const find = boxTree(
    rims.map(({ ends, size }) =>
      boundsAround([
        ...ends,
        ...[-1, 1].map((sign) => combine([[1, 1, 1]], [sign * size * (mesh.dimension === 3 ? 0.1 : 1e-4)], mean(ends))),
      ]),
    ),
  );
  const normalOf = ({ face }: Rim): Vector => outwardNormal(mesh.cells[face.cell], face.facet);
  return rims.flatMap((rim, i): Ridge[] => {
    const [middle, length] = [mean(rim.ends), diameter(rim.ends)];
    // Chords stand for curved rims. At a slit, the nearest normal tells the rim's own lip.
    const misfit = ({ ends }: Rim): number => {
      const axis = length > 0 ? unit(armsOf(ends)[0]) : zero;
      const isAlong =
        length === 0 ||
        (Math.abs(dot(axis, unit(armsOf(rim.ends)[0]))) > 0.9 && distance(middle, mean(ends)) < 0.5 * diameter(ends));
      return isAlong ? norm(across(minus(middle, ends[0]), axis)) / rim.size : Infinity;
    };
    const scored = find({ low: middle, high: middle })
      .filter((j) => rims[j].face !== rim.face && misfit(rims[j]) < 0.25)
      .map((j) => [j, misfit(rims[j]) - 1e-3 * dot(normalOf(rim), normalOf(rims[j]))]);
    const [j] = scored.sort((a, b) => a[1] - b[1])[0] ?? [];
    const other = rims[j];
    const ratio = length > 0 && other ? diameter(other.ends) / length : 1;
    if (!other || ratio < 1 - 1e-4 || (ratio < 1 + 1e-4 && j < i)) return [];
    const free = [rim, other].filter((each) => each.isFree).map(({ face }) => face.cell);
    const part = [rim, other].find((each) => !each.isFree)?.face.part ?? -1;
    return free.length === 0 || free[0] === free[1] ? [] : [{ rims: [rim, other], cells: free, part }];
  });
}

export function ridgeCoupling(
  { space, form, model }: Scheme,
  tables: Tables,
  scratch: Workspace,
  { rims, cells, part }: Ridge,
): Coupling {
  const { mesh, bases } = space;
  const degree = Math.max(...cells.map((cell) => bases[cell].degree));
  const rule = rims[0].facet.rule(degree + 2);
  const near = new Frames(tables, scratch, mesh.cells[rims[0].face.cell], rule, 2);
  const both = [near, framesAcross(near, mesh.cells[rims[1].face.cell])];
  const free = [0, 1].filter((side) => rims[side].isFree);
  const { jets } = near;
  const tangents = range(near.count).map((q) =>
    mesh.dimension === 3 ? near.push(q, armsOf(rims[0].facet.corners)[0]) : undefined,
  );
  const gradientOf = (side: number, q: number): Vector => combine(both[side].inverse(q), rims[side].face.facet.normal);
  const terms = tangents.map((tangent, q): Term[] => {
    let h = Infinity;
    const pairs = free.map((side) => {
      const { face, facet } = rims[side];
      const [normal, reach] = [
        unit(gradientOf(side, q)),
        both[side].push(q, minus(mean(facet.corners), face.facet.at(face.facet.shape.center))),
      ];
      const outward = tangent ? across(reach, unit(tangent)) : reach;
      const isTiny = mesh.cells[face.cell].reference.family === 'polytope';
      h = Math.min(h, face.facet.width / norm(gradientOf(side, q)), isTiny ? Infinity : 2 * norm(outward));
      return { jump: jets.derivative([]), flux: jets.derivative([normal, unit(outward)], form.nu - 1) };
    });
    const datum =
      part < 0 ? 0 : (model.restraintOf(mesh, part).value?.(near.position(q), unit(gradientOf(1 - free[0], q))) ?? 0);
    const penalty = form.penalties(degree)[1] * (degree / h) ** 2;
    return [
      { pairs, jumps: [1, -1], fluxes: part < 0 ? [0.5, -0.5] : [1], sign: form.signs[0], penalty, datum, force: 0 },
    ];
  });
  return {
    cells,
    frames: free.map((side) => both[side]),
    weights: tangents.map((tangent, q) => rule.weights[q] * (tangent ? norm(tangent) : 1)),
    terms,
  };
}
