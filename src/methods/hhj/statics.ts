// The deflection under each of several loads, on one factorisation.
import { Sites } from '../../geometry/cells/cell-geometry';
import { barycentricAt, type CellMesh, onSide } from '../../geometry/cells/cell-mesh';
import { type Pointer, withWorkspace } from '../../wasm/workspace';
import { type CellField, evaluateTogether } from '../cell-field';
import type { Analysis, Solution } from './adapt';
import { addLoadForces, prescribedValues } from './edge-data';
import type { Load } from './model';
import { mostColumns, Stiffness } from './stiffness';
import { sampleTerm } from './terms';

/** The skeleton's unknowns, and the forces that are left on it: the reactions, where it is held. */
export interface Equilibrium {
  values: Float64Array;
  forces: Float64Array;
  foundationForce: number;
}

export interface StaticSolution extends Solution {
  states: Equilibrium[];
}

/** The vertices' shape functions sum to one, so the foundation's forces on them sum to its whole force. */
function foundationForce({ foundation, cells, space }: Stiffness, u: Pointer): number {
  if (foundation.length === 0) return 0;
  return withWorkspace((workspace) => {
    const forces = workspace.zeros(space.length);
    workspace.kernels.applyTerms(cells.record, 1, cells.tables.terms(workspace, foundation), 1, u, forces);
    const view = workspace.floatView(forces, space.length);
    let sum = 0;
    for (let vertex = 0; vertex < space.mesh.vertexCount; vertex++) sum += view[space.numbering.ofVertex(vertex)];
    return sum;
  });
}

function solveLoads(
  stiffness: Stiffness,
  loads: readonly Load[],
  prescribed: Float64Array,
): { field: CellField; state: Equilibrium }[] {
  const { space, cells } = stiffness;
  const { count } = space.numbering;
  return withWorkspace((workspace) => {
    const [allValues, allForces] = [
      workspace.zeros(loads.length * space.length),
      workspace.zeros(loads.length * space.length),
    ];
    const columns = loads.map((load, k) => {
      const [u, forces] = [allValues + 8 * k * space.length, allForces + 8 * k * space.length];
      const onSkeleton = addLoadForces(space, load, stiffness.ownForces.slice());
      const pressure = sampleTerm(workspace, space, 'value', [{ factor: load.pressure }]);
      workspace.floatView(u, count).set(prescribed);
      workspace.floatView(forces, count).set(onSkeleton);
      workspace.kernels.integrateLoad(cells.record, cells.tables.terms(workspace, [pressure]), forces);
      workspace.release(pressure.weights);
      if (workspace.kernels.euclideanNorm(count, u) > 0) stiffness.subtractForces(u, forces);
      return { u, forces };
    });
    stiffness.balance(allValues, allForces, loads.length, true);
    return columns.map(({ u, forces }) => ({
      field: stiffness.recover(u),
      state: {
        values: workspace.getFloats(u, count),
        forces: workspace.getFloats(forces, count),
        foundationForce: foundationForce(stiffness, u),
      },
    }));
  });
}

/** Each vertex, the middle of each edge, and each centroid, once. */
function checkSites({ cells, edges, vertexCount }: CellMesh): Sites {
  const sites = new Sites();
  const isSeen = new Uint8Array(vertexCount);
  cells.forEach(({ vertices }, cell) => {
    sites.add(cell, 1 / 3, 1 / 3);
    for (let k = 0; k < 3; k++) {
      if (edges.firstSides[edges.ofCells[3 * cell + k]] === 3 * cell + k) sites.add(cell, ...onSide(k, 0.5));
      if (!isSeen[vertices[k]]) sites.add(cell, Number(k === 1), Number(k === 2));
      isSeen[vertices[k]] = 1;
    }
  });
  return sites;
}

/** The largest change of deflection over the peak deflection, in the worst of the loads. */
function compareDeflections(previous: Solution, current: Solution): number {
  const { mesh } = current.space;
  const sites = checkSites(mesh);
  const earlierSites = previous.space.mesh === mesh ? sites : new Sites();
  for (let i = earlierSites.count; i < sites.count; i++) {
    const cell = mesh.cells[sites.cells[i]];
    const at = barycentricAt(cell, sites.coordinates[2 * i], sites.coordinates[2 * i + 1]);
    previous.space.geometry.addSite(earlierSites, cell.triangle, at);
  }
  const deflections = ({ fields }: Solution, at: Sites): Float64Array =>
    evaluateTogether(
      fields.map((field) => ({ field, component: 0 })),
      at,
    );
  const [now, before] = [deflections(current, sites), deflections(previous, earlierSites)];
  const changes = current.fields.map((_, k) => {
    let change = 0;
    let peak = 0;
    for (let i = 3 * k; i < now.length; i += 3 * current.fields.length) {
      change = Math.max(change, Math.abs(now[i] - before[i]));
      peak = Math.max(peak, Math.abs(now[i]));
    }
    return change && change / peak;
  });
  return changes.reduce((most, change) => Math.max(most, change));
}

export function staticAnalysis(loads: readonly Load[]): Analysis<StaticSolution> {
  return {
    data: loads.map(({ pressure }) => pressure),
    isPointwise: true,
    solve(workspace, space, closed, accuracy) {
      const prescribed = prescribedValues(space);
      const stiffness = new Stiffness(workspace, space, closed, accuracy);
      // The first load goes alone, and shows whether the others need corrections for rounding.
      const solved = solveLoads(stiffness, loads.slice(0, 1), prescribed);
      for (let k = 1; k < loads.length; k += mostColumns)
        solved.push(...solveLoads(stiffness, loads.slice(k, k + mostColumns), prescribed));
      const { roundingError } = stiffness;
      return {
        space,
        fields: solved.map(({ field }) => field),
        states: solved.map(({ state }) => state),
        roundingError,
      };
    },
    compare: compareDeflections,
  };
}
