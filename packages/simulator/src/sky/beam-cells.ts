// The beams of neighbouring frequencies as weights on one grid of direction sines.
import { cosDeg, RAD_PER_DEG, sinDeg } from '@driftbeam/core';
import type { TrueBeam } from '../true-beam';

const { ceil, max, min, sqrt } = Math;

/** A pattern holds at most one cycle in a width, and the sky's grid as much again, so two cells to a width sum it exactly. */
const CELLS_PER_WIDTH = 2;
/** A wider beam must still sample the surveys, which resolve 0.6°, up to a limit on the work. */
const [SURVEY_STEP_DEG, MOST_CELLS_PER_WIDTH] = [0.6, 30];
/** A beam is followed this far from its peak, within a range of widths. About 2 % of the Irkutsk fan's power lies beyond. */
const [REACH_DEG, LEAST_REACH_WIDTHS, MOST_REACH_WIDTHS] = [5, 2.5, 8];
/** Keeps a cell's solid angle finite at right angles to the normal. */
const LEAST_COSINE = 0.2;

export interface BeamCells {
  /** Cell after cell, along the cross axis first. */
  crossSines: Float64Array;
  scanSines: Float64Array;
  /** For each frequency, the weights of the cells from `first` on, which add up to 1. */
  beams: { first: number; weights: Float64Array; solidAngleSr: number }[];
  /** The beam's widths as differences of direction sines. */
  widths: { cross: number; scan: number };
}

const reachOf = (width: number): number =>
  max(LEAST_REACH_WIDTHS * width, min(REACH_DEG * RAD_PER_DEG, MOST_REACH_WIDTHS * width));

function sinesAround(low: number, high: number, width: number): { sines: Float64Array; step: number } {
  const step = max(min(width / CELLS_PER_WIDTH, SURVEY_STEP_DEG * RAD_PER_DEG), width / MOST_CELLS_PER_WIDTH);
  const [from, to] = [max(low - reachOf(width), -1), min(high + reachOf(width), 1)];
  return { sines: new Float64Array(ceil((to - from) / step) + 1).map((_, i) => from + i * step), step };
}

/** For the forward feed. The frequencies lie close together, and each has a beam. */
export function beamCells(beam: TrueBeam, frequenciesMhz: number[]): BeamCells {
  const middleMhz = frequenciesMhz[frequenciesMhz.length >> 1];
  const { scan_width_deg, cross_width_deg, cross_offset_deg, reference_frequency_mhz } = beam.figures;
  const scanWidthDeg = beam.scanWidthDeg(middleMhz) || scan_width_deg;
  const crossScale =
    beam.orientation.turn_deg === null ? scanWidthDeg / scan_width_deg : reference_frequency_mhz / middleMhz;
  const widths = {
    cross: cross_width_deg * crossScale * RAD_PER_DEG,
    scan: scanWidthDeg * RAD_PER_DEG * cosDeg(beam.lawDeg(middleMhz)),
  };
  const peaks = frequenciesMhz.map((frequencyMhz) => sinDeg(beam.lawDeg(frequencyMhz)));
  const cross = sinesAround(sinDeg(cross_offset_deg), sinDeg(cross_offset_deg), widths.cross);
  const scan = sinesAround(min(...peaks), max(...peaks), widths.scan);
  const columns = cross.sines.length;
  const beams = beam.responses(frequenciesMhz, 0).map((response, i) => {
    const near = (sine: number): boolean => Math.abs(sine - peaks[i]) <= reachOf(widths.scan);
    const [firstRow, lastRow] = [scan.sines.findIndex(near), scan.sines.findLastIndex(near)];
    const solidAngles = new Float64Array((lastRow + 1 - firstRow) * columns).map((_, cell) => {
      const crossSine = cross.sines[cell % columns];
      const scanSine = scan.sines[firstRow + Math.floor(cell / columns)];
      const cosineSquared = 1 - crossSine ** 2 - scanSine ** 2;
      return cosineSquared > 0
        ? (response(crossSine, scanSine) * cross.step * scan.step) / max(sqrt(cosineSquared), LEAST_COSINE)
        : 0;
    });
    const solidAngleSr = solidAngles.reduce((sum, part) => sum + part, 0);
    return { first: firstRow * columns, weights: solidAngles.map((part) => part / solidAngleSr), solidAngleSr };
  });
  return { crossSines: cross.sines, scanSines: scan.sines, beams, widths };
}
