// Edit a plate, and watch its solution follow.
import type { PlateResult, Point } from 'nabla4';
import { button, formatNumber, html, type Page, tableRow } from './dom';
import { Drawing } from './drawing';
import { nameSides } from './edges';
import { Form } from './form';
import type { Requests } from './messages';
import { firstPlate, type Plate } from './plate';
import { sharingBar } from './sharing';
import { Solver } from './solver';
import { describeSolve, warningList } from './status';

const fields = {
  deflection: 'Deflection',
  momentXx: 'Moment Mxx',
  momentYy: 'Moment Myy',
  momentXy: 'Moment Mxy',
  stressVonMises: 'Von Mises stress',
};
const hints = {
  edit: 'Click an edge to make it free, simply supported (dashed) or clamped (thick). Drag columns (■), loads (●) and corners, or use Tab, Enter and the arrow keys. Drop in a DXF or Gmsh file.',
  draw: 'Click each corner, or move with the arrow keys and press Enter. Place the first corner again, or the last twice, to finish. Escape gives up.',
};

export function platePage(text?: string): Page {
  const plate: Plate = text ? JSON.parse(text) : firstPlate();
  const [solver, reader] = [new Solver(), new Solver()];
  const [status, error, hint] = [
    html('p', { role: 'status', id: 'status' }),
    html('p', { class: 'error', role: 'alert' }),
    html('p', { class: 'hint' }, hints.edit),
  ];
  const [results, low, high, colors] = [
    html('div'),
    html('span'),
    html('span'),
    html('canvas', { width: 20, height: 1 }),
  ];
  const field = html(
    'select',
    { 'aria-label': 'Field', onchange: () => update() },
    ...Object.entries(fields).map(([value, label]) => html('option', { value }, label)),
  );
  const sharing = sharingBar(
    'plate',
    solver,
    () => JSON.stringify(plate),
    () => field.value,
  );
  let inside: Point | undefined;

  function show({ summary, raster, milliseconds }: ReturnType<Requests['plate']>): void {
    const { maxDeflection, reactions, report } = summary as unknown as PlateResult;
    drawing.canvas.getContext('2d')?.putImageData(raster.image, 0, 0);
    colors.getContext('2d')?.putImageData(raster.scale, 0, 0);
    [low.textContent, high.textContent] = [formatNumber(raster.low, 3), formatNumber(raster.high, 3)];
    inside = maxDeflection.at;
    const rows = [
      tableRow('Largest deflection', maxDeflection.value),
      ...Object.entries(reactions.edges).flatMap(([name, force]) =>
        force === 0 ? [] : [tableRow(`Reaction of ${name}`, force)],
      ),
      ...reactions.supports.map((force, i) => tableRow(`Reaction of column ${i + 1}`, force)),
      tableRow('Total reaction', reactions.total),
    ];
    results.replaceChildren(html('table', {}, ...rows), warningList(report));
    end(describeSolve(report, milliseconds));
  }

  function end(state: string, fault?: string): void {
    for (const element of [drawing.canvas, results]) element.classList.toggle('stale', fault !== undefined);
    if (solver.isBusy) return;
    status.textContent = state;
    error.textContent = form.showError(fault) ? '' : (fault ?? '');
    sharing.setSolved(fault === undefined);
  }

  function update(): void {
    drawing.render();
    form.refresh();
    status.textContent = 'Solving…';
    sharing.setSolved(false);
    solver.ask('plate', plate, field.value, drawing.frame).then(show, ({ message }) => end('Not solved.', message));
  }

  function rebuild(): void {
    form.build();
    update();
  }

  function remove(at: Point): void {
    plate.supports = plate.supports.filter((support) => support.at !== at);
    plate.loads = plate.loads.filter((load) => load.type !== 'point' || load.at !== at) as Plate['loads'];
    rebuild();
  }

  function replaceShape(shape: Plate['shape']): void {
    Object.assign(plate, { shape, edges: { outer: 'simple' }, supports: [], loads: [plate.loads[0]] });
    if (shape.type === 'mesh') plate.edges = { default: 'simple' };
    inside = undefined;
    drawing.fit();
    rebuild();
  }

  const tools = ['Draw an outline', 'Draw an opening'].map((label, i) =>
    button(label, () => choose(tool === i ? -1 : i), { 'aria-pressed': false }),
  );
  let tool = -1;
  function choose(next: number): void {
    tool = next;
    for (const [i, each] of tools.entries()) each.setAttribute('aria-pressed', String(i === tool));
    hint.textContent = tool < 0 ? hints.edit : hints.draw;
    drawing.setDrawing(tool >= 0);
  }

  function onDrawn(points: Point[]): void {
    const isOutline = tool === 0;
    choose(-1);
    if (points.length === 0) return;
    if (isOutline) replaceShape({ type: 'polygon', points });
    else if (plate.shape.type === 'mesh')
      error.textContent = 'A mesh cannot take an opening here. Draw an outline first.';
    else {
      plate.shape.holes = [...(plate.shape.holes ?? []), { type: 'polygon', points }];
      update();
    }
  }

  function removeOpening(): void {
    if (plate.shape.type === 'mesh' || !plate.shape.holes?.pop()) return;
    const gone = new RegExp(`^hole${plate.shape.holes.length}($|\\.)`);
    plate.edges = Object.fromEntries(Object.entries(plate.edges).filter(([name]) => !gone.test(name)));
    update();
  }

  async function open(file?: File): Promise<void> {
    if (!file) return;
    try {
      const { shape, note } = await reader.ask('read', await file.arrayBuffer());
      if (shape.type === 'mesh' && shape.dimension === 3) throw new Error('A plate needs a plane mesh.');
      replaceShape(shape.type === 'mesh' ? nameSides(shape) : shape);
      hint.textContent = `${note} ${hints.edit}`;
    } catch (fault) {
      error.textContent = `${file.name}: ${(fault as Error).message}`;
    }
  }

  function add(kind: 'column' | 'load'): void {
    const at = drawing.snap(inside ?? drawing.center);
    if (kind === 'column') plate.supports.push({ type: 'point', at });
    else plate.loads.push({ type: 'point', at, force: 20000 });
    rebuild();
  }

  const drawing = new Drawing(plate, { onChange: update, onRemove: remove, onDrawn });
  const form = new Form(plate, update, remove);
  const chooser = html('input', {
    type: 'file',
    accept: '.dxf,.msh',
    hidden: true,
    onchange: () => open(chooser.files?.[0]).then(() => (chooser.value = '')),
  });
  const bar = html(
    'div',
    { class: 'bar' },
    ...tools,
    button('Remove an opening', removeOpening),
    button('Add a column', () => add('column')),
    button('Add a load', () => add('load')),
    button('Open a file', () => chooser.click()),
    chooser,
  );
  const ondrop = (event: DragEvent): void => {
    event.preventDefault();
    open(event.dataTransfer?.files[0]);
  };
  const element = html(
    'div',
    { class: 'columns', ondragover: (event: DragEvent) => event.preventDefault(), ondrop },
    html('section', {}, bar, drawing.element, error, html('div', { class: 'scale' }, field, low, colors, high), hint),
    html(
      'section',
      {},
      html('h2', {}, 'Plate, in any consistent units'),
      form.element,
      html('h2', {}, 'Results'),
      status,
      results,
      sharing.element,
    ),
  );
  drawing.fit();
  rebuild();
  const resizing = new ResizeObserver(() => drawing.render());
  resizing.observe(drawing.element);
  return {
    element,
    close() {
      resizing.disconnect();
      solver.close();
      reader.close();
    },
  };
}
