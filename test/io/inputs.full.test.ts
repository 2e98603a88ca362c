import { expect, test } from 'vitest';
import { meshMeasure } from '../../src/geometry/mesh-measure';
import { readDxf, readGmsh, writeGmsh } from '../../src/io';
import { describeWithInputs, readInput } from '../resources';
import { areaAndCentroid } from './outline-points';

// The figures are those listed with the files, which come from scikit-fem, FEAScript, MshIO and the dxf package.
describeWithInputs('third-party files', () => {
  test.each([
    ['square', 1, { left: 8, right: 8, top: 8, all: 184 }],
    ['annulus', 0.7352671039, { exter: 15, inter: 7, all: 98 }],
    ['tagged_gmsh4', 0.55, { tagged: 8, test: 8, all: 80 }],
    ['mixedtriquad', 0.3864440765, { boundary: 22, domain: 52 }],
    ['quadratic_tri', 0.7853890707, {}],
    ['rect_quad', 8, { bottom: 6, top: 6, left: 4, right: 4, domain: 30 }],
    ['cylinder_stokes', 48.45047094, {}],
    ['test_2.2_bin', 2, {}],
    ['beams', 0.12, { fixed: 8, all: 851 }],
  ])('%s.msh has its measure and groups, and survives writing', (name, size, groups) => {
    const mesh = readGmsh(readInput(`gmsh/${name}.msh`));
    expect(meshMeasure(mesh) / size).toBeCloseTo(1, 9);
    expect(
      Object.fromEntries(Object.entries(mesh.groups).map(([key, { elements }]) => [key, elements.length])),
    ).toEqual(groups);
    expect(readGmsh(writeGmsh(mesh))).toEqual(mesh);
  });

  test.each([
    ['issue21', [107147.5708, 1141.564363, 435.2156087]],
    ['squareandcircle', [100, 25 * Math.PI]],
  ])('%s.dxf is one shape with the listed areas', (name, areas) => {
    const { shapes, units } = readDxf(readInput(`dxf/${name}.dxf`));
    expect([shapes.length, units]).toEqual([1, 'mm']);
    const ratios = [shapes[0], ...shapes[0].holes].map((outline, i) => areaAndCentroid(outline)[0] / areas[i]);
    expect(ratios).toEqual(areas.map(() => expect.closeTo(1, 5)));
  });
});
