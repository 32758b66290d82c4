// What each channel of one pass shows, before the channels are compared.
import { type Channel, channelsOf, type Geometry, type PassColumns } from '@driftbeam/core';
import { extent, median, whiteNoise } from '@driftbeam/numerics';
import { type Bell, type Detection, type Drift, findBell } from './bell';

const MIN_CHANNEL_SAMPLES = 12;
/** Total power stands at least this far above its own noise. Less means a dead channel, or a subtracted baseline. */
const MIN_LEVEL_SIGMAS = 2;

export interface ChannelSurvey extends Channel {
  /** Median power. */
  level: number;
  /** White noise, as a fraction of that. */
  noise: number;
}

export interface Transit {
  channel: ChannelSurvey;
  bell: Detection;
  timeUnixS: number;
  scanDeg: number;
  crossDeg: number;
  /** Height over background. */
  excess: number;
  used: boolean;
}

export interface PassSurvey {
  name: string;
  source: string;
  columns: PassColumns;
  startUnixS: number;
  endUnixS: number;
  /** Unit vector in (cross, scan) along which transits are measured. */
  heading: readonly [number, number];
  channels: ChannelSurvey[];
  /** Frequencies of channels that are constant, or have no background. */
  lifelessMhz: number[];
  transits: Transit[];
  /** Why the pass is left out, if it is. */
  rejection?: string;
}

export const usedTransits = (pass: PassSurvey): Transit[] =>
  pass.rejection ? [] : pass.transits.filter((transit) => transit.used);

export function driftOf(
  pass: Omit<PassSurvey, 'transits'>,
  channel: Pick<ChannelSurvey, 'rows' | 'level' | 'noise'>,
): Drift {
  const { columns, heading, startUnixS, endUnixS } = pass;
  const { rows } = channel;
  const drift = {
    positionDeg: new Float64Array(rows.length),
    tau: new Float64Array(rows.length),
    power: new Float64Array(rows.length),
    noise: channel.noise,
  };
  for (let i = 0; i < rows.length; i++) {
    drift.positionDeg[i] = heading[0] * columns.cross_deg[rows[i]] + heading[1] * columns.scan_deg[rows[i]];
    drift.tau[i] = (2 * columns.time_unix_s[rows[i]] - startUnixS - endUnixS) / (endUnixS - startUnixS);
    drift.power[i] = columns.power[rows[i]] / channel.level;
  }
  return drift;
}

/** The time and the angles at the bell's centre, between the samples on either side of it. */
export function locatePeak(
  pass: PassSurvey,
  channel: ChannelSurvey,
  drift: Drift,
  bell: Bell,
): Pick<Transit, 'timeUnixS' | 'scanDeg' | 'crossDeg'> {
  const reach = Math.ceil((bell.to - bell.from) / 40);
  const [a, b] = [Math.max(0, bell.peakIndex - reach), Math.min(channel.rows.length - 1, bell.peakIndex + reach)];
  const share = (bell.centreDeg - drift.positionDeg[a]) / (drift.positionDeg[b] - drift.positionDeg[a]);
  const bounded = Number.isFinite(share) ? Math.max(-1, Math.min(2, share)) : 0.5;
  const between = (column: Float64Array): number =>
    column[channel.rows[a]] * (1 - bounded) + column[channel.rows[b]] * bounded;
  const { time_unix_s, scan_deg, cross_deg } = pass.columns;
  return { timeUnixS: between(time_unix_s), scanDeg: between(scan_deg), crossDeg: between(cross_deg) };
}

/** A scanned beam is crossed in scan angle whatever the path. A pointed one is crossed along the source's drift. */
function headingOf(antenna: Geometry, columns: PassColumns, channels: readonly Channel[]): [number, number] {
  if (antenna.kind === 'frequency-scanned' || channels.length === 0) return [0, 1];
  const rows = channels.reduce((a, b) => (b.rows.length > a.rows.length ? b : a)).rows;
  const [early, late] = [rows[Math.floor(rows.length * 0.25)], rows[Math.floor(rows.length * 0.75)]];
  const angle = Math.atan2(
    columns.scan_deg[late] - columns.scan_deg[early],
    columns.cross_deg[late] - columns.cross_deg[early],
  );
  return [Math.cos(angle), Math.sin(angle)];
}

export function surveyPass(antenna: Geometry, name: string, source: string, columns: PassColumns): PassSurvey {
  const [startUnixS, endUnixS] = extent(columns.time_unix_s);
  const channels = channelsOf(columns).filter((channel) => channel.rows.length >= MIN_CHANNEL_SAMPLES);
  const heading = headingOf(antenna, columns, channels);
  const pass: PassSurvey = {
    name,
    source,
    columns,
    startUnixS,
    endUnixS,
    heading,
    channels: [],
    lifelessMhz: [],
    transits: [],
  };
  for (const channel of channels) {
    const power = new Float64Array(channel.rows).map((row) => columns.power[row]);
    const [level, noise] = [median(power), whiteNoise(power)];
    if (!(noise > 0 && level > MIN_LEVEL_SIGMAS * noise)) {
      pass.lifelessMhz.push(channel.frequencyMhz);
      continue;
    }
    const survey = { ...channel, level, noise: noise / level };
    pass.channels.push(survey);
    const drift = driftOf(pass, survey);
    const bell = findBell(drift);
    if (!bell) continue;
    const excess = bell.height / bell.background;
    pass.transits.push({ channel: survey, bell, ...locatePeak(pass, survey, drift, bell), excess, used: false });
  }
  return pass;
}
