// What the suites take from Node, for a page. Calls go to bench/chromium/run.mjs, so native peers run beside the browser.

function callNode(name: string, args: unknown[]): unknown {
  const request = new XMLHttpRequest();
  request.open('POST', `/node/${name}`, false);
  request.send(JSON.stringify(args));
  const { value, error } = JSON.parse(request.responseText);
  if (error) throw new Error(error);
  return value;
}

export const runPeer = (...args: unknown[]): unknown => callNode('runPeer', args);
export const execFileSync = (...args: unknown[]): unknown => callNode('execFileSync', args);
export const readFileSync = (path: string): Uint8Array => Uint8Array.from(callNode('readBytes', [path]) as number[]);

/** The npm peers that load in a page. */
export function createRequire(): (name: 'emlapack' | 'nurbs') => unknown {
  return (name) => (name === 'emlapack' ? require('emlapack') : require('nurbs'));
}

/** Only emlapack's Wasm build asks for this, and is then reported as missing. */
export function compileFunction(): never {
  throw new Error('node:vm is not available in a page.');
}
