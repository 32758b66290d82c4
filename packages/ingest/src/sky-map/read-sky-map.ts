import { basename } from 'node:path';
import { InputError, type SkyMap } from '@driftbeam/core';
import { decoding } from '../binary/typed-table';
import { coordinatesByPlane } from './bright-plane';
import { frequencyMhzOf, kelvinPerUnit } from './header-facts';
import { readHealpix } from './healpix-table';
import { readImage } from './image';
import { type MapUnit, withMapUnit } from './map-unit';
import type { NativeMap } from './native-map';
import { type Coordinates, setting, type SkyMapOptions } from './options';
import { regrid } from './regrid';
import { chained, FROM_J2000 } from './rotations';

type Warn = (code: string, message: string) => void;

export interface SkyMapFile extends SkyMap {
  /** False if the file gives no unit of temperature. The brightness is then as the file has it. */
  inKelvin: boolean;
}

const IN_WORDS: Record<Coordinates, string> = {
  galactic: 'Galactic',
  j2000: 'equatorial (J2000)',
  b1950: 'equatorial (B1950)',
  ecliptic: 'ecliptic',
};

function settleCoordinates(map: NativeMap, options: SkyMapOptions, file: string, warn: Warn): Coordinates {
  const stated = map.coordinates;
  const seen = options.coordinates || map.obliquity ? undefined : coordinatesByPlane(map);
  if (stated) {
    if (seen && seen !== (stated === 'b1950' ? 'j2000' : stated)) {
      const doubt = `the map is read as ${IN_WORDS[stated]}, as its header says, but its bright plane lies as in ${IN_WORDS[seen]} coordinates`;
      warn(
        'sky-map-coordinates-doubted',
        `${doubt}. Mend the header, or calibrate with ${setting('coordinates', seen)}`,
      );
    }
    return stated;
  }
  const remedy = `Write it with COORDSYS (in healpy, coord='G' or 'C'), or calibrate with ${setting('coordinates', seen ?? 'galactic')}`;
  if (!seen)
    throw new InputError('the map names no coordinates, and has no bright Galactic plane to tell them by', {
      file,
      remedy,
    });
  warn(
    'sky-map-coordinates-assumed',
    `the map names no coordinates, and is taken as ${IN_WORDS[seen]} by where its bright plane lies. ${remedy}`,
  );
  return seen;
}

/** Reads a survey onto `SKY_GRID`. Its bright sources stay in, and its blanks are NaN. */
export async function readSkyMapFile(path: string, warn: Warn, options: SkyMapOptions = {}): Promise<SkyMapFile> {
  const name = basename(path);
  const read = async (unit: MapUnit): Promise<[NativeMap, number]> => [
    await (unit.kind === 'image' ? readImage : readHealpix)(unit, options, path),
    options.frequency_mhz ?? frequencyMhzOf(unit.cards),
  ];
  const [map, frequencyMhz] = await decoding('FITS', path, () => withMapUnit(path, read));
  const refuseBlank = (): never => {
    throw new InputError('the map is blank, or covers less than a cell of 0.25°', {
      file: path,
      remedy: 'Give a survey that covers the sky around the sources.',
    });
  };
  if (!map.rings.some(({ values }) => values.some(Number.isFinite))) refuseBlank();
  const coordinates = settleCoordinates(map, options, path, (code, message) => warn(code, `${name}: ${message}`));
  const scale = options.kelvin_per_unit ?? kelvinPerUnit(map.unit);
  const brightness = regrid(map, chained(FROM_J2000[coordinates], map.obliquity ?? FROM_J2000.j2000), scale ?? 1);
  if (!brightness.some(Number.isFinite)) refuseBlank();
  return { name, frequencyMhz, brightness, inKelvin: scale !== undefined };
}
