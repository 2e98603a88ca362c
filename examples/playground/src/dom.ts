// Building elements. Text only ever becomes text nodes.
type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => void)>;

function fill<Made extends Element>(element: Made, attributes: Attributes, children: (Node | string)[]): Made {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice(2), value as EventListener);
    else if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

/** An attribute that is a function, such as `onclick`, is a listener. */
export function html<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  return fill(document.createElement(name), attributes, children);
}

export function svg<Name extends keyof SVGElementTagNameMap>(
  name: Name,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): SVGElementTagNameMap[Name] {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', name), attributes, children);
}

export const button = (label: string, onclick: () => void, attributes: Attributes = {}): HTMLButtonElement =>
  html('button', { type: 'button', onclick, ...attributes }, label);

export function formatNumber(value: number, digits = 4): string {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e7)
    ? value.toExponential(digits - 1)
    : String(Number(value.toPrecision(digits)));
}

export const tableRow = (name: string, ...cells: (string | number)[]): HTMLTableRowElement =>
  html(
    'tr',
    {},
    html('th', { scope: 'row' }, name),
    ...cells.map((cell) => html('td', {}, typeof cell === 'number' ? formatNumber(cell) : cell)),
  );

/** As an image, a picture can run nothing. */
export function showPicture(image: HTMLImageElement, picture: string): void {
  URL.revokeObjectURL(image.src);
  image.src = URL.createObjectURL(new Blob([picture], { type: 'image/svg+xml' }));
}

/** A page of the playground. `close` stops its work. */
export interface Page {
  element: HTMLElement;
  close(): void;
}
