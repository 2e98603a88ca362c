import { formatNumber } from '../../../src/core/text';
import {
  disc,
  edgesOf,
  material,
  polygon,
  pressure,
  regularPolygon,
  rhombus,
  rhombusCenter,
  square,
} from '../../problems/plate/shapes';
import { type Case, type Check, closedForm, type Section } from '../case';

const [levy, navier, rational, ritz] = ['Lévy series', 'Navier series', 'Rational least squares', 'B-spline Ritz'];
const sameElement = 'HHJ elements of degree 9 and 12';
const tensorElements = 'Tensor-product elements';

const oblong = { type: 'rectangle', width: 1, height: 2 };
const annulus = { ...disc, holes: [{ type: 'circle', radius: 0.5 }] };
// biome-ignore format: a list of points
const ell = polygon([[-1, -1], [0, -1], [0, 0], [1, 0], [1, 1], [-1, 1]]);
const side = 2 / Math.sqrt(3);
const orthotropic = { D11: 10, D22: 1, D12: 0.25, D66: 0.5 };
const force = (at) => [{ type: 'point', at, force: 1 }];
const middle = [0.5, 0.5];
const origin = [0, 0];

/** w is the deflection, and any other quantity a moment. */
function checkAt([quantity, at, value]): Check {
  const place = `(${at.map((x) => formatNumber(x, 3)).join(', ')})`;
  return quantity === 'w'
    ? [`w${place}`, (plate) => plate.deflection(...at), value, 1e-4]
    : [`M${quantity}${place}`, (plate) => plate.moments(...at)[quantity], value, 2e-3];
}

const bending = ([name, source, problem, values]): Case => ({
  name,
  source,
  problem: { kind: 'plate', shape: square, material, loads: pressure, ...problem },
  checks: values.map(checkAt),
});

// biome-ignore format: a table
const thin = [
  ['Simple square', levy, { edges: 'simple' }, [['w', middle, 0.004062352661], ['xx', middle, 0.04788638]]],
  ['Simple 1 × 2', levy, { shape: oblong, edges: 'simple' }, [['w', [0.5, 1], 0.01012866306], ['xx', [0.5, 1], 0.10168309], ['yy', [0.5, 1], 0.0463503]]],
  ['Clamped square', rational, { edges: 'clamped' }, [['w', middle, 0.00126531908748], ['xx', middle, 0.02290509078], ['xx', [0, 0.5], -0.05133376474]]],
  ['Clamped 1 × 2', rational, { shape: oblong, edges: 'clamped' }, [['w', [0.5, 1], 0.0025329557686], ['xx', [0.5, 1], 0.04115499016], ['yy', [0.5, 1], 0.01580802957], ['xx', [0, 1], -0.08286606268], ['yy', [0.5, 0], -0.0569866458]]],
  ['SSCC square', levy, { edges: edgesOf('SSCC') }, [['w', middle, 0.001917137991], ['xx', middle, 0.02438741], ['yy', middle, 0.03324489], ['yy', [0.5, 0], -0.06983743]]],
  ['SSSF square', levy, { edges: edgesOf('SSSF') }, [['w', middle, 0.007930904973], ['w', [0.5, 1], 0.01285241483], ['xx', middle, 0.07985359], ['yy', middle, 0.03898089], ['xx', [0.5, 1], 0.11170055]]],
  ['SSFF square', levy, { edges: edgesOf('SSFF') }, [['w', middle, 0.0130936813], ['w', [0.5, 1], 0.01501125698], ['xx', middle, 0.1225454], ['yy', middle, 0.02707822], ['xx', [0.5, 1], 0.13108766]]],
  ['CFFF square', ritz, { edges: edgesOf('CFFF') }, [['w', [1, 0.5], 0.12907463], ['w', [1, 1], 0.127236], ['w', middle, 0.045846], ['xx', [0, 0.5], -0.531]]],
  ['Simple square, point load', levy, { edges: 'simple', loads: force(middle) }, [['w', middle, 0.01160083977]]],
  ['Clamped square, point load', rational, { edges: 'clamped', loads: force(middle) }, [['w', middle, 0.00561202402], ['xx', [0, 0.5], -0.1257705423]]],
  ['Simple square, load on a 0.2 × 0.2 patch', navier, { edges: 'simple', loads: [{ type: 'pressure', value: 25, region: { type: 'rectangle', width: 0.2, height: 0.2, origin: [0.4, 0.4] } }] }, [['w', middle, 0.01086405802], ['xx', middle, 0.212411]]],
  ['Simple square, pressure x', levy, { edges: 'simple', loads: [{ type: 'pressure', value: 'x' }] }, [['w', [0.25, 0.5], 0.00131082854], ['w', middle, 0.00203117633], ['w', [0.75, 0.5], 0.001627349261], ['xx', [0.75, 0.5], 0.02580775], ['yy', [0.75, 0.5], 0.02071203]]],
  ['Clamped disc', closedForm, { shape: disc, edges: 'clamped' }, [['w', origin, 0.015625], ['xx', origin, 0.08125], ['xx', [1, 0], -0.125], ['min', [Math.cos(1), Math.sin(1)], -0.125]]],
  ['Simple disc', closedForm, { shape: disc, edges: 'simple' }, [['w', origin, 0.06370192308], ['xx', origin, 0.20625], ['yy', [1, 0], 0.0875]]],
  ['Clamped disc, point load', closedForm, { shape: disc, edges: 'clamped', loads: force(origin) }, [['w', origin, 0.01989436789]]],
  ['Simple disc, point load', closedForm, { shape: disc, edges: 'simple', loads: force(origin) }, [['w', origin, 0.05050108771]]],
  ['Simple octagon', rational, { shape: regularPolygon(8), edges: 'simple' }, [['w', origin, 0.03731266], ['xx', origin, 0.145006]]],
  ['Simple 16-gon', rational, { shape: regularPolygon(16), edges: 'simple' }, [['w', origin, 0.044413], ['xx', origin, 0.15818]]],
  ['Annulus, simple outside', closedForm, { shape: annulus, edges: { outer: 'simple' } }, [['w', [0.5, 0], 0.06244171726], ['yy', [0.5, 0], 0.2404431109], ['yy', [1, 0], 0.1093295277]]],
  ['Annulus, clamped outside', closedForm, { shape: annulus, edges: { outer: 'clamped' } }, [['w', [0.5, 0], 0.005268869722], ['yy', [0.5, 0], 0.02711720313], ['xx', [1, 0], -0.07999721541]]],
  ['Clamped 1.5 × 1 ellipse', closedForm, { shape: { type: 'ellipse', radii: [1.5, 1] }, edges: 'clamped' }, [['w', origin, 0.02789256198], ['xx', origin, 0.08305785124], ['yy', origin, 0.126446281], ['yy', [0, 1], -0.2231404959], ['xx', [1.5, 0], -0.09917355372]]],
  ['Simple equilateral triangle', closedForm, { shape: polygon([[0, 0], [side, 0], [side / 2, 1]]), edges: 'simple' }, [['w', [side / 2, 1 / 3], 0.001028806584], ['xx', [side / 2, 1 / 3], 0.02407407407], ['yy', [side / 2, 1 / 3], 0.02407407407]]],
  ['Simple 30° rhombus', rational, { shape: rhombus, edges: 'simple' }, [['w', rhombusCenter, 0.000407844983], ['max', rhombusCenter, 0.01906203314], ['min', rhombusCenter, 0.01085732637]]],
  ['Square on its corners', ritz, { supports: [[0, 0], [1, 0], [1, 1], [0, 1]].map((at) => ({ type: 'point', at })) }, [['w', middle, 0.0255065], ['w', [0.5, 0], 0.0177474], ['xx', middle, 0.111711], ['xx', [0.5, 0], 0.15044]]],
  ['Simple square on a foundation of 625', navier, { edges: 'simple', foundation: 625 }, [['w', middle, 0.001505960306], ['xx', middle, 0.01540736]]],
  ['Simple orthotropic square', navier, { edges: 'simple', material: orthotropic }, [['w', middle, 0.0011829151], ['xx', middle, 0.11540806], ['yy', middle, 0.01152537]]],
  ['Clamped orthotropic square', ritz, { edges: 'clamped', material: orthotropic }, [['w', middle, 0.00026538563], ['xx', [0, 0.5], -0.085744], ['yy', [0.5, 0], -0.017896]]],
  ['Clamped L', sameElement, { shape: ell, edges: 'clamped' }, [['w', [-0.5, 0.5], 3.129142e-3]]],
  ['Simple L', sameElement, { shape: ell, edges: 'simple' }, [['w', [-0.5, 0.5], 8.7392419e-3]]],
  ['Clamped L with a hole', sameElement, { shape: { ...ell, holes: [{ type: 'circle', radius: 0.25, center: [-0.5, 0.5] }] }, edges: { outer: 'clamped' } }, [['w', [-0.25, 0.5], 3.4928778e-3], ['yy', [-0.25, 0.5], 0.049988]]],
  ['Simple square with a hole', sameElement, { shape: { type: 'rectangle', width: 1, height: 1, holes: [{ type: 'circle', radius: 0.25, center: middle }] }, edges: { outer: 'simple' } }, [['w', [0.75, 0.5], 3.2341699e-3], ['yy', [0.75, 0.5], 0.036994]]],
];

const [dead, crane] = [0.004062352661, 0.01160083977];

export const thinPlates: Section = {
  title: 'Thin plates',
  setting:
    'D = 1 and ν = 0.3, under unit pressure or a unit force at the centre. Squares have the side 1, and discs and regular polygons the radius 1. Four letters give the edges x = 0, x = 1, y = 0 and y = 1 as simple, clamped or free.',
  cases: [
    ...thin.map(bending),
    {
      name: 'Steel rhombus, 10 mm thick, under 700 Pa',
      source: 'NAFEMS LE6',
      problem: {
        kind: 'plate',
        shape: rhombus,
        material: { E: 210e9, nu: 0.3, thickness: 0.01 },
        edges: 'simple',
        loads: [{ type: 'pressure', value: 700 }],
      },
      checks: [['Stress at the centre', (plate) => plate.stress(...rhombusCenter).max, 0.802e6, 5e-3]],
    },
    {
      name: 'Simple square, 1.35 × pressure + 1.5 × force',
      source: levy,
      problem: {
        kind: 'plate-cases',
        shape: square,
        material,
        edges: 'simple',
        cases: { dead: pressure, crane: force(middle) },
        combinations: { both: { dead: 1.35, crane: 1.5 } },
      },
      checks: [
        ['w(0.5, 0.5)', ({ combinations }) => combinations.both.deflection(...middle), 1.35 * dead + 1.5 * crane, 1e-4],
        ['Total reaction', ({ combinations }) => combinations.both.reactions.total, 2.85, 1e-9],
      ],
    },
  ],
};

// biome-ignore format: a table
const thick = [
  ['Hard simple, t = 0.1', navier, 0.1, 'simple', middle, 0.00427284],
  ['Soft simple, t = 0.1', tensorElements, 0.1, 'simple-soft', middle, 0.00461691],
  ['SSCC, t = 0.1', levy, 0.1, edgesOf('SSCC'), middle, 0.00220875],
  ['Clamped, t = 0.1', tensorElements, 0.1, 'clamped', middle, 0.00150463],
  ['CFFF, t = 0.1', tensorElements, 0.1, edgesOf('CFFF'), [1, 0.5], 0.131389],
  ['Clamped, t = 0.001', tensorElements, 0.001, 'clamped', middle, 0.00126534],
];

export const thickPlates: Section = {
  title: 'Thick plates',
  setting: 'The same square, of thickness t, in Mindlin theory.',
  cases: thick.map(([name, source, thickness, edges, at, w]) => {
    const problem = { theory: 'mindlin', material: { ...material, thickness }, edges };
    const each = bending([name, source, problem, [['w', at, w]]]);
    return { ...each, checks: [...each.checks, ['Total reaction', ({ reactions }) => reactions.total, 1, 1e-9]] };
  }),
};

// biome-ignore format: a table
const vibrations = [
  ['simple square', closedForm, { edges: 'simple' }, [19.7392088, 49.34802201, 49.34802201, 78.95683521, 98.69604401, 98.69604401]],
  ['clamped square', ritz, { edges: 'clamped' }, [35.985191, 73.393846, 73.393846, 108.216502, 131.580773, 132.20479]],
  ['free square', ritz, {}, [0, 0, 0, 13.4682, 19.59614, 24.2702, 34.80089, 34.80089, 61.09323]],
  ['CFFF square', ritz, { edges: edgesOf('CFFF') }, [3.471, 8.5062, 21.284, 27.199, 30.954, 54.184]],
  ['clamped disc', closedForm, { shape: disc, edges: 'clamped' }, [10.21582623, 21.26039769, 21.26039769, 34.87703542, 34.87703542, 39.77114824]],
];

// biome-ignore format: a table
const bucklings = [
  ['simple square, along x', closedForm, { edges: 'simple', membrane: { xx: -1 } }, 4],
  ['simple 1.5 × 1, along x', closedForm, { shape: { ...square, width: 1.5 }, edges: 'simple', membrane: { xx: -1 } }, 4.340277778],
  ['simple 12 × 1, along x', closedForm, { shape: { ...square, width: 12 }, edges: 'simple', membrane: { xx: -1 } }, 4],
  // Five half-waves: (m² + 1)²/(m² − 10).
  ['simple square, with tenfold tension across', closedForm, { edges: 'simple', membrane: { xx: -1, yy: 10 } }, 676 / 15],
  ['clamped square, along x', ritz, { edges: 'clamped', membrane: { xx: -1 } }, 10.073948],
  ['clamped square, both ways', ritz, { edges: 'clamped', membrane: { xx: -1, yy: -1 } }, 5.303626],
  ['SSSF square, along x', ritz, { edges: edgesOf('SSSF'), membrane: { xx: -1 } }, 1.401598],
  ['simple square, in shear', ritz, { edges: 'simple', membrane: { xy: 1 } }, 9.32452],
  ['clamped square, in shear', ritz, { edges: 'clamped', membrane: { xy: -1 } }, 14.642011],
];

const massive = { shape: square, material: { ...material, massPerArea: 1 } };

export const plateEigenvalues: Section = {
  title: 'Vibration and buckling of plates',
  setting: 'The thin plates, with unit mass per area or unit membrane forces. ω is 2π times a frequency.',
  cases: [
    ...vibrations.map(([name, source, problem, values]) => ({
      name: `Modes of a ${name}`,
      source,
      problem: { kind: 'plate-modes', ...massive, ...problem, options: { count: values.length } },
      checks: values.map((value, i) => [`ω${i + 1}`, ({ frequencies }) => 2 * Math.PI * frequencies[i], value, 1e-4]),
    })),
    ...bucklings.map(([name, source, problem, value]) => ({
      name: `Buckling of a ${name}`,
      source,
      problem: { kind: 'plate-buckling', ...massive, ...problem },
      checks: [['Factor over π²', ({ factors }) => factors[0] / Math.PI ** 2, value, 1e-4]],
    })),
  ],
};
