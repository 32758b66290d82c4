import type { Points } from './frame';
import type { Grid } from './map-layers';

/**
 * Where `values` pass `level`, as one stroke for each cell of the grid (marching squares). d3's contours are closed
 * outlines, which would run along the edge of the unknown cells as if the level lay there. This line stops.
 */
export function contourLine(grid: Grid, values: Float64Array, columns: number, level: number): Points {
  const [x, y]: number[][] = [[], []];
  for (let node = 0; node + columns < values.length; node++) {
    const corners = [node, node + 1, node + columns + 1, node + columns];
    if (node % columns === columns - 1 || corners.some((corner) => Number.isNaN(values[corner]))) continue;
    corners.forEach((from, k) => {
      const to = corners[(k + 1) % 4];
      if (values[from] < level === values[to] < level) return;
      const share = (level - values[from]) / (values[to] - values[from]);
      const between = (angles: Float64Array): number => angles[from] + share * (angles[to] - angles[from]);
      const lift = x.length % 3 === 1 ? [NaN] : [];
      x.push(between(grid.beam_cross_deg), ...lift);
      y.push(between(grid.beam_scan_deg), ...lift);
    });
  }
  return { x, y };
}
