// How a result presents itself to plots and files. Writers read only this, and know nothing of any solver.
import { InputError } from '../core/errors';
import type { Point } from '../core/schema';
import { suggestName } from '../core/text';

export interface FieldInfo {
  /** What users pass as `field`, and the column name in files, such as 'momentXx'. */
  name: string;
  /** For a legend, such as 'Bending moment Mxx'. */
  label: string;
  /** The field can be infinite at the view's singular points, so a colour scale should not follow it there. */
  isUnbounded?: boolean;
}

/** The field of this name, or an error that lists the names. */
export function findField<Field extends FieldInfo>(fields: readonly Field[], name: string): Field {
  const field = fields.find((candidate) => candidate.name === name);
  if (field) return field;
  const known = fields.map((candidate) => candidate.name);
  throw new InputError(`There is no field "${name}". ${suggestName(name, known)}`);
}

/** Small straight triangles, anticlockwise, on which linear interpolation draws a field well. */
export interface Tessellation {
  /** x and y of each point in turn. A point on the border between two of the solver's cells may be repeated. */
  points: Float64Array;
  triangles: Int32Array;
  /** A field's values at the points. */
  values(field: string): Float64Array;
}

export interface Series {
  /** For the legend, which is drawn if there are several series. */
  label: string;
  x: ArrayLike<number>;
  /** The curve breaks at NaN, and at values that a logarithmic axis cannot show. */
  y: ArrayLike<number>;
  /** Shades the area between the curve and zero, as in a moment diagram. */
  isFilled?: boolean;
  hasDots?: boolean;
}

export interface Axis {
  label?: string;
  isLog?: boolean;
  /** Values grow leftwards or downwards. */
  isReversed?: boolean;
}

/** Curves that belong to a result beside its fields, such as the pressure on a wall. */
export interface Chart {
  /** What users pass as `chart`, such as 'wallVorticity'. */
  name: string;
  title: string;
  series: Series[];
  xAxis: Axis;
  yAxis: Axis;
  /** Both axes have one scale, as an outline needs. */
  isToScale?: boolean;
}

interface ViewBase {
  title: string;
  /** The first is the default. */
  fields: FieldInfo[];
  charts?(): Chart[];
}

export type SupportStyle = 'clamped' | 'simple' | 'guided' | 'spring';
/** An 'open' edge is one that fluid crosses, and 'plain' one that needs no entry in the legend. */
export type EdgeStyle = SupportStyle | 'free' | 'wall' | 'moving' | 'slip' | 'open' | 'axis' | 'surface' | 'plain';

/** Lines along which a field is constant, such as streamlines. They are drawn over every field of the view. */
export interface Isolines {
  field: string;
  /** Default: 20 equal steps over the field's range. */
  levels?: number[];
}

/** A support or a load, to be drawn over the field. A force is positive along the deflection. */
export type Mark =
  | { type: 'edge'; style: EdgeStyle; path: Point[] }
  | { type: 'line-support'; path: Point[] }
  | { type: 'point-support'; at: Point; isSpring: boolean }
  | { type: 'point-load'; at: Point; force: number }
  | { type: 'line-load'; path: Point[] }
  | { type: 'area-load'; path: Point[] };

/** Fields over a plane domain. */
export interface SurfaceView extends ViewBase {
  type: 'surface';
  tessellate(): Tessellation;
  /** A field's values at points given as x and y in turn; NaN outside the domain. */
  sample(field: string, points: ArrayLike<number>): Float64Array;
  /** The edges of the solver's cells. */
  meshLines(): Point[][];
  /** The 'edge' marks cover the whole boundary, and each runs with the domain on its left. */
  marks(): Mark[];
  singularPoints: Point[];
  isolines?: Isolines[];
}

/** A support or a load of a beam. A force is positive along the deflection, and a moment along the slope. */
export type LineMark =
  | { type: 'support'; style: SupportStyle; at: number }
  | { type: 'foundation' }
  | { type: 'force' | 'moment'; at: number; value: number }
  | { type: 'distributed'; x: number[]; values: number[] };

export interface LineFieldInfo extends FieldInfo {
  /** Positive values are drawn downwards, as a beam's deflection is. */
  isDownward?: boolean;
}

/** Fields along a line. */
export interface LineView extends ViewBase {
  type: 'line';
  fields: LineFieldInfo[];
  /** The fields that a plot shows by default. */
  defaultFields: string[];
  /** The ends of the solver's cells. */
  nodes: Float64Array;
  /** Ascending points on which straight lines draw every field well. A point where a field jumps comes twice. */
  trace(): { x: Float64Array; values(field: string): Float64Array };
  /** A field's values at points in any order; NaN outside the domain. */
  sample(field: string, points: ArrayLike<number>): Float64Array;
  /** Absent if the result is not a structure's. */
  marks?: LineMark[];
}

/** Small tetrahedra, on which linear interpolation draws a field well. */
export interface Tetrahedra {
  /** x, y and z of each point in turn. */
  points: Float64Array;
  cells: Int32Array;
  values(field: string): Float64Array;
}

/** Fields in space. A plot shows a slice. */
export interface VolumeView extends ViewBase {
  type: 'volume';
  tessellate(): Tetrahedra;
  /** A field's values at points given as x, y and z in turn; NaN outside the domain. */
  sample(field: string, points: ArrayLike<number>): Float64Array;
}

/** A result that is only curves, such as an outline or a convergence study. */
export interface ChartView {
  type: 'chart';
  title: string;
  /** The first is the default. */
  charts(): Chart[];
}

export type FieldView = SurfaceView | LineView | VolumeView;
export type View = FieldView | ChartView;

const views = new WeakMap<object, () => View>();

/** Gives a result its view, which is built only when something asks for it. */
export function withView<Result extends object>(result: Result, build: () => View): Result {
  views.set(result, build);
  return result;
}

export function viewOf(result: unknown): View {
  const build = views.get(result as object);
  if (!build) throw new InputError('Expected the object that a nabla4 solver returned, and not a copy or its JSON.');
  return build();
}

/** The view of a result that must have fields. `purpose` completes "so it cannot have". */
export function fieldViewOf(result: unknown, purpose: string): FieldView {
  const view = viewOf(result);
  if (view.type !== 'chart') return view;
  throw new InputError(`This result has curves and no fields, so it cannot have ${purpose}.`);
}
