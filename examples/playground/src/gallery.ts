// A problem of every kind, and an editor for any problem file.
import { html, type Page, showPicture, tableRow } from './dom';
import { sharingBar } from './sharing';
import { Solver } from './solver';
import { describeSolve, warningList } from './status';

/** By kind, so that coming back to the gallery solves nothing again. */
const pictures = new Map<string, string>();

const titleOf = (kind: string): string => kind[0].toUpperCase() + kind.slice(1).replaceAll('-', ' ');

export function galleryPage(): Page {
  const [solver, cards] = [new Solver(), html('div', { class: 'cards' })];
  const fill = async (): Promise<void> => {
    const starters = await solver.ask('starters');
    const images = starters.map(() => html('img', { alt: '' }));
    cards.append(
      ...starters.map(({ kind }, i) => html('a', { href: `#kind/${kind}` }, html('h2', {}, titleOf(kind)), images[i])),
    );
    for (const [i, { kind, text }] of starters.entries()) {
      if (!pictures.has(kind)) pictures.set(kind, (await solver.ask('problem', text)).picture);
      showPicture(images[i], pictures.get(kind) as string);
    }
  };
  fill().catch(({ message }) => cards.before(html('p', { class: 'error', role: 'alert' }, message)));
  return {
    element: html(
      'div',
      {},
      html('p', {}, 'Each picture is being solved in your browser. Choose one to edit its problem.'),
      cards,
    ),
    close: () => solver.close(),
  };
}

/** The numbers of a result, but for those of long lists. */
function numbersOf(value: unknown, name = ''): [string, number][] {
  if (typeof value === 'number') return [[name, value]];
  if (value === null || typeof value !== 'object' || name === 'report' || (Array.isArray(value) && value.length > 12))
    return [];
  return Object.entries(value).flatMap(([key, item]) =>
    numbersOf(item, Array.isArray(value) ? `${name}[${key}]` : name ? `${name}.${key}` : key),
  );
}

/** Starts from a shared text, or from a kind's own problem. */
export function problemPage(start: { text: string } | { kind: string }): Page {
  const solver = new Solver();
  const [status, error] = [
    html('p', { role: 'status', id: 'status' }, 'Solving…'),
    html('p', { class: 'error', role: 'alert', id: 'error' }),
  ];
  const editor = html('textarea', {
    rows: 22,
    spellcheck: false,
    'aria-label': 'The problem file',
    'aria-describedby': 'error',
    oninput: () => update(),
  });
  const [image, results] = [html('img', { class: 'picture', alt: 'The solution', hidden: true }), html('div')];
  const sharing = sharingBar('problem', solver, () => editor.value);

  function end(state: string, fault = ''): void {
    if (solver.isBusy) return;
    [status.textContent, error.textContent] = [state, fault];
    editor.setAttribute('aria-invalid', String(fault !== ''));
    for (const element of [image, results]) element.classList.toggle('stale', fault !== '');
    sharing.setSolved(fault === '');
  }

  async function update(): Promise<void> {
    status.textContent = 'Solving…';
    sharing.setSolved(false);
    try {
      const { summary, picture, milliseconds } = await solver.ask('problem', editor.value);
      showPicture(image, picture);
      image.hidden = false;
      results.replaceChildren(
        html(
          'table',
          {},
          ...numbersOf(summary)
            .slice(0, 40)
            .map((row) => tableRow(...row)),
        ),
        warningList(summary.report),
      );
      end(describeSolve(summary.report, milliseconds));
    } catch (fault) {
      end('Not solved.', (fault as Error).message);
    }
  }

  const load = async (): Promise<void> => {
    editor.value =
      'text' in start
        ? start.text
        : ((await solver.ask('starters')).find(({ kind }) => kind === start.kind)?.text ?? JSON.stringify(start));
    await update();
  };
  load().catch(({ message }) => end('Not solved.', message));
  const element = html(
    'div',
    { class: 'columns even' },
    html('section', {}, editor, error, sharing.element),
    html('section', {}, status, image, results),
  );
  return { element, close: () => solver.close() };
}
