import { button, html, type Page, tableRow } from './dom';
import { Solver } from './solver';

export function benchmarkPage(): Page {
  const solver = new Solver();
  const [body, status] = [html('tbody'), html('p', { role: 'status', id: 'status' })];
  const run = async (): Promise<void> => {
    start.disabled = true;
    body.replaceChildren();
    try {
      for (const name of await solver.ask('kernels')) {
        status.textContent = `Timing: ${name}`;
        const { wasm, plain } = await solver.ask('time', name);
        body.append(tableRow(name, wasm, plain ?? '–'));
      }
      status.textContent = 'Done.';
    } catch (fault) {
      status.textContent = (fault as Error).message;
    }
    start.disabled = false;
  };
  const start = button('Run the benchmark', run);
  const header = html(
    'thead',
    {},
    html(
      'tr',
      {},
      ...['Job', 'nabla4, ms', 'Plain JavaScript, ms'].map((title) => html('th', { scope: 'col' }, title)),
    ),
  );
  const intro = html(
    'p',
    {},
    'These jobs run in your browser, on one thread, through the public functions. Each time is the best in half a second.',
  );
  return {
    element: html('div', {}, intro, start, status, html('table', {}, header, body)),
    close: () => solver.close(),
  };
}
