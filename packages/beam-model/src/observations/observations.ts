// One pass as the compact columns that the fit reads on every iteration.
import {
  type Axis,
  type Band,
  channelKey,
  channelsOf,
  type LEVELS,
  type Row,
  sinDeg,
  type Vector3,
} from '@driftbeam/core';
import { extent, median, sum, whiteNoise } from '@driftbeam/numerics';
import type { AntennaModel } from '../antennas/antenna-kind';
import { cosineBeside } from '../antennas/beam-axis';
import type { SkyFrame } from '../antennas/sky-frame';
import { isScan, legsOf } from './path';
import { newFloats, newIntegers, type SampleColumns } from './sample-columns';
import type { SteppedColumns, Tracking } from './tracking';
import { type Air, airOf, refractivityOf, temperaturesOf } from './weather';

const { hypot, max, min, round } = Math;

/** With staggered channels the white noise is learnt from the residuals, and a few channels give it a start. */
const NOISE_CHANNEL_STRIDE = 4;
/** Beams that span three widths always leave some channel beyond the first nulls, and five channels put several there. */
const STAGGERED = { channels: 5, widths: 3 };

export interface ChannelLevel {
  frequencyMhz: number;
  feed: number;
  /** The power that `Observations.power` is a multiple of. */
  level: number;
}

export interface Observations extends SampleColumns {
  name: string;
  channels: ChannelLevel[];
  centreUnixS: number;
  halfSpanS: number;
  /** The white noise, as a fraction of the power. */
  whiteNoise: number;
  /** How many beam widths the source travels along each axis. */
  travel: Record<Axis, number>;
  /** The length of the whole path in beam widths, if it is a scan. */
  scanWidths?: number;
  /** Whether the channels' beams lie so far apart that they tell the sky and the gain from the beam's shape. */
  staggered: boolean;
  frame?: SkyFrame;
  /** From the weather, or NaN. */
  refractivity: number;
  tracking?: Pick<Tracking, 'stepMhz' | 'offsetsMhz'>;
}

/** What is known of a pass beside its samples. */
export interface Surroundings {
  frame?: SkyFrame;
  weather?: Air;
}

/** Merges the channels' rows, each in order of time, into one list with ties in order of channel. */
function inOrderOfTime(time: Float64Array, channelOfRow: Int32Array): Int32Array {
  const rows = new Int32Array(time.length);
  let count = 0;
  let ordered = true;
  for (let row = 0; row < time.length; row++) {
    if (channelOfRow[row] < 0) continue;
    if (count > 0 && time[row] < time[rows[count - 1]]) ordered = false;
    rows[count++] = row;
  }
  const kept = rows.subarray(0, count);
  return ordered ? kept : kept.sort((a, b) => time[a] - time[b] || channelOfRow[a] - channelOfRow[b]);
}

function valuesAt(column: ArrayLike<number>, rows: Int32Array): Float64Array {
  const taken = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = column[rows[i]];
  return taken;
}

function mark(channelOfRow: Int32Array, rows: Int32Array, channel: number): void {
  for (let i = 0; i < rows.length; i++) channelOfRow[rows[i]] = channel;
}

function writeTimes(
  rows: Int32Array,
  time: Float64Array,
  centreUnixS: number,
  halfSpanS: number,
  tau: Float32Array,
): void {
  for (let i = 0; i < rows.length; i++) tau[i] = (time[rows[i]] - centreUnixS) / halfSpanS;
}

function writePowers(
  rows: Int32Array,
  recorded: Float64Array,
  channelOfRow: Int32Array,
  levels: Float64Array,
  channel: Int32Array,
  power: Float32Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    channel[i] = channelOfRow[rows[i]];
    power[i] = recorded[rows[i]] / levels[channel[i]];
  }
}

function writeDirections(
  rows: Int32Array,
  cross_deg: Float64Array,
  scan_deg: Float64Array,
  tiltDeg: number,
  x: Float32Array,
  y: Float32Array,
  z: Float32Array,
): void {
  for (let i = 0; i < rows.length; i++) {
    const scanDeg = scan_deg[rows[i]];
    const crossDeg = cross_deg[rows[i]] - tiltDeg;
    const sinScan = sinDeg(scanDeg);
    const sinCross = sinDeg(crossDeg);
    const level = cosineBeside(sinScan, scanDeg);
    x[i] = level * sinCross;
    y[i] = -sinScan;
    z[i] = level * cosineBeside(sinCross, crossDeg);
  }
}

function copied<Column extends Float32Array | Int32Array>(
  values: Float64Array,
  allocate: (count: number) => Column,
): Column {
  const column = allocate(values.length);
  column.set(values);
  return column;
}

function trackingColumns(
  { stepMhz, offsetsMhz, bin, frequencyMhz }: Tracking,
  rows: Int32Array,
  channels: readonly ChannelLevel[],
): Partial<Observations> {
  const [lowestMhz] = extent(channels.map((channel) => channel.frequencyMhz));
  return {
    tracking: { stepMhz, offsetsMhz },
    bin: copied(valuesAt(bin, rows), newIntegers),
    frequencySteps: copied(
      valuesAt(frequencyMhz, rows).map((f) => (f - lowestMhz) / stepMhz),
      newFloats,
    ),
  };
}

export function observationsOf(
  antenna: AntennaModel,
  band: Band,
  name: string,
  columns: SteppedColumns,
  levels: readonly Row<typeof LEVELS>[],
  { frame = antenna.fixedFrame, weather }: Surroundings = {},
): Observations {
  const { time_unix_s: time, cross_deg: cross, scan_deg: scan } = columns;
  const levelOf = new Map(levels.map((level) => [channelKey(level.frequency_mhz, level.feed), level.background_0]));
  const [scanWidthDeg, crossWidthDeg] = [band.rough_scan_width_deg || Infinity, band.rough_cross_width_deg || Infinity];
  const inReach = (row: number): boolean =>
    hypot((scan[row] - band.scan_centre_deg) / scanWidthDeg, (cross[row] - band.cross_centre_deg) / crossWidthDeg) <
    antenna.reachWidths;
  const commonLevel = median([...levelOf.values()]);
  const channels: ChannelLevel[] = [];
  const channelOfRow = new Int32Array(time.length).fill(-1);
  const rowsByChannel: Int32Array[] = [];
  for (const { frequencyMhz, feed, rows: all } of channelsOf(columns)) {
    const level = levelOf.get(channelKey(frequencyMhz, feed));
    const rows = antenna.reachWidths < Infinity ? all.filter(inReach) : all;
    if (level === undefined || rows.length < 3) continue;
    rowsByChannel.push(rows);
    mark(channelOfRow, rows, channels.length);
    // Levels that step from channel to channel would put those steps into a smooth gain.
    channels.push({ frequencyMhz, feed, level: columns.tracking ? commonLevel : level });
  }

  const rows = inOrderOfTime(time, channelOfRow);
  const count = rows.length;
  const [startUnixS, endUnixS] = [time[rows[0]], time[rows[count - 1]]];
  const [centreUnixS, halfSpanS] = [(startUnixS + endUnixS) / 2, (endUnixS - startUnixS) / 2];
  const [channel, [tau, power, x, y, z]] = [newIntegers(count), [0, 1, 2, 3, 4].map(() => newFloats(count))];
  const airs = [...(columns.temperature_c ? [airOf(columns)] : []), ...(weather ? [weather] : [])];
  const temperatures = airs.length > 0 ? temperaturesOf(airs, valuesAt(time, rows)) : undefined;
  const levelByChannel = new Float64Array(channels.map(({ level }) => level));
  writeTimes(rows, time, centreUnixS, halfSpanS, tau);
  writePowers(rows, columns.power, channelOfRow, levelByChannel, channel, power);
  writeDirections(rows, cross, scan, antenna.tiltDeg, x, y, z);
  const travelOf = (cosines: Float32Array, widthDeg: number): number => {
    const [low, high] = extent(cosines);
    return Number.isFinite(widthDeg) ? (high - low) / sinDeg(min(90, widthDeg)) : 0;
  };
  const travel = { scan: travelOf(y, scanWidthDeg), cross: travelOf(x, crossWidthDeg) };
  const scans = antenna.mayBeRound && isScan(x, y, Int32Array.from(x.keys()));
  const width = sinDeg(min(90, scanWidthDeg, crossWidthDeg));
  const anglesDeg = channels.map(({ frequencyMhz }) => antenna.nominalScanDeg(frequencyMhz));
  const [lowDeg, highDeg] = extent(anglesDeg);
  const staggered = channels.length >= STAGGERED.channels && highDeg - lowDeg >= STAGGERED.widths * scanWidthDeg;
  const noises = rowsByChannel.flatMap((own, c) =>
    staggered && c % NOISE_CHANNEL_STRIDE > 0 ? [] : whiteNoise(valuesAt(columns.power, own)) / channels[c].level,
  );
  return {
    name,
    staggered,
    channels,
    centreUnixS,
    halfSpanS,
    ...{ channel, tau, power, x, y, z },
    ...(temperatures && { temperatureC: copied(temperatures, newFloats) }),
    ...(columns.tracking && trackingColumns(columns.tracking, rows, channels)),
    frame,
    refractivity: refractivityOf(airs, centreUnixS),
    whiteNoise: median(noises),
    travel,
    ...(scans && { scanWidths: sum(legsOf(x, y, x.keys(), width / 4).map((leg) => hypot(...leg))) / width }),
  };
}

/** The number of beam widths that the source travels in all. */
export const widthsTravelled = ({ travel, scanWidths = 0 }: Observations): number =>
  max(1, travel.scan, travel.cross, scanWidths);

/** How many samples one channel takes while the source moves by half a beam. */
export const samplesInHalfWidth = (pass: Observations): number =>
  max(1, round(pass.tau.length / pass.channels.length / widthsTravelled(pass) / 2));

/** The source's direction in the middle of the pass. */
export const middleDirection = ({ x, y, z }: Observations): Vector3 => [
  x[x.length >> 1],
  y[y.length >> 1],
  z[z.length >> 1],
];
