import {
  type Axis,
  cosDeg,
  PASSES,
  readColumns,
  readRows,
  SECTIONS,
  SHAPE,
  shapeOfRows,
  sinDeg,
  type StageInputs,
  TRANSITS,
} from '@driftbeam/core';
import { BELL, median, type Profile, profileAt } from '@driftbeam/numerics';
import type { Beam, Pass } from '../calibration/types';

/** The samples of one pass: their angles from the beam, their times, and data less model as a share of the peak. */
export type Residuals = Record<Axis | 'timeS' | 'percent', number[]>;

/** The profile as a Gaussian source of this half-power width sees it, by three-point Gauss-Hermite quadrature. */
function seenAt(profile: Profile, x: number, size: number): number {
  const step = size * Math.sqrt(1.5 / BELL);
  return (profileAt(profile, x - step) + 4 * profileAt(profile, x) + profileAt(profile, x + step)) / 6;
}

/** The size of each pass's source in u and in v, at the band's reference frequency. */
function sourceSizes(inputs: StageInputs, passes: readonly Pass[]): Record<Axis, number>[] {
  const sizesDeg = new Map(readRows(PASSES, inputs.passes).map((row) => [row.pass, row.source_size_deg]));
  const transits = readColumns(TRANSITS, inputs.transits);
  return passes.map(({ pass }) => {
    const size = sinDeg(sizesDeg.get(pass) || 0);
    const scanDeg = median(transits.scan_deg.filter((angle, i) => transits.pass[i] === pass && !Number.isNaN(angle)));
    return { scan: size * cosDeg(scanDeg || 0), cross: size };
  });
}

/** Each pass's samples less the fitted shape, as far along the scan as the shape reaches. The passes share a band. */
export function residualsOf(inputs: StageInputs, beam: Beam, passes: readonly Pass[], method: string): Residuals[] {
  const bandMhz = passes[0].band_mhz ?? NaN;
  const rows = readRows(SHAPE, inputs.shape);
  const { scan, cross } = shapeOfRows(bandMhz, rows);
  const onlyBand = rows.every((row) => row.band_mhz === bandMhz);
  // Only the joint fit takes the source's size out of the shape, so only there must it be put back.
  const sizes = method === 'joint' ? sourceSizes(inputs, passes) : passes.map(() => ({ scan: 0, cross: 0 }));
  const { pass, u, v, frequency_mhz: frequency, ...sections } = readColumns(SECTIONS, inputs.sections);
  const all = passes.map((): Residuals => ({ scan: [], cross: [], timeS: [], percent: [] }));
  const indexByCode = pass.values.map((name) => passes.findIndex((chosen) => chosen.pass === name));
  for (let i = 0; i < u.length; i++) {
    const index = indexByCode[pass.codes[i]];
    if (index < 0 || (!onlyBand && (frequency[i] < beam.low_mhz || frequency[i] > beam.high_mhz))) continue;
    if (scan.form !== 'unmeasured' && (u[i] < scan.measuredFrom || u[i] > scan.measuredTo)) continue;
    const [own, size, scale] = [all[index], sizes[index], frequency[i] / bandMhz];
    const model = seenAt(scan, u[i], size.scan * scale) * seenAt(cross, v[i], size.cross * scale);
    own.scan.push(sections.beam_scan_deg[i]);
    own.cross.push(sections.beam_cross_deg[i]);
    own.timeS.push(sections.time_unix_s[i]);
    own.percent.push(100 * (sections.response[i] - model));
  }
  return all;
}
