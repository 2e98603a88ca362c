// A splitting that makes no new extremes, for concentrations: limited explicit advection, then diffusion by the θ-method
// with the least θ that keeps all of its weights positive.
import { linesAlong } from '../../linalg/lines/grid';
import { type Pointer, withWorkspace } from '../../wasm/workspace';
import { addFluxes, sampleFaces, setFixed } from './faces';
import { sampleLattice } from './sampling';
import { Stepper } from './stepper';

export class Bounded extends Stepper {
  private thetas: number[] = [];
  private readonly flows: { courants: Pointer; substeps: number; isShared: boolean }[] = [];

  protected prepare(t: number, tau: number): void {
    const { workspace } = this;
    const { model, lattice } = this.setup;
    this.thetas = lattice.axes.map(({ spacing }, k) =>
      Math.max(0.5, 1 - spacing ** 2 / (2 * tau * model.diffusivity[k])),
    );
    this.operators.build(
      t,
      this.thetas.map((theta) => theta * tau),
    );
    lattice.axes.forEach(({ spacing, count }, axis) => {
      const velocity = model.velocity[axis];
      const atFace = (point: number[]): number => {
        const coordinate = point[axis];
        point[axis] = Math.min(model.box[axis][1], coordinate + spacing / 2);
        const speed = velocity.at(point, t);
        point[axis] = coordinate;
        return speed;
      };
      const isShared = velocity.constant !== undefined;
      const speeds = isShared
        ? new Float64Array(count).fill(velocity.constant ?? 0)
        : sampleLattice(lattice, { at: atFace, isSteady: false }, t);
      const courants = this.flows[axis]?.courants ?? workspace.floats(speeds.length);
      workspace.floatView(courants, speeds.length).set(speeds);
      const substeps = Math.ceil((2 * tau * workspace.kernels.largestMagnitude(speeds.length, courants)) / spacing);
      workspace.kernels.scale(speeds.length, tau / (spacing * (substeps || 1)), courants);
      this.flows[axis] = { courants, substeps, isShared };
    });
  }

  private advect(axis: number): void {
    const { lattice } = this.setup;
    const { length, step, count } = linesAlong(lattice.shape, axis);
    const { courants, substeps, isShared } = this.flows[axis];
    const { isPeriodic } = lattice.axes[axis];
    withWorkspace((scratch) => {
      const line = scratch.floats(length + 4);
      scratch.kernels.advectLines(length, step, count, isPeriodic, substeps, courants, isShared, this.field, line);
    });
  }

  protected sweep(axes: number[], t: number, span: number): void {
    const { operators, field } = this;
    const { model, lattice } = this.setup;
    const [middle, end] = [span / 2, span].map((delay) => sampleFaces(model, lattice, t + delay));
    const hold = (data = middle): void => setFixed(lattice, operators, this.view(field), data);
    const addHalfSource = (): void => {
      const source = model.source.constant === 0 ? [] : this.sourceAt(t + span / 2);
      const values = this.view(field);
      for (let node = 0; node < source.length; node++) values[node] += (span / 2) * source[node];
      addFluxes(model, lattice, operators, middle, span / 2, values);
    };
    addHalfSource();
    for (const axis of axes) {
      hold();
      this.advect(axis);
      if (model.diffusivity[axis] === 0) continue;
      hold();
      operators.solve(axis, field, 1 / this.thetas[axis] - 1);
    }
    addHalfSource();
    hold(end);
  }
}
