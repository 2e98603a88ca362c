// The deflection under each of several loads, on one factorisation.
import { Sites } from '../../geometry/cells/cell-geometry';
import { barycentricAt, type CellMesh, onSide } from '../../geometry/cells/cell-mesh';
import { withWorkspace } from '../../wasm/workspace';
import type { CellField } from '../cell-field';
import type { Analysis, Solution } from './adapt';
import { prescribedValues, skeletonForces } from './edge-data';
import type { Load } from './model';
import { Stiffness } from './stiffness';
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

function solveLoad(
  stiffness: Stiffness,
  load: Load,
  prescribed: Float64Array,
): { field: CellField; state: Equilibrium } {
  const { space, cells } = stiffness;
  const { count } = space.numbering;
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const onSkeleton = skeletonForces(space, load);
    const pressure = sampleTerm(workspace, space, 'value', [{ factor: load.pressure }]);
    const [u, forces] = [workspace.zeros(space.length), workspace.zeros(space.length)];
    workspace.floatView(u, count).set(prescribed);
    workspace.floatView(forces, count).set(onSkeleton);
    kernels.integrateLoad(cells.record, cells.tables.terms(workspace, [pressure]), forces);
    if (kernels.dot(count, u, u) > 0) stiffness.subtractForces(u, forces);
    stiffness.balance(u, forces, true);
    const state = {
      values: workspace.getFloats(u, count),
      forces: workspace.getFloats(forces, count),
      foundationForce: 0,
    };
    if (stiffness.foundation.length > 0) {
      // The vertices' shape functions sum to one.
      const bedding = workspace.zeros(space.length);
      kernels.applyTerms(cells.record, 1, cells.tables.terms(workspace, stiffness.foundation), 1, u, bedding);
      const view = workspace.floatView(bedding, count);
      for (let vertex = 0; vertex < space.mesh.vertexCount; vertex++)
        state.foundationForce += view[space.numbering.ofVertex(vertex)];
    }
    return { field: stiffness.recover(u), state };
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
  const changes = current.fields.map((field, k) => {
    const [now, before] = [field.evaluate(sites, 0, 1), previous.fields[k].evaluate(earlierSites, 0, 1)];
    let change = 0;
    let peak = 0;
    for (let i = 0; i < now.length; i += 3) {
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
      const solved = loads.map((load) => solveLoad(stiffness, load, prescribed));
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
