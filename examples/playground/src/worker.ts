// All solving happens here, off the page's thread.
import { readDxf, readGmsh, writeCsv, writeVtk } from 'nabla4/io';
import { plotSvg } from 'nabla4/plot';
import { problemKinds, runProblem, starterFile } from 'nabla4/study';
import { kernels, timeKernel } from './kernels';
import type { Reply, Requests, Solved } from './messages';
import { rasterize } from './raster';

let last: object = {};

function solve(file: object | string): Solved {
  const start = performance.now();
  last = runProblem(file);
  return { milliseconds: performance.now() - start, summary: JSON.parse(JSON.stringify(last)) };
}

const asLists = (_: string, value: unknown): unknown =>
  ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;

const requests: Requests = {
  plate: (problem, field, frame) => ({
    ...solve(problem),
    raster: rasterize(writeVtk(last, { fields: [field] }), frame, field !== 'deflection'),
  }),
  problem: (text) => ({ ...solve(text), picture: plotSvg(last) }),
  save(format, field) {
    if (format === 'json') return JSON.stringify(last, null, 2);
    return format === 'svg' ? plotSvg(last, { field }) : (format === 'csv' ? writeCsv : writeVtk)(last);
  },
  read(bytes) {
    if (/\$MeshFormat/i.test(new TextDecoder().decode(bytes.slice(0, 4096)).replaceAll('\0', ''))) {
      return {
        shape: JSON.parse(JSON.stringify(readGmsh(bytes), asLists)),
        note: 'Give the material and the loads in the units of the mesh.',
      };
    }
    const { shapes, units } = readDxf(bytes);
    const others = shapes.length > 1 ? ` It has ${shapes.length} outlines, and this is the largest.` : '';
    return {
      shape: shapes[0],
      note: `The drawing's units are: ${units}. Give the material and the loads in them.${others}`,
    };
  },
  starters: () => problemKinds().map((kind) => ({ kind, text: starterFile(kind) })),
  kernels: () => Object.keys(kernels),
  time: timeKernel,
};

globalThis.onmessage = ({ data: [name, ...inputs] }: MessageEvent<[keyof Requests, ...never[]]>) => {
  let reply: Reply;
  try {
    reply = { value: (requests[name] as (...values: never[]) => unknown)(...inputs) };
  } catch (error) {
    reply = { error: error instanceof Error ? error.message : String(error) };
  }
  postMessage(reply);
};
