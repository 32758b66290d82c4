import {
  type Antenna,
  constantLabel,
  loadAntenna,
  makeTable,
  MISSES,
  NOTES,
  PASSES,
  readColumns,
  readRows,
  runStage,
  SAMPLES,
  TRACKS,
} from '@driftbeam/core';
import type { Table } from 'apache-arrow';
import { ephemerisStage } from '../src';

export const antennaOf = (value: unknown): Antenna => loadAntenna({ value, locate: () => ({}) }, '.');
export const unixS = (iso: string): number => Date.parse(iso) / 1000;

export const span = (start: string, hours: number, stepS = 10): number[] =>
  Array.from({ length: Math.round((hours * 3600) / stepS) }, (_, i) => unixS(start) + i * stepS);

interface Extras {
  name?: string;
  feed?: number;
  pointing?: (timeUnixS: number, row: number) => number[];
}

/** Samples of constant power that cycle through the channels. */
export function recording(times: number[], channelsMhz: number[], { name, feed, pointing }: Extras = {}): Table {
  const { length } = times;
  return makeTable(SAMPLES, {
    recording: constantLabel(name ?? 'night.csv', length),
    time_unix_s: Float64Array.from(times),
    frequency_mhz: Float64Array.from(times, (_, i) => channelsMhz[i % channelsMhz.length]),
    power: new Float64Array(length).fill(1),
    flag: new Uint8Array(length),
    feed: new Int8Array(length).fill(feed ?? 0),
    pointing_azimuth_deg: pointing && Float64Array.from(times, (time, row) => pointing(time, row)[0]),
    pointing_elevation_deg: pointing && Float64Array.from(times, (time, row) => pointing(time, row)[1]),
  });
}

export async function findPasses(antenna: Antenna, samples: Table[], options: object = {}) {
  const setting = { antenna: ephemerisStage.antenna?.(antenna) };
  const tables = await runStage<unknown, unknown>(
    ephemerisStage,
    { samples },
    ephemerisStage.options.parse(options),
    setting,
  );
  const passes = readRows(PASSES, tables.passes);
  return {
    passes,
    names: passes.map(({ pass }) => pass),
    tracks: readColumns(TRACKS, tables.tracks),
    misses: readRows(MISSES, tables.misses),
    notes: readRows(NOTES, tables.notes),
  };
}
