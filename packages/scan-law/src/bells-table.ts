// The bells table: the fits to one pass, kept so that adding a pass to a season does not repeat those of the others.
import { asStepped } from '@driftbeam/beam-model';
import { type BELLS, type Channel, channelKey, type PassColumns, type Row } from '@driftbeam/core';
import { DEFAULT_SEARCH_DEG, markMainBeam } from './consensus';
import { baselineBeside } from './levels';
import { openPass, type PassSurvey, surveyChannel, transitOf, usedTransits } from './pass-survey';
import type { TransitSearch } from './transit-search';

type BellRow = Row<typeof BELLS>;

/** Tells a whole pass from the part that one recording holds, and from samples that a later step has altered. */
function fingerprintOf({ columns, startUnixS, endUnixS, heading }: PassSurvey, channels: readonly Channel[]): number {
  const { time_unix_s, power, cross_deg, scan_deg } = columns;
  let geometry = endUnixS - startUnixS + heading[0] + 2 * heading[1];
  let powers = 0;
  for (const { rows } of channels) {
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const weight = 1 + (row % 61);
      geometry += weight * (cross_deg[row] + Math.PI * scan_deg[row] + (time_unix_s[row] - startUnixS) / 1000);
      powers += weight * power[row];
    }
  }
  // A product, because power comes in any unit and would vanish in a sum.
  return geometry * powers;
}

/** Makes the fits that scan-law will want if it finds the same main beam in the pass as is found here. */
export function bellRowsOf(search: TransitSearch, name: string, columns: PassColumns): BellRow[] {
  const { pass, channels } = openPass(search.headingOf, name, name, asStepped(columns, search.antenna.nominalScanDeg));
  for (const channel of channels) surveyChannel(pass, channel);
  const found = new Map(
    pass.transits.map((transit) => [transit.channel.rows, { transit, gaussian: transit.gaussian }]),
  );
  markMainBeam(search, pass, search.bandsOf([pass]), DEFAULT_SEARCH_DEG);
  search.fitAhead(pass);
  for (const transit of usedTransits(pass)) baselineBeside(pass, transit);

  const fingerprint = fingerprintOf(pass, channels);
  const living = new Map(pass.channels.map((channel) => [channel.rows, channel]));
  return channels.map(({ frequencyMhz, feed, rows }) => {
    const { transit, gaussian } = found.get(rows) ?? {};
    const { envelope, gaussian: refit } = transit?.refit ?? {};
    const baseline = transit?.baseline?.coefficients ?? [];
    return {
      pass: name,
      fingerprint,
      frequency_mhz: frequencyMhz,
      feed,
      level: living.get(rows)?.level ?? NaN,
      noise: living.get(rows)?.noise ?? NaN,
      height: gaussian?.height ?? NaN,
      centre_deg: gaussian?.centreDeg ?? NaN,
      width_deg: gaussian?.widthDeg ?? NaN,
      background: gaussian?.background ?? NaN,
      from: gaussian?.from ?? NaN,
      to: gaussian?.to ?? NaN,
      peak_index: gaussian?.peakIndex ?? NaN,
      clearance: gaussian?.clearance ?? NaN,
      signal_to_noise: gaussian?.signalToNoise ?? NaN,
      samples_in_width: gaussian?.samplesInWidth ?? NaN,
      envelope_centre_deg: envelope?.centreDeg ?? NaN,
      envelope_width_deg: envelope?.widthDeg ?? NaN,
      refit_height: refit?.height ?? NaN,
      refit_centre_deg: refit?.centreDeg ?? NaN,
      refit_width_deg: refit?.widthDeg ?? NaN,
      refit_background: refit?.background ?? NaN,
      refit_peak_index: refit?.peakIndex ?? NaN,
      baseline_0: baseline[0] ?? NaN,
      baseline_1: baseline[1] ?? NaN,
      baseline_2: baseline[2] ?? NaN,
    };
  });
}

function restoreChannel(pass: PassSurvey, { frequencyMhz, feed, rows }: Channel, row: BellRow): void {
  const channel = { frequencyMhz, feed, rows, level: row.level, noise: row.noise };
  pass.channels.push(channel);
  if (Number.isNaN(row.height)) return;
  const [from, to] = [row.from | 0, row.to | 0];
  const transit = transitOf(pass, channel, {
    height: row.height,
    centreDeg: row.centre_deg,
    widthDeg: row.width_deg,
    background: row.background,
    from,
    to,
    peakIndex: row.peak_index | 0,
    clearance: row.clearance,
    signalToNoise: row.signal_to_noise,
    samplesInWidth: row.samples_in_width,
  });
  const refit = Number.isNaN(row.refit_height)
    ? undefined
    : {
        height: row.refit_height,
        centreDeg: row.refit_centre_deg,
        widthDeg: row.refit_width_deg,
        background: row.refit_background,
        from,
        to,
        peakIndex: row.refit_peak_index | 0,
      };
  transit.refit = {
    envelope: { centreDeg: row.envelope_centre_deg, widthDeg: row.envelope_width_deg },
    gaussian: refit,
  };
  if (!Number.isNaN(row.baseline_0)) {
    const coefficients = [row.baseline_0, row.baseline_1, row.baseline_2].filter((value) => !Number.isNaN(value));
    transit.baseline = { fitCentreDeg: (refit ?? transit.gaussian).centreDeg, coefficients };
  }
  pass.transits.push(transit);
}

/** What each channel of a pass shows: from the rows that were made of these very samples, or else by fitting. */
export function surveyPass(
  search: TransitSearch,
  name: string,
  source: string,
  columns: PassColumns,
  rows: readonly BellRow[] = [],
): PassSurvey {
  const { pass, channels } = openPass(
    search.headingOf,
    name,
    source,
    asStepped(columns, search.antenna.nominalScanDeg),
  );
  const fingerprint = fingerprintOf(pass, channels);
  const own = rows.filter((row) => row.fingerprint === fingerprint && row.level > 0);
  const known = new Map(own.map((row) => [channelKey(row.frequency_mhz, row.feed), row]));
  for (const channel of channels) {
    const row = known.get(channelKey(channel.frequencyMhz, channel.feed));
    if (row) restoreChannel(pass, channel, row);
    else surveyChannel(pass, channel);
  }
  return pass;
}
