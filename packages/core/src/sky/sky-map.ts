import type { Table } from 'apache-arrow';
import { InputError } from '../errors';
import { readGroups, type Tables } from '../tables/read';
import { constantLabel } from '../tables/spec';
import { SKY_MAPS } from '../tables/surroundings-tables';
import { makeTable } from '../tables/write';

/** Under half the resolution of the finest all-sky surveys, 0.6°. */
export const SKY_GRID = { stepDeg: 0.25, columns: 1440, rows: 721 } as const;

/** A survey on `SKY_GRID`, in J2000: row after row from the south pole, each from right ascension 0. */
export interface SkyMap {
  name: string;
  frequencyMhz: number;
  brightness: Float32Array;
}

/** Bilinear. NaN beside a node with no data. */
export function brightnessAt({ brightness }: SkyMap, raDeg: number, decDeg: number): number {
  const { stepDeg, columns, rows } = SKY_GRID;
  const x = (((raDeg / stepDeg) % columns) + columns) % columns;
  const y = Math.max(0, Math.min((decDeg + 90) / stepDeg, rows - 1.000001));
  const [west, below] = [x | 0, (y | 0) * columns];
  const east = (west + 1) % columns;
  const along = (row: number): number => brightness[row + west] * (west + 1 - x) + brightness[row + east] * (x - west);
  return along(below) * (1 - (y % 1)) + along(below + columns) * (y % 1);
}

export const skyMapTable = ({ name, frequencyMhz, brightness }: SkyMap): Table =>
  makeTable(SKY_MAPS, {
    map: constantLabel(name, brightness.length),
    frequency_mhz: new Float32Array(brightness.length).fill(frequencyMhz),
    brightness,
  });

/** In the order of their names. */
export function readSkyMaps(tables: Tables): SkyMap[] {
  return [...readGroups(SKY_MAPS, tables, 'map')].map(([name, { frequency_mhz, brightness }]) => {
    if (brightness.length === SKY_GRID.columns * SKY_GRID.rows)
      return { name, frequencyMhz: frequency_mhz[0], brightness };
    throw new InputError(`the sky map ${name} has ${brightness.length} rows, which is not one whole grid`, {
      remedy: 'Give each map once and under a name of its own, as the sky-map stage wrote it.',
    });
  });
}
