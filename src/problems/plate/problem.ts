// A plate problem as users write it. Units are any consistent set.
import type { Fn2 } from '../../core/functions';
import type { Options } from '../../core/options';
import type { Point } from '../../core/schema';
import type { Domain, Outline } from '../../geometry/shape';

/** An outline, which may reach beyond the plate, or the name of a group of a mesh's cells. */
export type Region = Outline | string;

export interface IsotropicMaterial {
  /** Young's modulus. */
  E: number;
  /** Poisson's ratio. */
  nu: number;
  /** Give a step in thickness by `regions`, which the mesh follows, and not by a function. */
  thickness: Fn2;
  /** Where regions overlap, the last one counts. */
  regions?: { region: Region; thickness: Fn2 }[];
  /** Mass per volume. */
  density?: number;
  /** For Mindlin theory. Default 5/6. */
  shearFactor?: number;
}

interface Section {
  massPerArea?: number;
  /** Gives stresses, the rotary inertia, and an isotropic plate's shear stiffness. */
  thickness?: number;
  /** For Mindlin theory: shear force per length over shear strain, along x and along y. */
  shearStiffness?: number | [number, number];
}

export interface IsotropicSection extends Section {
  /** The bending rigidity, Et³/12(1 − ν²). */
  D: number;
  nu: number;
}

/** Mxx = −(D11 wxx + D12 wyy), Myy = −(D12 wxx + D22 wyy), Mxy = −2 D66 wxy. */
export interface OrthotropicSection extends Section {
  D11: number;
  D22: number;
  D12: number;
  D66: number;
}

export type PlateMaterial = IsotropicMaterial | IsotropicSection | OrthotropicSection;

/** In Mindlin theory a supported edge cannot twist unless it is soft. Otherwise softness has no effect. */
export type EdgeType = 'clamped' | 'clamped-soft' | 'simple' | 'simple-soft' | 'guided' | 'free';

/** Each edge takes a deflection or a shear, and a slope or a moment, as its type says. All default to zero. */
export interface EdgeData {
  type: EdgeType;
  /** Prescribed, or where the edge's spring is slack. */
  deflection?: Fn2;
  /** ∂w/∂n for the outward normal n: prescribed, or where the rotational spring is slack. */
  slope?: Fn2;
  /** The bending moment Mnn per length. */
  moment?: Fn2;
  /** The force per length, along the deflection. */
  shear?: Fn2;
  /** A spring under a free or guided edge: force per length over deflection. */
  stiffness?: number;
  /** A spring on a free or simple edge: moment per length over slope. */
  rotationalStiffness?: number;
}

export type EdgeCondition = EdgeType | EdgeData;

/** Rigid unless it has a stiffness, which for a line is per length. A settlement is along the deflection. */
export type PlateSupport =
  | { type: 'point'; at: Point; settlement?: number; stiffness?: number }
  | { type: 'line'; from: Point; to: Point; settlement?: Fn2; stiffness?: number };

/** Loads act along the deflection. The force of a line or an edge is per length. */
export type PlateLoad =
  | { type: 'pressure'; value: Fn2; region?: Region }
  | { type: 'point'; at: Point; force: number }
  | { type: 'line'; from: Point; to: Point; force: Fn2 }
  | { type: 'edge'; name: string; force: Fn2 }
  | { type: 'self-weight'; gravity: number };

export interface Plate {
  shape: Domain;
  material: PlateMaterial;
  /** One condition for the whole boundary, or conditions by edge name, where the most specific wins. Default 'free'. */
  edges?: EdgeCondition | Record<string, EdgeCondition>;
  supports?: PlateSupport[];
  /** The Winkler modulus: pressure over deflection. */
  foundation?: Fn2;
  /** Default 'kirchhoff', for thin plates. */
  theory?: 'kirchhoff' | 'mindlin';
}

export interface PlateProblem extends Plate {
  loads: PlateLoad[];
}

export interface PlateCasesProblem extends Plate {
  /** Loads by the name of their case. */
  cases: Record<string, PlateLoad[]>;
  /** By name, the factor on each case. Settlements and edge data act once in every case and combination. */
  combinations?: Record<string, Record<string, number>>;
}

/** Loads are allowed, so that one description serves for statics too, and have no effect. */
export interface PlateModesProblem extends Plate {
  loads?: PlateLoad[];
}

export interface PlateBucklingProblem extends PlateModesProblem {
  /** In-plane forces per length, tension positive. Those that vary must be in equilibrium. */
  membrane: { xx?: Fn2; yy?: Fn2; xy?: Fn2 };
}

export interface PlateOptions extends Options {
  /** Whether runs of short edges are solved as the curves that they stand for. Default: true for meshes only. */
  fitCurves?: boolean;
  /** With a degree and no tolerance, the plate is solved once, as given. Otherwise refinement starts from these. */
  method?: {
    type: 'hhj';
    /** Of the deflection: 1 to 16, and at least 2 in Mindlin theory. */
    degree?: number;
    /** The length of cell edges along the boundary. With a degree and no size, a mesh is solved on its own vertices. */
    meshSize?: number;
    /** Layers of ever smaller cells round each corner and point force. */
    layers?: number;
  };
}

/** For comparison only: D(Δ²w + cΔ³w) = q on a rectangle, in place of the plate's theory. See docs/plates.md. */
export interface BerganWangSettings {
  type: 'bergan-wang';
  /** Default 'compact', of fourth order. */
  scheme?: 'compact' | 'five-point';
  /** Fixes the grid: along both axes, or along x and y. */
  intervals?: number | [nx: number, ny: number];
}

export interface PlateStaticOptions extends Omit<PlateOptions, 'method'> {
  method?: PlateOptions['method'] | BerganWangSettings;
}

export interface PlateEigenOptions extends PlateOptions {
  /** How many modes. Default 6 for vibration, and 1 for buckling. */
  count?: number;
}
