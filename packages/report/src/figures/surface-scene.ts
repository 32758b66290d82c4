interface SurfaceAxis {
  title: string;
  /** Each with its place along the axis, from 0 to 1. */
  ticks: [place: number, text: string][];
}

/** Heights over an even grid, as plain JSON. */
export interface Surface {
  columns: number;
  /** From 0 to 1, row after row; null where there is none. */
  heights: (number | null)[];
  /** For even steps of height. */
  colours: string[];
  /** Along a row, along a column, and upwards. */
  axes: SurfaceAxis[];
  /** The lengths of the floor along a row and along a column, at most 1. It is square by default. */
  sides?: number[];
  /** The first view. */
  turnDeg: number;
  elevationDeg: number;
}

/** What to draw, in pixels: the grid, then the faces from back to front, then the labels. Lines are SVG paths. */
export interface Scene {
  grid: string;
  faces: { path: string; colour: string }[];
  labels: { x: number; y: number; text: string; align: 'left' | 'center' | 'right' }[];
}

/**
 * The surface in parallel projection. The page runs this function's own text to redraw the figure as it is turned,
 * so it must use nothing from outside its body.
 */
export function surfaceScene(surface: Surface, width: number, height: number): Scene {
  const { columns, heights, colours, axes, sides = [1, 1] } = surface;
  const rows = heights.length / columns;
  const [turn, elevation] = [surface.turnDeg, surface.elevationDeg].map((angle) => (angle * Math.PI) / 180);
  const [sin, cos] = [Math.sin(turn), Math.cos(turn)];
  const tallness = 0.62;
  const size = Math.min(
    (width - 70) / Math.SQRT2,
    (height - 60) / (Math.SQRT2 * Math.sin(elevation) + tallness * Math.cos(elevation)),
  );
  const project = (x: number, y: number, z: number): number[] => {
    const [dx, dy] = [(x - 0.5) * sides[0], (y - 0.5) * sides[1]];
    const [right, away] = [dx * cos - dy * sin, dx * sin + dy * cos];
    const up = away * Math.sin(elevation) + (z - 0.5) * tallness * Math.cos(elevation);
    return [width / 2 + size * right, height / 2 - 12 - size * up];
  };
  const line = (...points: number[][]): string =>
    `M${points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join('L')}`;
  const [farX, farY] = [sin > 0 ? 1 : 0, cos > 0 ? 1 : 0];

  const faces: Scene['faces'] = [];
  for (let j = 0; j < rows - 1; j++) {
    for (let i = 0; i < columns - 1; i++) {
      const [column, row] = [farX ? columns - 2 - i : i, farY ? rows - 2 - j : j];
      const corners = [
        [column, row],
        [column + 1, row],
        [column + 1, row + 1],
        [column, row + 1],
      ];
      const z = corners.map(([c, r]) => heights[r * columns + c] ?? NaN);
      const mean = (z[0] + z[1] + z[2] + z[3]) / 4;
      if (Number.isNaN(mean)) continue;
      const points = corners.map(([c, r], k) => project(c / (columns - 1), r / (rows - 1), z[k]));
      // Faces that share a path must wind the same way, or their overlap would be a hole.
      const [a, b, c, d] = points;
      if ((c[0] - a[0]) * (d[1] - b[1]) < (c[1] - a[1]) * (d[0] - b[0])) points.reverse();
      const path = `${line(...points)}Z`;
      const colour = colours[Math.min(colours.length - 1, Math.floor(mean * colours.length))];
      const last = faces[faces.length - 1];
      if (i > 0 && last?.colour === colour) last.path += path;
      else faces.push({ path, colour });
    }
  }

  let grid = line(project(0, 0, 0), project(1, 0, 0), project(1, 1, 0), project(0, 1, 0), project(0, 0, 0));
  const labels: Scene['labels'] = [];
  const label = ([x, y]: number[], text: string, align: 'left' | 'center' | 'right' = 'center'): void => {
    // A long text is kept inside the picture, at about 6.5 pixels a letter.
    const half = align === 'center' ? 3.25 * text.length : 0;
    labels.push({ x: Math.max(half, Math.min(width - half, x)), y: Math.min(y, height - 8), text, align });
  };
  const outside = (far: number, pixels: number): number => (far ? -pixels / size : 1 + pixels / size);
  for (const [x, text] of axes[0].ticks) {
    grid += line(project(x, 1 - farY, 0), project(x, farY, 0), project(x, farY, 1));
    label(project(x, outside(farY, 22 / sides[1]), 0), text);
  }
  for (const [y, text] of axes[1].ticks) {
    grid += line(project(1 - farX, y, 0), project(farX, y, 0), project(farX, y, 1));
    label(project(outside(farX, 22 / sides[0]), y, 0), text);
  }
  const ends = [
    [1 - farX, farY],
    [farX, 1 - farY],
  ];
  const [leftX, leftY] = project(ends[0][0], ends[0][1], 0)[0] < width / 2 ? ends[0] : ends[1];
  for (const [z, text] of axes[2].ticks) {
    grid += line(project(1 - farX, farY, z), project(farX, farY, z), project(farX, 1 - farY, z));
    const [x, y] = project(leftX, leftY, z);
    label([x - 6, y - 4], text, 'right');
  }
  const shifted = ([x, y]: number[], down: number): number[] => [x, y + down];
  label(shifted(project(0.5, outside(farY, 62 / sides[1]), 0), 10), axes[0].title);
  label(shifted(project(outside(farX, 62 / sides[0]), 0.5, 0), 10), axes[1].title);
  label(shifted(project(leftX, leftY, 1), -24), axes[2].title);
  return { grid, faces, labels };
}
