// Where a steerable antenna points through a pass, and what its log says of that.
import {
  type Axes,
  type Azel,
  azelToLocal,
  DEG_PER_RAD,
  dotProduct,
  InputError,
  localToAzel,
  type Pointing,
  type ScheduledPass,
  SLEW_DEG_S,
  type Vector3,
} from '@driftbeam/core';
import type { Settings } from './options';
import type { TrueBeam } from './true-beam';

const { acos, ceil, max, min, round } = Math;

/** Dishes are stowed facing nearly straight up. */
const STOW: Azel = { azimuth_deg: 180, elevation_deg: 88 };
/** A sample taken at a pointing's own time follows it, however the two times were rounded. */
const SAME_TIME_S = 1e-4;

const localOf = ({ azimuth_deg, elevation_deg }: Azel): Vector3 => azelToLocal(azimuth_deg, elevation_deg);

/** The last pointing at or before a time; -1 before the first. */
function indexAt(pointings: Pointing[], timeUnixS: number): number {
  let [low, high] = [-1, pointings.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (pointings[middle].time_unix_s <= timeUnixS + SAME_TIME_S) low = middle;
    else high = middle;
  }
  return low;
}

/** It stands still before the first pointing and after the last. */
function along(pointings: Pointing[], timeUnixS: number): Azel {
  const i = max(0, min(indexAt(pointings, timeUnixS), pointings.length - 2));
  const [from, to] = [pointings[i], pointings[i + 1]];
  const share = max(0, min((timeUnixS - from.time_unix_s) / (to.time_unix_s - from.time_unix_s), 1));
  const [a, b] = [localOf(from), localOf(to)];
  const part = (axis: number): number => a[axis] + share * (b[axis] - a[axis]);
  return localToAzel([part(0), part(1), part(2)]);
}

export function axesThrough(beam: TrueBeam, pass: ScheduledPass): (timeUnixS: number) => Axes {
  const { pointings } = pass;
  if (pointings) return (timeUnixS) => beam.axes({ pointing: along(pointings, timeUnixS) });
  const axes = beam.axes(pass);
  return () => axes;
}

export function isRecording({ pointings }: ScheduledPass, timeUnixS: number, settings: Settings): boolean {
  if (!pointings) return true;
  const i = indexAt(pointings, timeUnixS);
  if (i < 0 || i === pointings.length - 1) return false;
  const { action } = pointings[i];
  return action === 'slew' ? Boolean(settings.slewing_rows) : action !== 'stop';
}

/** What is logged with a row: the encoders' reading at the last poll. */
export function loggedPointing(pass: ScheduledPass, settings: Settings): ((row: number) => Azel) | undefined {
  const { pointing, pointings } = pass;
  const { pointing_every_rows: every = 1, encoder_step_deg: stepDeg } = settings;
  if (!pointing) return undefined;
  return (row) => {
    const exact = pointings ? along(pointings, pass.start_unix_s + (row - (row % every)) * pass.interval_s) : pointing;
    if (!stepDeg) return exact;
    return {
      azimuth_deg: (stepDeg * round(exact.azimuth_deg / stepDeg)) % 360,
      elevation_deg: min(stepDeg * round(exact.elevation_deg / stepDeg), 90),
    };
  };
}

/** Starts each pass early, parked and then slewing to its first pointing, unless another pass takes up that time. */
export function withParking(schedule: ScheduledPass[], parkedS: number): ScheduledPass[] {
  return schedule.map((pass) => {
    const { pointing, start_unix_s, duration_s } = pass;
    if (!pointing && !pass.pointings) return pass;
    const still = (time_unix_s: number): Pointing => ({ ...STOW, ...pointing, time_unix_s, action: 'hold' });
    const pointings = pass.pointings ?? [still(start_unix_s), still(start_unix_s + duration_s)];
    const slewS = (DEG_PER_RAD * acos(min(1, dotProduct(localOf(STOW), localOf(pointings[0]))))) / SLEW_DEG_S;
    const leavesUnixS = min(start_unix_s, pointings[0].time_unix_s) - ceil(slewS) - 1;
    const fromUnixS = leavesUnixS - parkedS;
    const isBusy = (other: ScheduledPass): boolean =>
      other.start_unix_s < start_unix_s && other.start_unix_s + other.duration_s > fromUnixS;
    if (schedule.some(isBusy)) return pass;
    return {
      ...pass,
      start_unix_s: fromUnixS,
      duration_s: duration_s + start_unix_s - fromUnixS,
      pointings: [
        { ...STOW, time_unix_s: fromUnixS, action: 'hold' },
        { ...STOW, time_unix_s: leavesUnixS, action: 'slew' },
        ...pointings,
      ],
    };
  });
}

/** The middle of a path, for a pass that gives no centre. It refuses a path along which nothing would be recorded. */
export function centreOf(pass: ScheduledPass, number: number, settings: Settings): Azel | undefined {
  const { pointings, start_unix_s, duration_s, interval_s } = pass;
  if (!pointings) return pass.pointing;
  for (let row = 0; row * interval_s < duration_s; row++) {
    if (isRecording(pass, start_unix_s + row * interval_s, settings))
      return pass.pointing ?? along(pointings, pass.transit_unix_s);
  }
  throw new InputError(`the pointings of pass ${number} neither scan nor hold between its start and its stop`, {
    remedy: "Move the pointings' times along with the pass's.",
  });
}
