import { InputError, RAD_PER_DEG, type ScheduledPass, type SkyPath, type Source, sourceDiscDeg } from '@driftbeam/core';
import type { Settings } from './options';
import type { TrueBeam } from './true-beam';

type Pass = ScheduledPass & { path: SkyPath };

/** The work for each sample grows as the square of this. */
const MOST_WIDTHS = 20;

/** The source's radius if it is simulated as a uniform disc, and otherwise 0. */
export function discRadiusDeg(settings: Settings, source: Source, timeUnixS: number, frequencyMhz: number): number {
  return settings.sun_disc ? sourceDiscDeg(source, frequencyMhz, timeUnixS) / 2 : 0;
}

/** For each frequency; nothing for a source that is simulated as a Gaussian. */
export function discRadiiRad(settings: Settings, pass: Pass, frequenciesMhz: number[]): number[] | undefined {
  const radii = frequenciesMhz.map(
    (frequencyMhz) => RAD_PER_DEG * discRadiusDeg(settings, pass.path.source, pass.transit_unix_s, frequencyMhz),
  );
  return radii.some((radius) => radius > 0) ? radii : undefined;
}

export function checkSunDisc(settings: Settings, beam: TrueBeam, passes: Pass[]): void {
  if (!settings.sun_disc) return;
  if (!passes.some(({ path }) => path.source.body))
    throw new InputError('sun_disc needs the Sun among the sources', { remedy: 'Add --source sun, or remove it.' });
  const narrowShare = Math.min(1, beam.figures.cross_width_deg / beam.figures.scan_width_deg);
  for (const { path, transit_unix_s, frequencies_mhz } of passes) {
    for (const frequencyMhz of frequencies_mhz) {
      const diameterDeg = 2 * discRadiusDeg(settings, path.source, transit_unix_s, frequencyMhz);
      if (!(diameterDeg > MOST_WIDTHS * narrowShare * beam.scanWidthDeg(frequencyMhz))) continue;
      throw new InputError(`at ${frequencyMhz} MHz the Sun's disc is more than ${MOST_WIDTHS} beam widths across`, {
        remedy: 'Use a wider beam, or a smaller source.',
      });
    }
  }
}
