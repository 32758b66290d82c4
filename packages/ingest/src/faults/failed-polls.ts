// Pointing that no mount could have had: a logger's mark for a failed poll, or a wild reading.
import { FLAG } from '@driftbeam/core';
import { distanceDeg, type Path, pathOf, type Stretch, stretchesOf } from '../pointing/path';
import type { Samples } from './channel-rows';
import { counted, type Findings, type Span } from './findings';

/** An antenna that looks off the source and back goes a few beams, and takes its time. A wild reading goes further. */
const WILD = { leastDeg: 15, degPerS: 1, longestInstants: 3 };
/** The readings on its two sides are nearer each other than this share of the way to it. */
const RETURN_SHARE = 0.25;

/** What a reader gives for both angles of a row that holds a logger's mark for no reading. */
export const FAILED_POLL_DEG = -1;

/** All nines, or the end of a 16-bit register. */
export const isNoReading = (value: number): boolean =>
  Math.abs(value) > 720 && /^-?(9{3,}(\.9*)?|3276[78]|65535)$/.test(String(value));

/** Equal whole numbers that put the beam on or under the horizon, as 0, 0 and -1, -1. */
const isMark = (azimuthDeg: number, elevationDeg: number): boolean =>
  azimuthDeg === elevationDeg && elevationDeg <= 0 && Number.isInteger(elevationDeg);

function wildStretches(path: Path): Stretch[] {
  const { timeUnixS, length } = path;
  const leaps = (i: number): boolean =>
    distanceDeg(path, i - 1, i) > Math.max(WILD.leastDeg, WILD.degPerS * (timeUnixS[i] - timeUnixS[i - 1]));
  const steady = stretchesOf(length, (i) => !leaps(i));
  const isLong = ({ first, end }: Stretch): boolean => end - first > WILD.longestInstants;
  const long = steady.filter(isLong);
  return long.slice(1).flatMap((after, k) => {
    const [first, end] = [long[k].end, after.first];
    const returns = distanceDeg(path, first - 1, end) < RETURN_SHARE * distanceDeg(path, first - 1, first);
    return end > first && returns ? { first, end } : [];
  });
}

/** Of samples in order of time. Takes the pointing from the rows of failed polls, and flags them as missing. */
export function dropFailedPolls(samples: Samples, findings: Findings): void {
  const { pointing_azimuth_deg: azimuth, pointing_elevation_deg: elevation, time_unix_s: time, flag } = samples;
  if (!azimuth || !elevation) return;
  const failed = [...time.keys()].filter((row) => isMark(azimuth[row], elevation[row]));
  if (failed.length === time.length) {
    samples.pointing_azimuth_deg = samples.pointing_elevation_deg = undefined;
    const message = `the pointing is ${azimuth[0]}, ${elevation[0]} on every row, as when no poll of the mount succeeds. The antenna file's pointing is used`;
    return findings.mended('failed-polls', message, []);
  }
  const drop = (row: number): void => {
    azimuth[row] = elevation[row] = NaN;
    flag[row] |= FLAG.missing;
  };
  failed.forEach(drop);
  const path = pathOf(samples);
  if (path) {
    const wild = new Uint8Array(path.length);
    for (const { first, end } of wildStretches(path)) wild.fill(1, first, end);
    path.instantOf.forEach((instant, row) => wild[instant] && failed.push(row) && drop(row));
  }
  if (failed.length === 0) return;
  findings.mended(
    'failed-polls',
    `left out ${counted(failed.length, 'sample')} whose pointing no mount could follow, as after a failed poll`,
    failed.map((row): Span => [time[row], time[row]]),
  );
}
