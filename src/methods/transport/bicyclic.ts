// Bicyclic splitting: Crank-Nicolson substeps along the axes in turn, and then in the opposite order (Marinova, Marinov,
// Sakai and Christov, "A Splitting Scheme for Advection-diffusion Problem Based on Finite Variable Difference Method").
//
// Boundary data given to the intermediate fields would lower the order. So the substeps act on ψ = φ − G, where G
// carries the data, and F = s − ∂G/∂t − ΛG is its source. With M = 1 + τΛₖ/2 a sweep is
//   ψ ← Π(2M⁻¹ − 1)ψ + τ ΠM⁻¹F,
// which, unlike a source added between substeps, leaves the steady state of stiff modes alone.
import type { Pointer } from '../../wasm/workspace';
import { addFluxes, blendFaces, type FaceData, sampleFaces, setFixed } from './faces';
import { Stepper } from './stepper';

interface Carrier {
  values: Pointer;
  data: FaceData;
  t: number;
}

export class Bicyclic extends Stepper {
  /** G at the start of a sweep and at its end. */
  private carriers: Carrier[] = [];
  private forcing: Pointer = 0;
  private swept: Pointer = 0;
  /** Whether `forcing` and the carriers hold for every sweep until the operators change. */
  private isSettled = false;

  protected prepare(t: number, tau: number): void {
    this.operators.build(
      t,
      this.axes.map(() => tau / 2),
    );
    this.isSettled = false;
    for (const carrier of this.carriers) carrier.t = Number.NaN;
    if (!this.hasFaceData) setFixed(this.setup.lattice, this.operators, this.view(this.field));
  }

  private carry(t: number, values: Pointer): Carrier {
    const { model, lattice } = this.setup;
    const data = sampleFaces(model, lattice, t);
    blendFaces(model, lattice, data, this.view(values));
    setFixed(lattice, this.operators, this.view(values), data);
    return { values, data, t };
  }

  private findForcing(t: number, span: number): void {
    const { workspace, operators } = this;
    const { model, lattice } = this.setup;
    const { axpy } = workspace.kernels;
    const { size } = lattice;
    this.forcing ||= workspace.floats(size);
    this.swept ||= workspace.floats(size);
    const source = this.sourceAt(t + span / 2);
    this.view(this.forcing).set(source);
    if (this.hasFaceData) {
      const [spare, last] = this.carriers;
      const start = Math.abs(last?.t - t) < 1e-9 * span ? last : this.carry(t, last?.values ?? workspace.floats(size));
      this.carriers = [start, this.carry(t + span, spare?.values ?? workspace.floats(size))];
      this.view(this.swept).fill(0);
      this.carriers.forEach(({ values, data }, k) => {
        axpy(size, (k ? -1 : 1) / span, values, this.forcing);
        axpy(size, 1 / 2, values, this.swept);
        addFluxes(model, lattice, operators, data, 1 / 2, this.view(this.forcing));
      });
      operators.subtractProduct(this.swept, this.forcing);
    }
    setFixed(lattice, operators, this.view(this.forcing));
    this.isSettled = model.source.isSteady && model.faces.every(({ datum }) => datum.isSteady);
  }

  /** A damped sweep is by backward Euler. Its span is half as long, so it has the same matrices. */
  protected sweep(axes: number[], t: number, span: number, isDamped: boolean): void {
    const { workspace, operators, field } = this;
    const { model, lattice } = this.setup;
    const { axpy } = workspace.kernels;
    const isForced = this.hasFaceData || model.source.constant !== 0;
    if (isForced && !this.isSettled) this.findForcing(t, span);
    if (this.hasFaceData) {
      axpy(lattice.size, -1, this.carriers[0].values, field);
      setFixed(lattice, operators, this.view(field));
    }
    for (const axis of axes) operators.solve(axis, field, isDamped ? 0 : 1);
    if (!isForced) return;
    workspace.copyFloats(this.forcing, this.swept, lattice.size);
    for (const axis of axes) operators.solve(axis, this.swept, 0);
    axpy(lattice.size, span, this.swept, field);
    if (this.hasFaceData) axpy(lattice.size, 1, this.carriers[1].values, field);
  }
}
