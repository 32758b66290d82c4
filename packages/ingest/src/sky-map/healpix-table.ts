// A HEALPix map in a FITS binary table. The first column of values is the brightness.
import { InputError } from '@driftbeam/core';
import { type Cards, countCard, numberReader, NUMBERS, TYPE_BYTES } from '../binary/fits-tables';
import { quote } from '../reader';
import { equatorialOf } from './header-facts';
import { healpixRings, nestedToRing } from './healpix-pixels';
import { MAX_NSIDE, type MapUnit, SHRINK } from './map-unit';
import { blanked, type NativeMap } from './native-map';
import { type Coordinates, setting, type SkyMapOptions } from './options';

/** A column whose cells may hold many numbers each. */
interface Field {
  number: number;
  type: string;
  repeat: number;
  offsetBytes: number;
  endBytes: number;
}

function fieldOf(cards: Cards, number: number, offsetBytes: number): Field {
  const [, digits, type] = /^(\d*)([A-Z])/.exec(cards.get(`TFORM${number}`) ?? '') ?? [];
  if (!(type in NUMBERS)) throw new Error(`the card TFORM${number} is missing or names no numbers`);
  const repeat = digits ? Number(digits) : 1;
  const endBytes = offsetBytes + repeat * TYPE_BYTES[type];
  if (endBytes > countCard(cards, 'NAXIS1')) throw new Error(`column ${number} runs past the end of its row`);
  return { number, type, repeat, offsetBytes, endBytes };
}

function valueReader(cards: Cards, { number, type, repeat, offsetBytes }: Field, data: Buffer): (i: number) => number {
  const read = numberReader(cards, number, type, data);
  const [rowBytes, valueBytes] = [countCard(cards, 'NAXIS1'), TYPE_BYTES[type]];
  return (i) => read(((i / repeat) | 0) * rowBytes + offsetBytes + (i % repeat) * valueBytes);
}

function isNested(cards: Cards, options: SkyMapOptions, file: string): boolean {
  const ordering = options.ordering ?? cards.get('ORDERING') ?? '';
  if (/^(ring|nest)/i.test(ordering)) return /^nest/i.test(ordering);
  throw new InputError(`the HEALPix map's ORDERING is ${ordering ? quote(ordering) : 'missing'}, not RING or NESTED`, {
    file,
    remedy: `Write it again with healpy's write_map, or say which it is, as in ${setting('ordering', 'ring')}`,
  });
}

/** HEALPix's letters: G Galactic, E ecliptic, and C or Q equatorial. */
function coordinatesOf(cards: Cards, file: string): Coordinates | undefined {
  const system = cards.get('COORDSYS') ?? '';
  if (/^g(al\w*)?$/i.test(system)) return 'galactic';
  if (/^e(cl\w*)?$/i.test(system)) return 'ecliptic';
  return /^(c|q|cel\w*|equ\w*|icrs|fk5)$/i.test(system) ? equatorialOf(cards, file) : undefined;
}

export async function readHealpix({ cards, data }: MapUnit, options: SkyMapOptions, file: string): Promise<NativeMap> {
  const explicit = /^explicit/i.test(cards.get('INDXSCHM') ?? '') || /^pixel$/i.test(cards.get('TTYPE1') ?? '');
  const nested = isNested(cards, options, file);
  const first = fieldOf(cards, 1, 0);
  const field = explicit ? fieldOf(cards, 2, first.endBytes) : first;
  const count = field.repeat * countCard(cards, 'NAXIS2');
  const nside = countCard(cards, 'NSIDE');
  if (nside > MAX_NSIDE)
    throw new InputError(`the map is too large: NSIDE is ${nside}, and the most is ${MAX_NSIDE}`, {
      file,
      remedy: SHRINK,
    });
  if (nside < 1 || (nested && (nside & (nside - 1)) !== 0)) throw new Error(`the card NSIDE cannot be ${nside}`);
  const pixels = 12 * nside ** 2;
  if (explicit ? count > pixels || first.repeat !== field.repeat : count !== pixels)
    throw new Error(`NSIDE ${nside} means ${pixels} pixels, and the table has ${count}`);

  const bytes = await data();
  const valueAt = valueReader(cards, field, bytes);
  const pixelAt = explicit ? valueReader(cards, first, bytes) : undefined;
  const toRing = nested ? nestedToRing(nside) : undefined;
  const values = new Float32Array(pixels).fill(NaN);
  for (let i = 0; i < count; i++) {
    const pixel = pixelAt ? pixelAt(i) : i;
    if (!(pixel >= 0 && pixel < pixels && pixel % 1 === 0)) throw new Error(`NSIDE ${nside} has no pixel ${pixel}`);
    values[toRing ? toRing(pixel) : pixel] = blanked(valueAt(i));
  }
  return {
    ...healpixRings(nside, values),
    coordinates: options.coordinates ?? coordinatesOf(cards, file),
    unit: cards.get(`TUNIT${field.number}`) || cards.get('BUNIT'),
  };
}
