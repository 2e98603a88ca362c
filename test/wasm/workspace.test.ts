import { expect, test } from 'vitest';
import { InputError, LimitError } from '../../src/core/errors';
import { heapUsage } from '../../src/wasm/heap';
import { Resident } from '../../src/wasm/resident';
import { withWorkspace } from '../../src/wasm/workspace';

test('data survives the growth of memory', () => {
  withWorkspace((workspace) => {
    const x = workspace.putFloats([1, 2, 3]);
    const before = heapUsage().memoryBytes;
    withWorkspace((inner) => inner.bytes(before + 1));
    expect(heapUsage().memoryBytes).toBeGreaterThan(before);
    expect(workspace.kernels.dot(3, x, x)).toBe(14);
  });
});

test('a failed allocation frees its scope and leaves the library usable', () => {
  const before = heapUsage().usedBytes;
  expect(() => withWorkspace((workspace) => [workspace.floats(100), workspace.floats(2 ** 29)])).toThrow(LimitError);
  expect(heapUsage().usedBytes).toBe(before);
  expect(withWorkspace((workspace) => workspace.kernels.firstNonFinite(3, workspace.putFloats([0, NaN, 1])))).toBe(1);
});

test('forgotten residents keep memory bounded, and keep their contents', () => {
  const before = heapUsage().usedBytes;
  const residents = Array.from({ length: 500 }, (_, i) => {
    const resident = new Resident(8000);
    withWorkspace((workspace) => workspace.floatView(workspace.pin(resident), 1000).fill(i));
    return resident;
  });
  expect(heapUsage().usedBytes - before).toBeLessThan(40 * 8000);
  residents.forEach((resident, i) => {
    expect(withWorkspace((workspace) => workspace.floatView(workspace.pin(resident), 1000)[999])).toBe(i);
    resident.dispose();
  });
  expect(heapUsage().usedBytes).toBe(before);
});

test('a resident tolerates double disposal and reports later use', () => {
  const resident = new Resident(8);
  resident.dispose();
  resident.dispose();
  expect(() => withWorkspace((workspace) => workspace.pin(resident))).toThrow(InputError);
});
