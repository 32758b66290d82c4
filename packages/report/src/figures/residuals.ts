import { responseAlong, shapeOfRows } from '@driftbeam/beam-model';
import {
  type Axis,
  cosDeg,
  PASSES,
  readColumns,
  readRows,
  SECTIONS,
  SHAPE,
  sinDeg,
  SOLUTION,
  type StageInputs,
  TRANSITS,
} from '@driftbeam/core';
import { median } from '@driftbeam/numerics';
import type { Beam, Pass } from '../calibration/types';

/** The samples of one pass: their angles from the beam, their times, and data less model as a share of the peak. */
export type Residuals = Record<Axis | 'timeS' | 'frequencyMhz' | 'percent', number[]>;

/** The size of each pass's source in u and in v, at the band's reference frequency. */
export function sourceSizes(inputs: StageInputs, passes: readonly Pass[]): Record<Axis, number>[] {
  const sizesDeg = new Map(readRows(PASSES, inputs.passes).map((row) => [row.pass, row.source_size_deg]));
  const transits = readColumns(TRANSITS, inputs.transits);
  return passes.map(({ pass }) => {
    const size = sinDeg(sizesDeg.get(pass) || 0);
    const scanDeg = median(transits.scan_deg.filter((angle, i) => transits.pass[i] === pass && !Number.isNaN(angle)));
    return { scan: size * cosDeg(scanDeg || 0), cross: size };
  });
}

/** Each pass's samples less the fitted shape, as far along the scan as a fan's shape reaches. The passes share a band. */
export function residualsOf(
  inputs: StageInputs,
  beam: Beam,
  passes: readonly Pass[],
  method: string,
  hasLaw = true,
): Residuals[] {
  const bands = readRows(SOLUTION, inputs.solution);
  const band = bands.find(({ band_mhz }) => band_mhz === passes[0].band_mhz) ?? bands[0];
  const shape = shapeOfRows(band.band_mhz, readRows(SHAPE, inputs.shape));
  const { form, reaches } = shape.cut('scan');
  // Only the joint fit takes the source's size out of the shape, so only there must it be put back.
  const sizes = method === 'joint' ? sourceSizes(inputs, passes) : passes.map(() => ({ scan: 0, cross: 0 }));
  const { pass, u, v, frequency_mhz: frequency, ...sections } = readColumns(SECTIONS, inputs.sections);
  // A pointed beam's fit holds every sample that has a section.
  const isFitted = (i: number): boolean => !hasLaw || form === 'unmeasured' || reaches(u[i]);
  const rowsByPass = passes.map((): number[] => []);
  const indexByCode = pass.values.map((name) => passes.findIndex((chosen) => chosen.pass === name));
  for (let i = 0; i < u.length; i++) {
    const inBand = bands.length === 1 || (frequency[i] >= beam.low_mhz && frequency[i] <= beam.high_mhz);
    if (inBand && isFitted(i)) rowsByPass[indexByCode[pass.codes[i]]]?.push(i);
  }
  return rowsByPass.map((rows, index) => {
    const taken = (column: ArrayLike<number>): number[] => rows.map((i) => column[i]);
    const scale = median(taken(frequency)) / band.band_mhz || 1;
    const size = { scan: sizes[index].scan * scale, cross: sizes[index].cross * scale };
    const model = responseAlong(shape, band, size, { scan: taken(u), cross: taken(v) });
    return {
      scan: taken(sections.beam_scan_deg),
      cross: taken(sections.beam_cross_deg),
      timeS: taken(sections.time_unix_s),
      frequencyMhz: taken(frequency),
      percent: taken(sections.response).map((response, k) => 100 * (response - model[k])),
    };
  });
}
