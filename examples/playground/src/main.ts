// Chooses the page from the address: #plate, #gallery, #kind/NAME, #benchmark, or a shared #plate/… or #problem/….
import { benchmarkPage } from './benchmark';
import { html, type Page } from './dom';
import { galleryPage, problemPage } from './gallery';
import { platePage } from './plate-page';
import { unpack } from './sharing';

async function pageFor(route: string, rest: string): Promise<Page> {
  if (route === 'gallery') return galleryPage();
  if (route === 'benchmark') return benchmarkPage();
  if (route === 'kind') return problemPage({ kind: rest });
  try {
    const text = rest ? await unpack(rest) : undefined;
    return route === 'problem' ? problemPage({ text: text ?? '' }) : platePage(text);
  } catch {
    return {
      element: html('p', { class: 'error', role: 'alert' }, 'This link is damaged, or was cut off.'),
      close() {},
    };
  }
}

let page: Page | undefined;

async function navigate(): Promise<void> {
  const { hash } = location;
  const [route, rest = ''] = (hash.slice(1) || 'plate').split('/');
  const next = await pageFor(route, rest);
  if (hash !== location.hash) return next.close();
  page?.close();
  page = next;
  document.querySelector('main')?.replaceChildren(page.element);
  for (const link of document.querySelectorAll<HTMLAnchorElement>('nav a')) {
    link.ariaCurrent = link.hash === `#${route === 'kind' || route === 'problem' ? 'gallery' : route}` ? 'page' : null;
  }
}

addEventListener('hashchange', navigate);
navigate();
