// Cuts a recorded pointing into drifts, in which the sky moves through the beam, and scans, in which the antenna does.
import { quantile } from '@driftbeam/numerics';
import { chord, chordOfDeg, type PassFinder, type Samples } from './pass-finder';

const { abs, max, min } = Math;

/** A step in time or pointing this many times the usual one starts a new leg. */
const BREAK_STEPS = 20;
/** A fast sampler that stalls for a few seconds is still in the same leg. */
const LEAST_GAP_S = 10;
/** Encoders flicker, so a smaller step in pointing is no jump, however still the antenna otherwise stands. */
const LEAST_JUMP_DEG = 0.1;
const STILL_DEG = 0.005;
export const LONGEST_DROPOUT_S = 1800;
const SKY_RATE_RAD_S = 7.292e-5;
/** An antenna at rest strays by less than this share of the sky's travel. One that tracks strays by up to a quarter. */
const RESTING_SHARE = 0.1;
/** A rest is a drift, and not one point of a stepped scan, if the sky turns by this many widths during it. */
const DRIFT_WIDTHS = 0.5;
/** With no width, by this share of the usual jump between legs, or else by this angle. HartRAO's share is 0.7. */
const DRIFT_JUMPS = 0.25;
const DRIFT_WITHOUT_WIDTH_DEG = 0.5;
/** So many rows of a leg are enough to tell whether it is at rest. */
const PROBES = 33;

type DirectionAt = PassFinder['directionAt'];

/** A stretch of a recording with no gap in time and no jump in pointing. */
export interface Leg {
  rows: Int32Array;
  /** The distance that the boresight moved to reach each row. */
  moves: Float64Array;
}

/** The time and the boresight's distance from each row's predecessor. */
function steps(rows: Int32Array, timesUnixS: Float64Array, directionAt: DirectionAt): [Float64Array, Float64Array] {
  const waits = new Float64Array(rows.length);
  const moves = new Float64Array(rows.length);
  let before = directionAt(rows[0]);
  for (let i = 1; i < rows.length; i++) {
    const direction = directionAt(rows[i]);
    waits[i] = abs(timesUnixS[rows[i]] - timesUnixS[rows[i - 1]]);
    moves[i] = chord(direction, before);
    before = direction;
  }
  return [waits, moves];
}

function splitLegs(rows: Int32Array, samples: Samples, directionAt: DirectionAt): Leg[] {
  const { time_unix_s, frequency_mhz } = samples;
  const [waits, moves] = steps(rows, time_unix_s, directionAt);
  // The usual step is that of one channel: a receiver may read all its channels in a burst, and then rest.
  const oneChannel = rows.filter((row) => frequency_mhz[row] === frequency_mhz[rows[rows.length >> 1]]);
  const [usualWaits, usualMoves] =
    oneChannel.length < rows.length ? steps(oneChannel, time_unix_s, directionAt) : [waits, moves];
  const pauses = usualWaits.filter((wait) => wait > 0);
  const gapS = max(BREAK_STEPS * (quantile(pauses, 0.5) || Infinity), LEAST_GAP_S);
  const jump = max(BREAK_STEPS * (quantile(usualMoves, 0.5) || 0), chordOfDeg(LEAST_JUMP_DEG));
  // A dropout in the recording of an antenna that has not moved ends no leg.
  const stoodStill = (i: number): boolean => moves[i] <= chordOfDeg(STILL_DEG) && waits[i] <= LONGEST_DROPOUT_S;
  const legs: Leg[] = [];
  for (let first = 0, end = 1; first < rows.length; first = end++) {
    while (end < rows.length && moves[end] <= jump && (waits[end] <= gapS || stoodStill(end))) end++;
    legs.push({ rows: rows.subarray(first, end), moves: moves.subarray(first, end) });
  }
  return legs;
}

function isDrift({ rows }: Leg, timesUnixS: Float64Array, directionAt: DirectionAt, leastTravel: number): boolean {
  const travel = SKY_RATE_RAD_S * (timesUnixS[rows[rows.length - 1]] - timesUnixS[rows[0]]);
  if (!(travel >= leastTravel)) return false;
  const middle = directionAt(rows[rows.length >> 1]);
  const strays = Array.from({ length: PROBES }, (_, i) =>
    chord(directionAt(rows[Math.floor(((i + 0.5) * rows.length) / PROBES)]), middle),
  );
  return quantile(strays, 0.5) <= max(RESTING_SHARE * travel, chordOfDeg(STILL_DEG));
}

/** Each drift, and the rows of each scan: all the lines and points that lie between two drifts. */
export function driftsAndScans(
  rows: Int32Array,
  samples: Samples,
  directionAt: DirectionAt,
  widthDeg?: number,
): { drifts: Leg[]; scans: number[][] } {
  const legs = rows.length > 0 ? splitLegs(rows, samples, directionAt) : [];
  const jumps = legs.slice(1).map(({ moves }) => moves[0]);
  const leastTravel = widthDeg
    ? chordOfDeg(DRIFT_WIDTHS * widthDeg)
    : min(chordOfDeg(DRIFT_WITHOUT_WIDTH_DEG), DRIFT_JUMPS * (quantile(jumps, 0.5) || 0));
  const drifts: Leg[] = [];
  const scans: number[][] = [[]];
  for (const leg of legs) {
    if (isDrift(leg, samples.time_unix_s, directionAt, leastTravel)) {
      drifts.push(leg);
      scans.push([]);
    } else for (const row of leg.rows) scans[scans.length - 1].push(row);
  }
  return { drifts, scans: scans.filter(({ length }) => length > 0) };
}
