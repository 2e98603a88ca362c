/** Close points along a polygon, from the definitions of a bulge and of a rational Bézier curve. */
export function outlinePoints({ points, bulges = [], controls = [] }, steps = 2000) {
  return points.flatMap((from, edge) => {
    const to = points[(edge + 1) % points.length];
    return Array.from({ length: steps }, (_, step) => {
      const t = step / steps;
      if (bulges[edge]) {
        const angle = 4 * Math.atan(bulges[edge]);
        const lift = 0.5 / Math.tan(angle / 2);
        const [cx, cy] = [
          (from[0] + to[0]) / 2 - lift * (to[1] - from[1]),
          (from[1] + to[1]) / 2 + lift * (to[0] - from[0]),
        ];
        const [radius, start] = [Math.hypot(from[0] - cx, from[1] - cy), Math.atan2(from[1] - cy, from[0] - cx)];
        return [cx + radius * Math.cos(start + t * angle), cy + radius * Math.sin(start + t * angle)];
      }
      let level = [from, ...(controls[edge] ?? []), to].map(([x, y, weight = 1]) => [weight * x, weight * y, weight]);
      while (level.length > 1)
        level = level.slice(1).map((next, i) => next.map((value, k) => t * value + (1 - t) * level[i][k]));
      return [level[0][0] / level[0][2], level[0][1] / level[0][2]];
    });
  });
}

/** The area and the centroid of an outline, to about seven digits. */
export function areaAndCentroid(outline) {
  if (outline.type === 'circle') return [Math.PI * outline.radius ** 2, ...outline.center];
  if (outline.type === 'ellipse') return [Math.PI * outline.radii[0] * outline.radii[1], ...outline.center];
  let [area, x, y] = [0, 0, 0];
  outlinePoints(outline).forEach((a, i, ring) => {
    const b = ring[(i + 1) % ring.length];
    const share = (a[0] * b[1] - a[1] * b[0]) / 2;
    [area, x, y] = [area + share, x + (share * (a[0] + b[0])) / 3, y + (share * (a[1] + b[1])) / 3];
  });
  return [Math.abs(area), x / area, y / area];
}
