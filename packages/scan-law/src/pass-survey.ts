// What each channel of one pass shows, before the channels are compared.
import { type Channel, channelsOf, type PassColumns } from '@driftbeam/core';
import { extent, median, whiteNoise } from '@driftbeam/numerics';
import { type GaussianFit, type Detection, type Drift, findGaussian } from './gaussian-fit';

const MIN_CHANNEL_SAMPLES = 12;
/** Total power stands at least this far above its own noise. Less means a dead channel, or a subtracted baseline. */
const MIN_LEVEL_SIGMAS = 2;

export interface Gaussian {
  centreDeg: number;
  widthDeg: number;
}

export interface ChannelSurvey extends Channel {
  /** Median power. */
  level: number;
  /** White noise, as a fraction of that. */
  noise: number;
}

export interface Transit {
  channel: ChannelSurvey;
  gaussian: Detection;
  timeUnixS: number;
  scanDeg: number;
  crossDeg: number;
  /** Height over background. */
  excess: number;
  used: boolean;
  /** On a scan over an area: the width at right angles to the heading. */
  acrossWidthDeg?: number;
  /** Of a switched pair: where the second beam lies from this one, and the sign of this one. */
  pair?: { scanDeg: number; crossDeg: number; polarity: number };
  /** Fits that were made ahead, each with what it rests on. They stand in for the same fit, and for no other. */
  refit?: { envelope: Gaussian; gaussian: GaussianFit | undefined };
  baseline?: { fitCentreDeg: number; coefficients: ArrayLike<number> };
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
  const { cross_deg, scan_deg, time_unix_s } = columns;
  const [alongCross, alongScan] = heading;
  const count = rows.length;
  const memory = new Float64Array(3 * count);
  const [positionDeg, tau, power] = [0, count, 2 * count].map((start) => memory.subarray(start, start + count));
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    positionDeg[i] = alongCross * cross_deg[row] + alongScan * scan_deg[row];
    tau[i] = (2 * time_unix_s[row] - startUnixS - endUnixS) / (endUnixS - startUnixS);
    power[i] = columns.power[row] / channel.level;
  }
  return { positionDeg, tau, power, noise: channel.noise };
}

/** The time and the angles at the Gaussian's centre, between the samples on either side of it. */
export function locatePeak(
  pass: PassSurvey,
  channel: ChannelSurvey,
  gaussian: GaussianFit,
): Pick<Transit, 'timeUnixS' | 'scanDeg' | 'crossDeg'> {
  const reach = Math.ceil((gaussian.to - gaussian.from) / 40);
  const [a, b] = [
    Math.max(0, gaussian.peakIndex - reach),
    Math.min(channel.rows.length - 1, gaussian.peakIndex + reach),
  ];
  const { time_unix_s, scan_deg, cross_deg } = pass.columns;
  const positionDeg = (i: number): number =>
    pass.heading[0] * cross_deg[channel.rows[i]] + pass.heading[1] * scan_deg[channel.rows[i]];
  const share = (gaussian.centreDeg - positionDeg(a)) / (positionDeg(b) - positionDeg(a));
  const bounded = Number.isFinite(share) ? Math.max(-1, Math.min(2, share)) : 0.5;
  const between = (column: Float64Array): number =>
    column[channel.rows[a]] * (1 - bounded) + column[channel.rows[b]] * bounded;
  return { timeUnixS: between(time_unix_s), scanDeg: between(scan_deg), crossDeg: between(cross_deg) };
}

export type HeadingFinder = (columns: PassColumns, channels: readonly Channel[]) => PassSurvey['heading'];

/** A pass of which nothing is known yet, and those of its channels that are long enough to be looked at. */
export function openPass(
  headingOf: HeadingFinder,
  name: string,
  source: string,
  columns: PassColumns,
): { pass: PassSurvey; channels: Channel[] } {
  const [startUnixS, endUnixS] = extent(columns.time_unix_s);
  const channels = channelsOf(columns).filter((channel) => channel.rows.length >= MIN_CHANNEL_SAMPLES);
  const heading = headingOf(columns, channels);
  const pass = { name, source, columns, startUnixS, endUnixS, heading, channels: [], lifelessMhz: [], transits: [] };
  return { pass, channels };
}

export function transitOf(pass: PassSurvey, channel: ChannelSurvey, gaussian: Detection): Transit {
  const { timeUnixS, scanDeg, crossDeg } = locatePeak(pass, channel, gaussian);
  const excess = gaussian.height / gaussian.background;
  return {
    channel,
    gaussian,
    timeUnixS,
    scanDeg,
    crossDeg,
    excess,
    used: false,
    refit: undefined,
    baseline: undefined,
  };
}

/** Adds a channel to its pass, with its transit if it shows one. */
export function surveyChannel(pass: PassSurvey, { frequencyMhz, feed, rows }: Channel): void {
  const power = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) power[i] = pass.columns.power[rows[i]];
  const [level, noise] = [median(power), whiteNoise(power)];
  if (!(noise > 0 && level > MIN_LEVEL_SIGMAS * noise)) {
    pass.lifelessMhz.push(frequencyMhz);
    return;
  }
  const channel = { frequencyMhz, feed, rows, level, noise: noise / level };
  pass.channels.push(channel);
  const gaussian = findGaussian(driftOf(pass, channel));
  if (gaussian) pass.transits.push(transitOf(pass, channel, gaussian));
}
