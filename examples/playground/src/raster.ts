// Filled contours as pixels, from the triangles of a VTK file.

/** The part of the plane that the drawing shows, and its size in pixels. */
export interface Frame {
  left: number;
  top: number;
  /** The length of a pixel. */
  step: number;
  width: number;
  height: number;
}

export interface Raster {
  image: ImageData;
  /** The colors of the bands from `low` to `high`. */
  scale: ImageData;
  low: number;
  high: number;
}

const bands = 20;
const [negative, middle, positive] = [
  [33, 102, 172],
  [250, 248, 240],
  [190, 40, 40],
];

function numbersAfter(text: string, heading: RegExp): Float64Array {
  const [line, count] = heading.exec(text) ?? [''];
  const rest = text.slice(text.indexOf(line) + line.length).trimStart();
  return Float64Array.from(rest.split(/\s+/, count === undefined ? undefined : Number(count) * 4), Number);
}

/** With `isUnbounded`, the scale leaves out the peaks at singular points, which cover next to no area. */
export function rasterize(vtk: string, { left, top, step, width, height }: Frame, isUnbounded: boolean): Raster {
  const [points, cells, values] = [/POINTS (\d+) double/, /CELLS (\d+) \d+/, /LOOKUP_TABLE default/].map((heading) =>
    numbersAfter(vtk, heading),
  );
  const field = new Float64Array(width * height).fill(NaN);
  for (let cell = 0; cell < cells.length; cell += 4) {
    const corners = [1, 2, 3].map((k) => cells[cell + k]);
    const [xs, ys] = [
      corners.map((p) => (points[3 * p] - left) / step - 0.5),
      corners.map((p) => (top - points[3 * p + 1]) / step - 0.5),
    ];
    const area = (xs[1] - xs[0]) * (ys[2] - ys[0]) - (xs[2] - xs[0]) * (ys[1] - ys[0]);
    const [firstX, lastX, lastY] = [
      Math.max(0, Math.ceil(Math.min(...xs))),
      Math.min(width - 1, Math.max(...xs)),
      Math.min(height - 1, Math.max(...ys)),
    ];
    for (let y = Math.max(0, Math.ceil(Math.min(...ys))); y <= lastY; y++) {
      for (let x = firstX; x <= lastX; x++) {
        const b = ((x - xs[0]) * (ys[2] - ys[0]) - (xs[2] - xs[0]) * (y - ys[0])) / area;
        const c = ((xs[1] - xs[0]) * (y - ys[0]) - (x - xs[0]) * (ys[1] - ys[0])) / area;
        if (Math.min(b, c, 1 - b - c) > -0.02)
          field[y * width + x] = (1 - b - c) * values[corners[0]] + b * values[corners[1]] + c * values[corners[2]];
      }
    }
  }
  const sorted = field.filter((value, i) => i % 7 === 0 && !Number.isNaN(value)).sort();
  const skipped = isUnbounded ? Math.floor(sorted.length / 400) : 0;
  const [low = 0, high = 0] = [sorted[skipped], sorted[sorted.length - 1 - skipped]];
  const scale = new ImageData(bands, 1);
  for (let band = 0; band < bands; band++) {
    const share = (low + ((high - low) * (band + 0.5)) / bands) / (Math.max(-low, high) || 1);
    scale.data.set(
      [...middle.map((level, k) => level + Math.abs(share) * ((share < 0 ? negative : positive)[k] - level)), 255],
      4 * band,
    );
  }
  const image = new ImageData(width, height);
  const [pixels, colors] = [new Uint32Array(image.data.buffer), new Uint32Array(scale.data.buffer)];
  field.forEach((value, i) => {
    if (!Number.isNaN(value))
      pixels[i] = colors[Math.max(0, Math.min(bands - 1, Math.floor((bands * (value - low)) / (high - low || 1))))];
  });
  return { image, scale, low, high };
}
