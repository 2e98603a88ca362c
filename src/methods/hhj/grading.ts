// The mesh of each step of the automatic accuracy: a coarse mesh, layers round its corners, and strips along its edges.
import type { CellMesh } from '../../geometry/cells/cell-mesh';
import { addLayers, addStrips, layerRatio, refineCells } from '../../geometry/cells/refine';
import type { Segment } from '../../geometry/meshing/arrangement';
import type { Corner } from './corners';
import { type CornerError, markLargest, type Tail } from './indicators';
import { edgeLayerWidth, type Model } from './model';

/** Rounding grows as the inverse square of a cell's size where the deflection is free, which bounds the layers. */
const smallestTip = { held: 1e-11, free: 1e-5, overEdgeLayer: 1e-4 };
/** It grows as the inverse cube of a strip's width. */
const narrowestStrip = 1e-4;

export class Grading {
  private coarse: CellMesh;
  private readonly layers: number[];
  private built: { mesh: CellMesh; key: string } | undefined;

  /** `coarse` has the corners isolated. A thick plate's edge layers get strips if they matter at the tolerance. */
  constructor(
    private readonly model: Model,
    private readonly corners: readonly Corner[],
    coarse: CellMesh,
    layers: number,
    private readonly tolerance: number,
  ) {
    this.coarse = coarse.restart();
    this.layers = corners.map(() => layers);
  }

  /** A layer changes the deflection in proportion to its width if the edge can twist, and otherwise to its square. */
  private isLined = (segment: Segment): boolean => {
    const restraint = this.model.restraintAlong(segment);
    const width = edgeLayerWidth(this.model);
    if (!restraint || !this.model.shear) return false;
    if (!restraint.holdsTwist)
      return (
        (restraint.holdsSlope && !restraint.holdsValue && segment.curve.isStraight ? 0 : width) > this.tolerance / 100
      );
    return (restraint.holdsSlope || !segment.curve.isStraight) && width ** 2 > this.tolerance / 10;
  };

  /** The layers that each corner really gets: within what rounding allows, and reaching down to any strip. */
  private layerCounts(stripWidth: number): number[] {
    const sizes = new Map(this.corners.map(({ vertex }) => [vertex, { least: Infinity, most: 0 }]));
    for (const cell of this.coarse.cells) {
      const k = cell.vertices.findIndex((vertex) => sizes.has(vertex));
      const size = sizes.get(cell.vertices[k]);
      if (!size) continue;
      const lengths = [0, 1, 2].filter((side) => side !== 2 - k).map((side) => this.coarse.sideLength(cell, side));
      size.least = Math.min(size.least, ...lengths);
      size.most = Math.max(size.most, ...lengths);
    }
    const layersTo = (from: number, to: number): number => Math.log(to / from) / Math.log(layerRatio);
    return this.corners.map(({ vertex, isHeld, rays }, k) => {
      const { least, most } = sizes.get(vertex) as { least: number; most: number };
      const floor = Math.max(
        smallestTip[isHeld ? 'held' : 'free'],
        smallestTip.overEdgeLayer * edgeLayerWidth(this.model),
      );
      const toStrip = rays.some(({ segment }) => this.isLined(segment)) ? Math.ceil(layersTo(most, 2 * stripWidth)) : 0;
      return Math.max(0, Math.min(Math.max(this.layers[k], toStrip), Math.floor(layersTo(least, floor))));
    });
  }

  /** The mesh for a degree, and the corners that it lets the closure treat. */
  build(degree: number): { mesh: CellMesh; closed: Corner[] } {
    // One strip of a width in proportion to the degree resolves an exponential layer at an exponential rate.
    const stripWidth = this.model.shear ? Math.max(narrowestStrip, degree * edgeLayerWidth(this.model)) : 0;
    this.layerCounts(stripWidth).forEach((count, k) => {
      this.layers[k] = count;
    });
    const key = String([this.coarse.cells.length, stripWidth, this.layers]);
    if (this.built?.key !== key) {
      const layered = addLayers(this.coarse, new Map(this.corners.map(({ vertex }, k) => [vertex, this.layers[k]])));
      this.built = { mesh: this.model.shear ? addStrips(layered, this.isLined, stripWidth) : layered, key };
    }
    return {
      mesh: this.built.mesh,
      closed: this.corners.filter(({ needsClosure }, k) => needsClosure && this.layers[k] > 0),
    };
  }

  /**
   * Adds the layers that bring each corner's errors within its share of the tolerance. Where moments are bounded a
   * higher degree does much of that, and `forecast` is the factor by which it is expected to.
   */
  deepen(errors: readonly CornerError[], forecast: number, isPointwise: boolean): void {
    const layersFor = ({ error, decay }: Tail, share: number): number =>
      Math.ceil(Math.log(error / share) / -Math.log(decay));
    errors.forEach(({ spread, local }, k) => {
      const allowed = this.tolerance / 4 / (this.corners[k].isSingular ? 1 : forecast);
      const forLocal = isPointwise ? layersFor(local, allowed) : 0;
      this.layers[k] += Math.max(0, layersFor(spread, allowed / errors.length), forLocal);
    });
  }

  /** Refines the coarse cells under those of the last mesh that hold most of the error. */
  refine(indicators: ArrayLike<number>): void {
    const sums = new Float64Array(this.coarse.cells.length);
    this.built?.mesh.cells.forEach(({ origin }, i) => {
      sums[origin] += indicators[i];
    });
    this.coarse = refineCells(this.coarse, sums.some(Boolean) ? markLargest(sums, 0.95) : sums.keys()).restart();
  }
}
