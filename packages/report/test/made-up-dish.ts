// Made-up tables of a pointed antenna, whose round beam is 2° wide and points to cross +0.3° and scan -0.2°.
import { shapeToRows, startingShape } from '@driftbeam/beam-model';
import { sinDeg } from '@driftbeam/core';
import { madeUpRows, START_S, steps } from './made-up-result';

export const CENTRE_DEG = { cross: 0.3, scan: -0.2 };

export const roundBeam = (cross, scan, widthDeg = 2) =>
  2 ** -(((2 * Math.hypot(cross - CENTRE_DEG.cross, scan - CENTRE_DEG.scan)) / widthDeg) ** 2);

export const zigzag = steps(9, -3, 0.75).flatMap((scan, row) =>
  steps(81, -4, 0.1).map((cross) => [row % 2 ? -cross : cross, scan]),
);

/** One pass along a path of [cross, scan] angles, a sample a second. The samples and the map show `beam`. */
export function dishRows(path = zigzag, beam = roundBeam, background = 10) {
  const rows = madeUpRows();
  const [{ pass }] = rows.passes;
  const band = { band_mhz: 155 };
  const solution = {
    ...rows.solution[0],
    method: 'joint',
    cross_centre_deg: CENTRE_DEG.cross,
    scan_centre_deg: CENTRE_DEG.scan,
    rough_scan_width_deg: 2,
    rough_cross_width_deg: 2,
    scan_form: 'gaussian',
    cross_form: 'gaussian',
    width_exponent: 1,
    width_bend: 0,
  };
  const sample = (i) => ({ pass, time_unix_s: START_S + i, frequency_mhz: 155 });
  const values = {
    scan_offset_deg: CENTRE_DEG.scan,
    cross_offset_deg: CENTRE_DEG.cross,
    scan_width_deg: 2,
    cross_width_deg: 2,
  };
  return {
    ...rows,
    solution: [solution],
    k_str: [],
    law: [],
    support_points: [],
    transits: [],
    levels: [{ pass, ...band, frequency_mhz: 155, background_0: background, peak_power: 20 }],
    angles: path.map((place, i) => ({ ...sample(i), power: background + 20 * beam(...place) })),
    sections: path.map(([cross, scan], i) => ({
      ...sample(i),
      beam_cross_deg: cross,
      beam_scan_deg: scan,
      u: sinDeg(scan) - sinDeg(CENTRE_DEG.scan),
      v: sinDeg(cross) - sinDeg(CENTRE_DEG.cross),
      response: beam(cross, scan),
    })),
    shape: shapeToRows(155, startingShape(solution, [{ scan: [0, -1, 1, 0, 0], cross: [0, 0, 0, -1, 1] }])),
    figures: Object.entries(values).map(([name, value]) => ({ ...band, frequency_mhz: 155, name, value })),
    pattern: steps(101, -5, 0.1).flatMap((scan) =>
      steps(161, -8, 0.1).map((cross) => ({
        ...band,
        beam_cross_deg: cross,
        beam_scan_deg: scan,
        measured: Math.abs(scan) < 3.05 && Math.abs(cross) < 6.05 ? beam(cross, scan) : NaN,
        fitted: Math.abs(scan) < 3.05 && Math.abs(cross) < 6.05 ? beam(cross, scan) : NaN,
      })),
    ),
    cuts: [
      ...steps(121, -6, 0.1).map((angle_deg) => ({
        axis: 'cross',
        angle_deg,
        fitted: beam(angle_deg, CENTRE_DEG.scan),
      })),
      ...steps(61, -3, 0.1).map((angle_deg) => ({
        axis: 'scan',
        angle_deg,
        fitted: beam(CENTRE_DEG.cross, angle_deg),
      })),
    ].map((row) => ({ ...band, ...row, measured: row.fitted })),
    section_paths: path.map(([beam_cross_deg, beam_scan_deg]) => ({
      ...band,
      pass,
      path: 0,
      beam_cross_deg,
      beam_scan_deg,
    })),
  };
}
