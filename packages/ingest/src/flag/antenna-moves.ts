// What the recorded pointing says about the samples.
import { FLAG } from '@driftbeam/core';
import { standsOf, stillDegOf } from '../pointing/motion';
import { distanceDeg, pathOf, type Samples } from '../pointing/path';
import { findParked } from './parked';
import { findSlews } from './slews';

/** Whether the antenna pointed differently at two rows of the recording. */
export type Moved = (row: number, other: number) => boolean;

/** Flags one receiver's samples that were taken while parked or slewing, if asked to. */
export function followAntenna(samples: Samples, flagOffScan: boolean): Moved {
  const path = pathOf(samples);
  if (!path) return () => false;
  const { instantOf } = path;
  const stillDeg = stillDegOf(path);
  if (flagOffScan) {
    const stands = standsOf(path, stillDeg);
    const off = new Uint8Array(path.length);
    for (const { first, end } of [...findParked(path, stands), ...findSlews(path, stands)]) off.fill(1, first, end);
    instantOf.forEach((instant, row) => (samples.flag[row] |= off[instant] ? FLAG.off_scan : 0));
  }
  return (row, other) => distanceDeg(path, instantOf[row], instantOf[other]) > stillDeg;
}
