export type { CsvOptions } from './io/csv';
export { writeCsv } from './io/csv';
export type { FileData } from './io/decode';
export type { Drawing, DxfOptions } from './io/dxf/read';
export { readDxf } from './io/dxf/read';
export { readGmsh } from './io/gmsh/read';
export { writeGmsh } from './io/gmsh/write';
export type { VtkOptions } from './io/vtk';
export { writeVtk } from './io/vtk';
