// Stokes flow on spectral elements, whose cost grows only in proportion to the number of holes and corners.
import type { Point } from '../../core/schema';
import { along, cross, times } from '../../geometry/plane/vector';
import { type AdaptiveSettings, type Attempt, solveAdaptively } from '../../methods/quads/adapt';
import { type Border, differentiateLine } from '../../methods/quads/space';
import { FlowField } from '../../methods/stream-vorticity/field';
import { type Flow, flowProblem } from '../../methods/stream-vorticity/solve';
import type { FlowBoundary } from '../flow-edges';
import { pictureOf } from '../navier-stokes/picture';
import { type EdgeCondition, modelOf, type Setup, setUp } from '../navier-stokes/setup';
import { borderLoads, type Load, pressureDatum } from '../navier-stokes/stresses';
import { fieldsOf, flowView } from '../viscous/fields';
import { FlowReader } from '../viscous/spectral';
import type { SideLoad, Solved } from './problem';

type Field = FlowField<EdgeCondition>;

/** `speed` is the solver's unit. Where the boundary moves, the traction has the further part 2μ d(v, −u)/ds. */
function loadOn(field: Field, border: Border<EdgeCondition>, load: Load, speed: number): SideLoad {
  const { rule } = field.space;
  const { tag, places, sign } = border;
  const { x, y } = field.metrics.shapeOf(border);
  let { force, torque } = load;
  if (tag.side.type !== 'no-slip') {
    const [du, dv] = [field.u, field.v].map((values) =>
      differentiateLine(
        rule,
        places.map((q) => values[q]),
      ),
    );
    for (const [k, weight] of rule.weights.entries()) {
      const step = times([dv[k], -du[k]], 2 * sign * weight);
      force = along(force, step);
      torque += cross([x[k], y[k]], step);
    }
  }
  const flux = sign * (field.stream[places[rule.n - 1]] - field.stream[places[0]]);
  return { side: tag.side, force: times(force, speed), torque: torque * speed, flux: flux * speed };
}

function solvedOf(flow: Flow<EdgeCondition>, { units, boundary }: Setup, origin: Point): Solved {
  const { space, model, fluids, potential, vorticity } = flow.field;
  const level = new FlowReader(flow.field, () => 0).probe(origin)?.('streamFunction') ?? 0;
  const field = new FlowField(
    space,
    model,
    fluids,
    potential.map((value) => value - level),
    vorticity,
  );
  const datum = pressureDatum(flow.field);
  const reader = new FlowReader(field, () => datum);
  const probe = units.convert(reader.probe);
  const loads = [...borderLoads(flow, boundary.loops, datum)];
  const sides = boundary.loops.flatMap(({ edges }) => edges);
  return {
    fields: fieldsOf(probe),
    loads: sides.flatMap((side) =>
      loads.filter(([{ tag }]) => tag.side === side).map(([border, load]) => loadOn(field, border, load, units.speed)),
    ),
    cutoff: 'They are summed over the grid, and so depend on it.',
    hasSource: field.model.multivalued !== undefined,
    view: () => flowView(probe, { title: 'Stokes flow', ...pictureOf(reader, units) }),
  };
}

/** ψ is 0 at `origin`, which is in the frame. */
export function solveByElements(
  boundary: FlowBoundary,
  viscosity: number,
  origin: Point,
  settings: AdaptiveSettings,
): Attempt<Solved> {
  const setup = setUp(boundary, { viscosity }, false);
  const problem = flowProblem(modelOf(setup), { easyStrength: 1, describe: () => 'Re = 0' });
  const { solution, ...rest } = solveAdaptively(problem, settings);
  return { ...rest, solution: solution && solvedOf(solution, setup, origin) };
}
