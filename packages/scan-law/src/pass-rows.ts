// Turns the surveyed passes into the rows of the levels, pass_fits and transits tables.
import type { LEVELS, PASS_FITS, Row, StageContext, TRANSITS } from '@driftbeam/core';
import type { BandSolution } from './first-solution';
import { levelOf } from './levels';
import type { PassSurvey } from './pass-survey';

const NOT_FITTED = {
  residual_rms: NaN,
  scintillation: NaN,
  sefd_jy: NaN,
  sefd_sigma_jy: NaN,
  scan_offset_deg: NaN,
  scan_offset_sigma_deg: NaN,
  cross_offset_deg: NaN,
  cross_offset_sigma_deg: NaN,
  width_ratio: NaN,
  width_ratio_sigma: NaN,
  misfit_from_unix_s: NaN,
  misfit_to_unix_s: NaN,
};

export interface PassRows {
  levels: Row<typeof LEVELS>[];
  fits: Row<typeof PASS_FITS>[];
  transits: Row<typeof TRANSITS>[];
}

export function rowsOfPass(pass: PassSurvey, bands: readonly BandSolution[], warn: StageContext['warn']): PassRows {
  const rows: PassRows = { levels: [], fits: [], transits: [] };
  const deadMhz = [...pass.lifelessMhz];
  const own = bands.filter((solution) => pass.channels.some((channel) => solution.holds(channel.frequencyMhz)));
  for (const solution of own.length > 0 ? own : [bands[0]]) {
    const { band_mhz } = solution.band;
    const peakExcess = solution.peakExcessOf(pass);
    const used = peakExcess > 0;
    let samplesUsed = 0;
    for (const channel of used ? pass.channels.filter(({ frequencyMhz }) => solution.holds(frequencyMhz)) : []) {
      const level = levelOf(pass, channel, solution, peakExcess);
      if (level) {
        rows.levels.push(level);
        samplesUsed += channel.rows.length;
      } else deadMhz.push(channel.frequencyMhz);
    }
    const reason = used ? '' : (pass.rejection ?? `no transit stands out at ${band_mhz} MHz`);
    if (!used) warn('pass-left-out', `${pass.name} is left out: ${reason}.`);
    const { flag, frequency_mhz } = pass.columns;
    let flagged = 0;
    for (let i = 0; i < flag.length; i++)
      if (flag[i] !== 0 && (own.length < 2 || solution.holds(frequency_mhz[i]))) flagged++;
    rows.fits.push({
      pass: pass.name,
      source: pass.source,
      band_mhz,
      used,
      reason,
      start_unix_s: pass.startUnixS,
      end_unix_s: pass.endUnixS,
      samples_used: samplesUsed,
      samples_flagged: flagged,
      peak_excess: peakExcess,
      ...NOT_FITTED,
    });
    for (const transit of pass.transits.filter(({ channel }) => solution.holds(channel.frequencyMhz))) {
      rows.transits.push({
        pass: pass.name,
        source: pass.source,
        band_mhz,
        frequency_mhz: transit.channel.frequencyMhz,
        feed: transit.channel.feed,
        time_unix_s: transit.timeUnixS,
        scan_deg: transit.scanDeg,
        cross_deg: transit.crossDeg,
        width_deg: transit.gaussian.widthDeg,
        excess: transit.excess,
        used: used && transit.used,
      });
    }
  }
  if (deadMhz.length > 0 && !pass.rejection) {
    warn('dead-channel', `In ${pass.name}, ${deadMhz.join(', ')} MHz showed no sky and took no part.`);
  }
  return rows;
}
