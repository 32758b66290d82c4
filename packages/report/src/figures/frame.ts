// The plotting area, and data as paths in its pixels.

export type Range = [low: number, high: number];

export interface Axis {
  title: string;
  range: Range;
  /** The values are Unix seconds, shown as UTC. */
  time?: boolean;
}

/** The plotting area. Its size is in pixels. */
export interface Frame {
  x: Axis;
  y: Axis;
  width: number;
  height: number;
  /** Set if a unit must stay as long on both axes. */
  equalScales?: boolean;
}

export interface Points {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
}

export const FRAME_WIDTH_PX = 680;
/** A taller figure would not fit a laptop's screen with its caption. */
const MAX_HEIGHT_PX = 520;

export const frameOf = (x: Axis, y: Axis, height = 280): Frame => ({ x, y, width: FRAME_WIDTH_PX, height });

/** The largest frame in which a unit is as long on both axes. */
export function equalFrame(x: Axis, y: Axis): Frame {
  const [xSpan, ySpan] = [x, y].map(({ range: [low, high] }) => high - low);
  const pixelsPerUnit = Math.min(FRAME_WIDTH_PX / xSpan, MAX_HEIGHT_PX / ySpan);
  return {
    x,
    y,
    width: Math.round(pixelsPerUnit * xSpan),
    height: Math.round(pixelsPerUnit * ySpan),
    equalScales: true,
  };
}

/** The range of the finite values, widened on each side by a fraction of itself. Never empty. */
export function rangeOf(values: Iterable<number>, margin = 0): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  if (low > high) return [0, 1];
  const room = high > low ? margin * (high - low) : 0.5;
  return [low - room, high + room];
}

export const pixelX = ({ x: { range }, width }: Frame, x: number): number =>
  (width * (x - range[0])) / (range[1] - range[0]);

export const pixelY = ({ y: { range }, height }: Frame, y: number): number =>
  (height * (range[1] - y)) / (range[1] - range[0]);

/** Each point as "x,y" in pixels, or empty where a coordinate is missing. */
function positions(frame: Frame, { x, y }: Points): string[] {
  const round = (pixel: number): number => Math.round(10 * Math.max(-1e6, Math.min(pixel, 1e6))) / 10;
  return Array.from(x, (_, i) =>
    Number.isFinite(x[i] + y[i]) ? `${round(pixelX(frame, x[i]))},${round(pixelY(frame, y[i]))}` : '',
  );
}

/** A line through the points, broken at each NaN. */
export function linePath(frame: Frame, points: Points): string {
  return positions(frame, points)
    .map((position, i, all) => position && `${all[i - 1] ? 'L' : 'M'}${position}`)
    .join('');
}

/** A tiny stroke at each point, which a round or square cap turns into a dot. With no length, a PDF would drop a square. */
export function dotPath(frame: Frame, points: Points): string {
  return [...new Set(positions(frame, points))].map((position) => position && `M${position}h.01`).join('');
}

const within = (value: number, [low, high]: Range): boolean => !(value < low || value > high);

/** Whether no point lies outside the frame. */
export const holds = (frame: Frame, { x, y }: Points): boolean =>
  Array.from(x).every((value, i) => within(value, frame.x.range) && within(y[i], frame.y.range));
