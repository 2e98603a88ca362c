// Links that hold a problem, and downloads of its results.
import { button, html } from './dom';
import type { Solver } from './solver';

/** A link that unpacks to more than this is refused. */
const mostBytes = 64 * 2 ** 20;

async function pack(text: string): Promise<string> {
  const bytes = new Uint8Array(
    await new Response(new Blob([text]).stream().pipeThrough(new CompressionStream('deflate'))).arrayBuffer(),
  );
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');
}

export async function unpack(packed: string): Promise<string> {
  const bytes = Uint8Array.from(atob(packed.replaceAll('-', '+').replaceAll('_', '/')), (character) =>
    character.charCodeAt(0),
  );
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > mostBytes) throw new RangeError('too large');
      controller.enqueue(chunk);
    },
  });
  return new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate')).pipeThrough(limit),
  ).text();
}

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text]));
  html('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

export interface SharingBar {
  element: HTMLElement;
  /** Results can be saved only while they are of the problem that is shown. */
  setSolved(isSolved: boolean): void;
}

/** `route` is the page that the link opens. */
export function sharingBar(route: string, solver: Solver, problemText: () => string, field?: () => string): SharingBar {
  const note = html('p', { class: 'hint', role: 'status' });
  const share = async (): Promise<void> => {
    history.replaceState(null, '', `#${route}/${await pack(problemText())}`);
    const isCopied = await navigator.clipboard?.writeText(location.href).then(
      () => true,
      () => false,
    );
    note.textContent = isCopied ? 'The link is copied.' : 'The link is in the address bar.';
  };
  const savers = (['json', 'svg', 'csv', 'vtk'] as const).map((format) =>
    button(
      format.toUpperCase(),
      () =>
        solver.ask('save', format, field?.()).then(
          (text) => download(`result.${format}`, text),
          ({ message }) => note.replaceChildren(message),
        ),
      { 'aria-label': `Download the result as ${format.toUpperCase()}` },
    ),
  );
  return {
    element: html(
      'div',
      {},
      html(
        'div',
        { class: 'bar' },
        button('Share a link', share),
        button('Save the problem', () => download('problem.json', problemText())),
        ...savers,
      ),
      note,
    ),
    setSolved(isSolved) {
      for (const saver of savers) saver.disabled = !isSolved;
    },
  };
}
