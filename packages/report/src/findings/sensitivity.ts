import { LEVELS, readRows } from '@driftbeam/core';
import { extent, groupBy, median } from '@driftbeam/numerics';
import type { ReportPart } from '../receivers/parts';

/** The SEFD that one source shows in one band: the median over its passes. */
export interface Sensitivity {
  source: string;
  passes: number;
  /** The middle channel, and the outermost ones. */
  frequencyMhz: number;
  spanMhz: [low: number, high: number];
  sefdJy: number;
  /** That of one pass. It is mostly the catalogue's flux, which more passes do not improve. */
  sigmaJy: number;
}

/** In order of frequency. */
export function sensitivitiesOf({ inputs, calibration }: ReportPart): Sensitivity[] {
  const levels = groupBy(readRows(LEVELS, inputs.levels), ({ pass, band_mhz }) => `${band_mhz} ${pass}`);
  const measured = calibration.passes.filter((pass) => pass.sefd_jy !== null);
  return [...groupBy(measured, ({ source, band_mhz }) => `${band_mhz} ${source}`).values()]
    .map((passes) => {
      const channels = passes.flatMap(({ pass, band_mhz }) => levels.get(`${band_mhz} ${pass}`) ?? []);
      const frequenciesMhz = channels.map((level) => level.frequency_mhz);
      return {
        source: passes[0].source,
        passes: passes.length,
        frequencyMhz: median(frequenciesMhz),
        spanMhz: extent(frequenciesMhz),
        sefdJy: median(passes.flatMap((pass) => pass.sefd_jy ?? [])),
        sigmaJy: median(passes.flatMap((pass) => pass.sefd_sigma_jy ?? [])),
      };
    })
    .sort((a, b) => a.frequencyMhz - b.frequencyMhz);
}
