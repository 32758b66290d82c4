// A FITS image on an even grid of longitude and latitude, after Calabretta and Greisen (2002).
import { InputError } from '@driftbeam/core';
import { type Cards, countCard, numberCard, NUMBERS } from '../binary/fits-tables';
import { quote } from '../reader';
import { equatorialOf } from './header-facts';
import { MAX_PIXELS, type MapUnit, SHRINK } from './map-unit';
import { blanked, type NativeMap } from './native-map';
import type { SkyMapOptions } from './options';
import { centredOn } from './rotations';

const { abs, min, round } = Math;

const TYPE_OF_BITPIX: Record<number, string> = { 8: 'B', 16: 'I', 32: 'J', 64: 'K', '-32': 'E', '-64': 'D' };
const LATITUDE_OF: Record<string, string> = { RA: 'DEC', GLON: 'GLAT', ELON: 'ELAT' };
const REPROJECT = "Reproject it to CAR with north up, or to HEALPix, as with Python's reproject package.";
/** More rows than this are finer than 10″ over the whole sky. */
const MAX_ROWS = 2 ** 16;

interface Axis {
  name: string;
  projection: string;
  length: number;
  /** From one of its pixels to the next, in values. */
  stride: number;
  referenceDeg: number;
  /** Of the first pixel, from the reference. */
  offsetDeg: number;
  stepDeg: number;
}

function axisOf(cards: Cards, n: 1 | 2, file: string): Axis {
  const type = (cards.get(`CTYPE${n}`) ?? '').toUpperCase();
  const [name, projection = ''] = type.split(/[- ]+/);
  if (![...Object.entries(LATITUDE_OF)].flat().includes(name)) {
    throw new InputError(`the image is no sky map: its CTYPE${n} is ${type ? quote(type) : 'missing'}`, {
      file,
      remedy: 'Give an image whose first two axes are RA and DEC, or GLON and GLAT.',
    });
  }
  if (projection !== '' && projection !== 'CAR')
    throw new InputError(`the image is in the ${projection} projection, which is not read`, {
      file,
      remedy: REPROJECT,
    });
  const unit = cards.get(`CUNIT${n}`) || 'deg';
  if (!/^deg/i.test(unit))
    throw new InputError(`CUNIT${n} is ${quote(unit)}`, { file, remedy: 'Write the axes in degrees.' });
  const stepDeg = cards.has(`CD${n}_${n}`)
    ? numberCard(cards, `CD${n}_${n}`)
    : numberCard(cards, `CDELT${n}`) * numberCard(cards, `PC${n}_${n}`, 1);
  if (!(abs(stepDeg) > 1e-7 && abs(stepDeg) <= 180))
    throw new Error(`the pixels of axis ${n} cannot be ${stepDeg}° wide`);
  return {
    name,
    projection,
    length: countCard(cards, `NAXIS${n}`),
    stride: n === 1 ? 1 : countCard(cards, 'NAXIS1'),
    referenceDeg: numberCard(cards, `CRVAL${n}`, 0),
    offsetDeg: (1 - numberCard(cards, `CRPIX${n}`, 0)) * stepDeg,
    stepDeg,
  };
}

function skyAxes(cards: Cards, file: string): [longitude: Axis, latitude: Axis] {
  const turn = ['CROTA1', 'CROTA2', 'PC1_2', 'PC2_1', 'CD1_2', 'CD2_1'].find(
    (key) => abs(numberCard(cards, key, 0)) > 1e-9,
  );
  const refuseTurn = (key: string): never => {
    throw new InputError(`the image is turned on the sky by ${key}, which is not read`, { file, remedy: REPROJECT });
  };
  if (turn) refuseTurn(turn);
  const [first, second] = [axisOf(cards, 1, file), axisOf(cards, 2, file)];
  const [lon, lat] = first.name in LATITUDE_OF ? [first, second] : [second, first];
  if (LATITUDE_OF[lon.name] !== lat.name) throw new Error(`its axes are ${first.name} and ${second.name}`);
  if (lat.projection === 'CAR') {
    const uprightDeg = lat.referenceDeg < 0 ? 180 : 0;
    if (abs(numberCard(cards, 'LONPOLE', uprightDeg)) !== uprightDeg) refuseTurn('LONPOLE');
    if (numberCard(cards, 'LATPOLE', 90) < 0) refuseTurn('LATPOLE');
  }
  return [lon, lat];
}

function refuseSize(cards: Cards, pixels: number, rows: number, file: string): void {
  for (let n = 3; n <= countCard(cards, 'NAXIS'); n++) {
    const planes = countCard(cards, `NAXIS${n}`);
    if (planes > 1)
      throw new InputError(`the image is a cube, with ${planes} planes on axis ${n}`, {
        file,
        remedy: 'Save one plane of total intensity, and give that.',
      });
  }
  if (pixels > MAX_PIXELS || rows > MAX_ROWS) {
    const reason = `the map is too large: ${pixels} pixels in ${rows} rows, and the most is ${MAX_PIXELS} in ${MAX_ROWS}`;
    throw new InputError(reason, { file, remedy: SHRINK });
  }
}

/** The index in the file of the pixel that is `i`th by rising coordinate. */
const rising = ({ stepDeg, length }: Axis, i: number): number => (stepDeg > 0 ? i : length - 1 - i);

export async function readImage({ cards, data }: MapUnit, options: SkyMapOptions, file: string): Promise<NativeMap> {
  const [lon, lat] = skyAxes(cards, file);
  refuseSize(cards, lon.length * lat.length, lat.length, file);
  const bitpix = numberCard(cards, 'BITPIX');
  const read = NUMBERS[TYPE_OF_BITPIX[bitpix]];
  if (!read) throw new Error(`the card BITPIX cannot be ${bitpix}`);
  const [scale, zero] = [numberCard(cards, 'BSCALE', 1), numberCard(cards, 'BZERO', 0)];
  const blank = bitpix > 0 && cards.has('BLANK') ? numberCard(cards, 'BLANK') : NaN;

  // In CAR the grid is even about the reference point. With no projection named, it is even in the coordinates.
  const oblique = lat.projection === 'CAR' && lat.referenceDeg !== 0;
  const centreDeg = (axis: Axis, i: number): number =>
    (oblique ? 0 : axis.referenceDeg) + axis.offsetDeg + rising(axis, i) * axis.stepDeg;
  const [stepDeg, rowDeg] = [abs(lon.stepDeg), abs(lat.stepDeg)];
  const [southDeg, northDeg] = [centreDeg(lat, 0) - rowDeg / 2, centreDeg(lat, lat.length - 1) + rowDeg / 2];
  if (southDeg < -90 - 2 * rowDeg || northDeg > 90 + 2 * rowDeg)
    throw new Error(`its latitudes run from ${southDeg.toFixed(1)}° to ${northDeg.toFixed(1)}°`);
  // A whole sky often repeats its first column at the end.
  const aroundCount = round(360 / stepDeg);
  const count = abs(aroundCount * stepDeg - 360) < stepDeg / 10 ? min(lon.length, aroundCount) : lon.length;

  const bytes = await data();
  const rings = Array.from({ length: lat.length }, (_, row) => {
    const values = new Float32Array(count);
    const start = rising(lat, row) * lat.stride;
    for (let i = 0; i < count; i++) {
      const stored = read(bytes, ((start + rising(lon, i) * lon.stride) * abs(bitpix)) / 8);
      values[i] = stored === blank ? NaN : blanked(zero + scale * stored);
    }
    return { latitudeDeg: centreDeg(lat, row), westDeg: centreDeg(lon, 0) - stepDeg / 2, stepDeg, values };
  });
  const named = lon.name === 'RA' ? undefined : lon.name === 'GLON' ? 'galactic' : 'ecliptic';
  return {
    rings,
    // The margin keeps a pole that lies on the edge, whatever the rounding.
    southDeg: southDeg - rowDeg / 100,
    northDeg: northDeg + rowDeg / 100,
    pixelDeg: min(stepDeg, rowDeg),
    coordinates: options.coordinates ?? named ?? equatorialOf(cards, file),
    obliquity: oblique ? centredOn(lon.referenceDeg, lat.referenceDeg) : undefined,
    unit: cards.get('BUNIT'),
  };
}
