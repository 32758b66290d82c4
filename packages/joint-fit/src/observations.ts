// One pass as the compact columns that the fit reads on every iteration.
import {
  type Band,
  channelKey,
  channelsOf,
  cosDeg,
  type Geometry,
  type LEVELS,
  nominalKStr,
  type PassColumns,
  type Row,
  scanAngleDeg,
  sinDeg,
} from '@driftbeam/core';
import { extent, median, whiteNoise } from '@driftbeam/numerics';

const { hypot, max, min, round } = Math;

/** A pointed antenna's pass can be hours long around a narrow beam. No low polynomial follows the sky that far. */
const POINTED_REACH_WIDTHS = 8;
const STAGGERED = { channels: 5, widths: 3 };

export interface ChannelLevel {
  frequencyMhz: number;
  feed: number;
  /** The power that `Observations.power` is a multiple of. */
  level: number;
}

export interface Observations {
  name: string;
  channels: ChannelLevel[];
  centreUnixS: number;
  halfSpanS: number;
  /** In order of time: each sample's channel, its time from -1 to 1, and its power over the channel's level. */
  channel: Int32Array;
  tau: Float32Array;
  power: Float32Array;
  /** The source's direction after the nominal turn and before the tilt: x1, y1, z1 of equation 9. */
  x: Float32Array;
  y: Float32Array;
  z: Float32Array;
  /** The white noise, as a fraction of the power. */
  whiteNoise: number;
  /** How many beam widths the source travels along each axis. */
  travel: { scan: number; cross: number };
  /** Whether the channels' beams lie so far apart that they tell the sky and the gain from the beam's shape. */
  staggered: boolean;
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

export function observationsOf(
  antenna: Geometry,
  band: Band,
  name: string,
  columns: PassColumns,
  levels: readonly Row<typeof LEVELS>[],
): Observations {
  const { time_unix_s: time, cross_deg: cross, scan_deg: scan } = columns;
  const levelOf = new Map(levels.map((level) => [channelKey(level.frequency_mhz, level.feed), level.background_0]));
  const [scanWidthDeg, crossWidthDeg] = [band.rough_scan_width_deg || Infinity, band.rough_cross_width_deg || Infinity];
  const inReach = (row: number): boolean =>
    hypot((scan[row] - band.scan_centre_deg) / scanWidthDeg, (cross[row] - band.cross_centre_deg) / crossWidthDeg) <
    POINTED_REACH_WIDTHS;
  const channels: ChannelLevel[] = [];
  const channelOfRow = new Int32Array(time.length).fill(-1);
  const noises: number[] = [];
  for (const { frequencyMhz, feed, rows: all } of channelsOf(columns)) {
    const level = levelOf.get(channelKey(frequencyMhz, feed));
    const rows = antenna.kind === 'pointed' ? all.filter(inReach) : all;
    if (level === undefined || rows.length < 3) continue;
    const power = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) {
      channelOfRow[rows[i]] = channels.length;
      power[i] = columns.power[rows[i]] / level;
    }
    noises.push(whiteNoise(power));
    channels.push({ frequencyMhz, feed, level });
  }

  const rows = inOrderOfTime(time, channelOfRow);
  const count = rows.length;
  const [startUnixS, endUnixS] = [time[rows[0]], time[rows[count - 1]]];
  const [centreUnixS, halfSpanS] = [(startUnixS + endUnixS) / 2, (endUnixS - startUnixS) / 2];
  const tiltDeg = antenna.kind === 'pointed' ? 0 : antenna.tilt_deg;
  const channel = new Int32Array(count);
  const [tau, power, x, y, z] = Array.from({ length: 5 }, () => new Float32Array(count));
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    channel[i] = channelOfRow[row];
    tau[i] = (time[row] - centreUnixS) / halfSpanS;
    power[i] = columns.power[row] / channels[channel[i]].level;
    const level = cosDeg(scan[row]);
    x[i] = level * sinDeg(cross[row] - tiltDeg);
    y[i] = -sinDeg(scan[row]);
    z[i] = level * cosDeg(cross[row] - tiltDeg);
  }
  const travelOf = (cosines: Float32Array, widthDeg: number): number => {
    const [low, high] = extent(cosines);
    return Number.isFinite(widthDeg) ? (high - low) / sinDeg(min(90, widthDeg)) : 0;
  };
  const travel = { scan: travelOf(y, scanWidthDeg), cross: travelOf(x, crossWidthDeg) };
  const anglesDeg =
    antenna.kind === 'pointed'
      ? [0]
      : channels.map((c) => scanAngleDeg(antenna.scan_law, nominalKStr(antenna.scan_law), c.frequencyMhz));
  const [lowDeg, highDeg] = extent(anglesDeg);
  const staggered = channels.length >= STAGGERED.channels && highDeg - lowDeg >= STAGGERED.widths * scanWidthDeg;
  return {
    name,
    staggered,
    channels,
    centreUnixS,
    halfSpanS,
    channel,
    tau,
    power,
    x,
    y,
    z,
    whiteNoise: median(noises),
    travel,
  };
}

/** The number of beam widths that the source travels in all. */
export const widthsTravelled = ({ travel }: Observations): number => max(1, travel.scan, travel.cross);

/** How many samples one channel takes while the source moves by half a beam. */
export const samplesInHalfWidth = (pass: Observations): number =>
  max(1, round(pass.tau.length / pass.channels.length / widthsTravelled(pass) / 2));
