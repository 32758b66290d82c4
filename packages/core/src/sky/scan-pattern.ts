// A cross, a raster or a grid, as the source's angles from the boresight through time.
import type { Pointing } from './pointings';

const { ceil, floor, hypot, max, min, round } = Math;

export const PATTERNS = ['drifts', 'cross', 'raster', 'grid'] as const;
export type Pattern = (typeof PATTERNS)[number];

/** A tapered dish has its first sidelobe near 1.5 widths and its second null near 2, and is below -30 dB from here on. */
export const PATTERN_REACH_WIDTHS = 2.8;
/** A power pattern is fully sampled at λ/2D, which is 0.42 of a width of 1.2 λ/D. */
export const PATTERN_SPACING_WIDTHS = 0.4;
export const GRID_READINGS = 3;
/** A cross has the density of a drift. A raster then has about as many samples as a cross. */
const SAMPLES_PER_WIDTH = { cross: 40, raster: 10 };
/** Working values that small mounts can follow. An output filter of 0.1 s moves the beam by 2 % of a width at that pace. */
const [LEAST_S_PER_WIDTH, FASTEST_SCAN_DEG_S, SETTLE_S, GRID_READING_S] = [5, 0.5, 1, 1];
export const SLEW_DEG_S = 1;
/** More would take many hours. */
export const MOST_ROWS = 101;

/** The half-power widths on one axis, at the highest and the lowest frequency. */
interface AxisWidths {
  narrowestDeg: number;
  widestDeg: number;
}

export interface PatternShape {
  pattern: Exclude<Pattern, 'drifts'>;
  /** Added to the reach, for a large source or a second beam. */
  marginDeg?: number;
  reachWidths?: number;
  spacingWidths?: number;
  samplesPerWidth?: number;
  /** Of each channel, at each point of a grid. */
  readings?: number;
  /** Every row of a raster or a grid runs the same way. */
  oneWay?: boolean;
}

export interface Offset {
  afterS: number;
  crossDeg: number;
  scanDeg: number;
  action: Pointing['action'];
}

type Place = readonly [crossDeg: number, scanDeg: number];

/** Every leg, stay and slew takes whole cycles of the channels. Gives nothing if there would be too many rows. */
export function patternOffsets(
  shape: PatternShape,
  [cross, scan]: AxisWidths[],
  channels: number,
): { offsets: Offset[]; intervalS: number } | undefined {
  const { pattern, marginDeg = 0, reachWidths = PATTERN_REACH_WIDTHS, spacingWidths = PATTERN_SPACING_WIDTHS } = shape;
  const [crossReachDeg, scanReachDeg] = [cross, scan].map(({ widestDeg }) => reachWidths * widestDeg + marginDeg);
  const widthS = max(LEAST_S_PER_WIDTH, max(cross.narrowestDeg, scan.narrowestDeg) / FASTEST_SCAN_DEG_S);
  const wantedCycleS =
    pattern === 'grid' ? GRID_READING_S : widthS / (shape.samplesPerWidth ?? SAMPLES_PER_WIDTH[pattern]);
  const intervalMs = max(1, floor((1000 * wantedCycleS) / channels));
  const cycleMs = intervalMs * channels;

  const offsets: Offset[] = [];
  let cycles = 0;
  const add = ([crossDeg, scanDeg]: Place, action: Offset['action']): void =>
    void offsets.push({ afterS: (cycles * cycleMs) / 1000, crossDeg, scanDeg, action });
  function slewTo([crossDeg, scanDeg]: Place): void {
    const last = offsets.at(-1);
    if (!last) return;
    const distanceDeg = hypot(crossDeg - last.crossDeg, scanDeg - last.scanDeg);
    last.action = 'slew';
    cycles += ceil((1000 * (SETTLE_S + distanceDeg / SLEW_DEG_S)) / cycleMs);
  }
  /** With a pointing about every width, and one in the middle, so that straight moves between them keep to the line. */
  function leg(from: Place, to: Place): void {
    const widths = hypot((to[0] - from[0]) / cross.narrowestDeg, (to[1] - from[1]) / scan.narrowestDeg);
    const parts = 2 * min(ceil(widths / 2), MOST_ROWS);
    slewTo(from);
    for (let i = 0; i < parts; i++) {
      add([from[0] + ((to[0] - from[0]) * i) / parts, from[1] + ((to[1] - from[1]) * i) / parts], 'scan');
      cycles += max(1, ceil((1000 * widthS * widths) / parts / cycleMs - 1e-9));
    }
    add(to, 'stop');
  }
  function stay(place: Place): void {
    slewTo(place);
    add(place, 'hold');
    cycles += shape.readings ?? GRID_READINGS;
    add(place, 'stop');
  }
  function evenly(reachDeg: number, { narrowestDeg }: AxisWidths): number[] | undefined {
    const half = max(1, round(reachDeg / (spacingWidths * narrowestDeg)));
    if (2 * half + 1 > MOST_ROWS) return undefined;
    return Array.from({ length: 2 * half + 1 }, (_, i) => (reachDeg * (i - half)) / half);
  }

  if (pattern === 'cross') {
    // Each arm is scanned both ways, which tells a lag from an offset.
    for (const way of [1, -1]) leg([way * crossReachDeg, 0], [-way * crossReachDeg, 0]);
    for (const way of [1, -1]) leg([0, way * scanReachDeg], [0, -way * scanReachDeg]);
  } else {
    const rows = evenly(scanReachDeg, scan);
    const columns = pattern === 'grid' ? evenly(crossReachDeg, cross) : [];
    if (!rows || !columns) return undefined;
    rows.forEach((scanDeg, row) => {
      const way = shape.oneWay || row % 2 === 0 ? 1 : -1;
      if (pattern === 'raster') leg([way * crossReachDeg, scanDeg], [-way * crossReachDeg, scanDeg]);
      for (const crossDeg of columns) stay([-way * crossDeg, scanDeg]);
    });
  }
  return { offsets, intervalS: intervalMs / 1000 };
}
