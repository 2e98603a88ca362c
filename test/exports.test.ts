// A released name stays. This list may only grow.
import { expect, test } from 'vitest';
import * as flow from '../src/flow';
import * as index from '../src/index';
import * as io from '../src/io';
import * as numerics from '../src/numerics';
import * as plot from '../src/plot';
import * as study from '../src/study';
import * as sweep from '../src/sweep';

test.each(Object.entries({ index, flow, numerics, io, plot, study, sweep }))('the exports of %s', (_, entry) => {
  expect(Object.keys(entry).sort()).toMatchSnapshot();
});
