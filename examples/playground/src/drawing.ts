// The plate from above: contours, with edges to click and handles to drag on top. All of it works by keyboard too.
import type { Point } from 'nabla4';
import { html, svg } from './dom';
import { type Edge, edgesOf } from './edges';
import { conditionOf, type Plate } from './plate';
import type { Frame } from './raster';

const [width, height] = [900, 600];
const conditions = ['free', 'simple', 'clamped'];
const arrows: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export interface Listener {
  /** Something moved, or an edge changed. */
  onChange(): void;
  onRemove(at: Point): void;
  /** A draft was closed, or with no points given up. */
  onDrawn(points: Point[]): void;
}

export class Drawing {
  readonly canvas = html('canvas', { width, height });
  private readonly layer = svg('svg', { viewBox: `0 0 ${width} ${height}`, role: 'group', 'aria-label': 'The plate' });
  readonly element = html('div', { class: 'stage' }, this.canvas, this.layer);
  frame: Frame = { left: 0, top: 0, step: 1, width, height };
  /** The points of an outline that is being drawn. The last follows the pointer or the arrow keys. */
  private draft: Point[] | undefined;
  private dragged: Point | undefined;

  constructor(
    private readonly plate: Plate,
    private readonly listener: Listener,
  ) {
    this.layer.addEventListener('pointermove', (event) => this.follow(event));
    for (const name of ['pointerup', 'pointercancel'])
      this.layer.addEventListener(name, () => (this.dragged = undefined));
    this.layer.addEventListener('click', (event) => {
      if (!this.draft) return;
      this.follow(event);
      this.extendDraft();
    });
    this.layer.addEventListener('keydown', (event) => this.draftKey(event));
  }

  /** Makes the plate fill the drawing. */
  fit(): void {
    const points = edgesOf(this.plate.shape).flatMap(({ lines }) => lines.flat());
    const [[x0, x1], [y0, y1]] = [0, 1].map((axis) =>
      [Math.min, Math.max].map((pick) => points.reduce((bound, point) => pick(bound, point[axis]), points[0][axis])),
    );
    const step = 1.16 * Math.max((x1 - x0) / width, (y1 - y0) / height);
    this.frame = { left: (x0 + x1 - step * width) / 2, top: (y0 + y1 + step * height) / 2, step, width, height };
  }

  /** Points fall on round coordinates, about this far apart. */
  private get grain(): number {
    return 10 ** Math.round(Math.log10(6 * this.frame.step));
  }

  snap(point: Point): Point {
    return point.map((x) => Number((Math.round(x / this.grain) * this.grain).toPrecision(12))) as Point;
  }

  get center(): Point {
    const { left, top, step } = this.frame;
    return this.snap([left + (step * width) / 2, top - (step * height) / 2]);
  }

  private toPixel([x, y]: Point): Point {
    const { left, top, step } = this.frame;
    return [(x - left) / step, (top - y) / step];
  }

  private pathOf(lines: Point[][]): string {
    return lines
      .map((line) => `M${line.map((point) => this.toPixel(point).map((x) => x.toFixed(1))).join('L')}`)
      .join('');
  }

  private move(point: Point, to: Point): void {
    const [x, y] = this.snap(to);
    if (x === point[0] && y === point[1]) return;
    point.splice(0, 2, x, y);
    if (this.draft) this.render();
    else this.listener.onChange();
  }

  private follow({ clientX, clientY }: MouseEvent): void {
    const [point, box, { left, top, step }] = [
      this.draft?.at(-1) ?? this.dragged,
      this.layer.getBoundingClientRect(),
      this.frame,
    ];
    const share = (offset: number): number => Math.min(1, Math.max(0, offset));
    if (point)
      this.move(point, [
        left + step * width * share((clientX - box.left) / box.width),
        top - step * height * share((clientY - box.top) / box.height),
      ]);
  }

  private nudge(point: Point, event: KeyboardEvent): void {
    const [arrow, length] = [arrows[event.key], this.grain * (event.shiftKey ? 10 : 1)];
    if (!arrow) return;
    event.preventDefault();
    this.move(point, [point[0] + length * arrow[0], point[1] + length * arrow[1]]);
  }

  /** Starts a draft, or with false gives it up. */
  setDrawing(isDrawing: boolean): void {
    this.draft = isDrawing ? [this.center] : undefined;
    this.layer.classList.toggle('drawing', isDrawing);
    this.layer.setAttribute('tabindex', isDrawing ? '0' : '-1');
    this.render();
    if (isDrawing) this.layer.focus({ preventScroll: true });
  }

  /** Placing the first point again, or the last one twice, closes the outline. */
  private extendDraft(): void {
    const draft = this.draft as Point[];
    const [placed, point] = [draft.slice(0, -1), draft[draft.length - 1]];
    const isNear = (other?: Point, pixels = 0): boolean =>
      other !== undefined && Math.hypot(point[0] - other[0], point[1] - other[1]) <= pixels * this.frame.step;
    if (placed.length > 2 && (isNear(placed[0], 16) || isNear(placed.at(-1)))) this.listener.onDrawn(placed);
    else if (!isNear(placed.at(-1))) draft.push([...point]);
    this.render();
  }

  private draftKey(event: KeyboardEvent): void {
    if (!this.draft) return;
    if (event.key === 'Escape') this.listener.onDrawn([]);
    else if (event.key === 'Enter') this.extendDraft();
    else this.nudge(this.draft[this.draft.length - 1], event);
  }

  private edgeElement(edge: Edge): SVGElement {
    const [[name], condition, d] = [edge.names, conditionOf(this.plate, edge), this.pathOf(edge.lines)];
    const cycle = (): void => {
      this.plate.edges = {
        ...this.plate.edges,
        [name]: conditions[(conditions.indexOf(condition) + 1) % conditions.length],
      };
      this.listener.onChange();
    };
    const onkeydown = (event: KeyboardEvent): void => {
      if (this.draft || (event.key !== 'Enter' && event.key !== ' ')) return;
      event.preventDefault();
      cycle();
    };
    const label = `Edge ${name}: ${condition}`;
    return svg(
      'g',
      {
        class: `edge ${conditions.includes(condition) ? condition : 'guided'}`,
        role: 'button',
        tabindex: 0,
        'aria-label': label,
        onclick: cycle,
        onkeydown,
      },
      svg('title', {}, label),
      svg('path', { class: 'target', d }),
      svg('path', { class: 'line', d }),
    );
  }

  private handle(at: Point, kind: 'column' | 'load' | 'corner', index: number): SVGElement {
    const [x, y] = this.toPixel(at);
    // A finger needs the same size on a small screen.
    const size = (kind === 'corner' ? 6 : 10) * Math.max(1, width / (this.element.clientWidth || width));
    const attributes = {
      class: `handle ${kind}`,
      role: 'button',
      tabindex: 0,
      'aria-label': `${kind} ${index + 1} at ${at.join(', ')}`,
      onpointerdown: (event: PointerEvent) => {
        this.layer.setPointerCapture(event.pointerId);
        this.dragged = at;
      },
      onkeydown: (event: KeyboardEvent) =>
        /^(Delete|Backspace)$/.test(event.key) && kind !== 'corner'
          ? this.listener.onRemove(at)
          : this.draft || this.nudge(at, event),
    };
    return kind === 'column'
      ? svg('rect', { ...attributes, x: x - size, y: y - size, width: 2 * size, height: 2 * size })
      : svg('circle', { ...attributes, cx: x, cy: y, r: size });
  }

  render(): void {
    const {
      layer,
      plate: {
        shape,
        supports,
        loads: [, ...loads],
      },
      draft,
    } = this;
    const corners =
      shape.type === 'mesh'
        ? []
        : [shape, ...(shape.holes ?? [])].flatMap((outline) =>
            outline.type === 'polygon' && !outline.controls ? outline.points : [],
          );
    const focused = [...layer.children].indexOf(document.activeElement as Element);
    layer.replaceChildren(
      ...edgesOf(shape).map((edge) => this.edgeElement(edge)),
      ...(corners.length <= 60 ? corners : []).map((at, i) => this.handle(at, 'corner', i)),
      ...supports.map(({ at }, i) => this.handle(at, 'column', i)),
      ...loads.map(({ at }, i) => this.handle(at, 'load', i)),
      ...(draft
        ? [
            svg('path', {
              class: 'draft',
              d: this.pathOf([draft]) + draft.map((point) => `M${this.toPixel(point)}m-8 0h16m-8-8v16`).join(''),
            }),
          ]
        : []),
    );
    if (focused >= 0) ((layer.children[focused] ?? layer.lastChild) as SVGElement).focus({ preventScroll: true });
  }
}
