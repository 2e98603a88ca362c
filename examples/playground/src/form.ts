// The plate's numbers as inputs, each with a place for the error that it causes.
import type { Point } from 'nabla4';
import { button, html } from './dom';
import type { Entry, Plate } from './plate';

export class Form {
  readonly element = html('div');
  /** By the start of the field's path, as messages name it. */
  private readonly slots = new Map<string, { inputs: HTMLInputElement[]; error: HTMLElement }>();
  private readers: (() => void)[] = [];

  constructor(
    private readonly plate: Plate,
    private readonly onChange: () => void,
    private readonly onRemove: (at: Point) => void,
  ) {}

  private input(label: string, holder: object, key: string | number, isCoordinate = false): HTMLLabelElement {
    const values = holder as Record<string, Entry>;
    const oninput = (): void => {
      const number = input.value.trim() === '' ? NaN : Number(input.value.replace(',', '.'));
      if (isCoordinate && Number.isNaN(number)) return;
      values[key] = Number.isNaN(number) ? input.value : number;
      this.onChange();
    };
    const input = html('input', { type: 'text', spellcheck: false, autocomplete: 'off', oninput });
    const read = (): void => {
      const value = values[key];
      if (document.activeElement !== input)
        input.value = typeof value === 'number' && Math.abs(value) >= 1e7 ? value.toExponential() : String(value);
    };
    read();
    this.readers.push(read);
    return html('label', {}, label, input);
  }

  private row(path: string, ...children: HTMLElement[]): HTMLElement {
    const id = `error-${path}`;
    const [row, error] = [html('div', { class: 'row' }, ...children), html('p', { class: 'error', role: 'alert', id })];
    const inputs = [...row.querySelectorAll('input')];
    for (const input of inputs) input.setAttribute('aria-describedby', id);
    this.slots.set(path, { inputs, error });
    return html('div', {}, row, error);
  }

  /** After something was added or removed. */
  build(): void {
    const {
      material,
      supports,
      loads: [pressure, ...loads],
    } = this.plate;
    this.slots.clear();
    this.readers = [];
    const place = (name: string, at: Point): HTMLElement[] => [
      this.input(`${name} x`, at, 0, true),
      this.input(`${name} y`, at, 1, true),
    ];
    const remover = (name: string, at: Point): HTMLElement =>
      button('×', () => this.onRemove(at), { 'aria-label': `Remove ${name}` });
    this.element.replaceChildren(
      this.row(
        'material',
        this.input('E', material, 'E'),
        this.input('ν', material, 'nu'),
        this.input('Thickness', material, 'thickness'),
      ),
      this.row('loads[0]', this.input('Pressure, or an expression in x and y', pressure, 'value')),
      ...supports.map(({ at }, i) =>
        this.row(`supports[${i}]`, ...place(`Column ${i + 1}`, at), remover(`column ${i + 1}`, at)),
      ),
      ...loads.map((load, i) =>
        this.row(
          `loads[${i + 1}]`,
          ...place(`Load ${i + 1}`, load.at),
          this.input('Force', load, 'force'),
          remover(`load ${i + 1}`, load.at),
        ),
      ),
    );
  }

  refresh(): void {
    for (const read of this.readers) read();
  }

  /** Clears the last error, and shows this one beside its input. False if it names none. */
  showError(message = ''): boolean {
    const named = [...this.slots.keys()].find((path) => message.includes(path));
    for (const [path, { inputs, error }] of this.slots) {
      error.textContent = path === named ? message : '';
      const only = ['.E', '.nu', '.thickness'].findIndex((key) => message.includes(path + key));
      for (const [i, input] of inputs.entries())
        input.setAttribute('aria-invalid', String(path === named && (only < 0 || only === i)));
    }
    return named !== undefined;
  }
}
