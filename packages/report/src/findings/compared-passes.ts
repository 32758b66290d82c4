import { extent, groupBy } from '@driftbeam/numerics';
import type { Calibration, Pass } from '../calibration/types';

/**
 * The passes, less the figures that can only agree with the solution. A band's only pass is the solution, and a law
 * follows a pass that is alone on its channels.
 */
export function comparedPasses({ passes, transits, scan_law }: Calibration): Pass[] {
  const byPass = groupBy(transits, (transit) => transit.pass);
  const spans = passes.map(({ pass }) => extent((byPass.get(pass) ?? []).map((one) => one.frequency_mhz ?? NaN)));
  const bands = groupBy(passes, (pass) => pass.band_mhz);
  return passes.map((pass, i) => {
    if (bands.get(pass.band_mhz)?.length === 1)
      return { ...pass, scan_offset_deg: null, cross_offset_deg: null, width_ratio: null };
    const sharesChannels = spans.some(([low, high], k) => k !== i && low <= spans[i][1] && high >= spans[i][0]);
    return scan_law.k_str && !sharesChannels ? { ...pass, scan_offset_deg: null } : pass;
  });
}
