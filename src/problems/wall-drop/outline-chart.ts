import type { Point } from '../../core/schema';
import type { Chart } from '../view';

/** Meridians [r, z] with their mirror images, and the wall. With `hangs`, the wall is on top. */
export function outlineChart(outlines: Record<string, Point[]>, hangs = false): Chart {
  const series = Object.entries(outlines).map(([label, points]) => {
    const whole = [...points.toReversed().map(([r, z]) => [-r, z]), ...points];
    return { label, x: whole.map(([r]) => r), y: whole.map(([, z]) => z) };
  });
  const reach = 1.3 * Math.max(...series.map(({ x }) => Math.max(...x)));
  return {
    name: 'outline',
    title: 'Outline',
    series: [...series, { label: 'Wall', x: [-reach, reach], y: [0, 0] }],
    xAxis: { label: 'r' },
    yAxis: { label: 'Distance from the wall', isReversed: hangs },
    isToScale: true,
  };
}
