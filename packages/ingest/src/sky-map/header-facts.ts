// What a survey's header says of its equinox, frequency and unit.
import { InputError } from '@driftbeam/core';
import type { Cards } from '../binary/fits-tables';
import { quote } from '../reader';
import type { Coordinates } from './options';

/** The speed of light. */
const METRE_MHZ = 299.792458;
const MHZ_PER_UNIT: Record<string, number> = { hz: 1e-6, khz: 1e-3, mhz: 1, ghz: 1e3 };
const METRES_PER_UNIT: Record<string, number> = { m: 1, cm: 0.01, mm: 0.001 };
const KELVIN_PER_PREFIX: Record<string, number> = { '': 1, m: 1e-3, milli: 1e-3, u: 1e-6, mu: 1e-6, micro: 1e-6 };

const numberIn = (text = ''): number => parseFloat(text.replace(/(?<=[\d.])d(?=[-+]?\d)/i, 'e'));

/** With no equinox, the FITS standard takes ICRS. */
export function equatorialOf(cards: Cards, file: string): Coordinates {
  const system = cards.get('RADESYS') ?? cards.get('RADECSYS') ?? '';
  const stated = cards.get('EQUINOX') || cards.get('EPOCH') || (system.startsWith('FK4') ? '1950' : '2000');
  const year = numberIn(stated.replace(/^[bj]/i, ''));
  if (year === 2000 || system === 'ICRS') return 'j2000';
  if (year === 1950) return 'b1950';
  throw new InputError(`the map's equinox is ${quote(stated)}, and only 1950 and 2000 are read`, {
    file,
    remedy: 'Reproject it to J2000. If that is the date of the observations, add the card EQUINOX.',
  });
}

function axisMhz(cards: Cards, axis: number): number {
  const card = (key: string, fallback: number): number => numberIn(cards.get(`${key}${axis}`) ?? String(fallback));
  const value = card('CRVAL', NaN) + (1 - card('CRPIX', 1)) * card('CDELT', 0);
  const [type, unit] = [cards.get(`CTYPE${axis}`) ?? '', cards.get(`CUNIT${axis}`)?.toLowerCase()];
  if (/^FREQ/i.test(type)) return value * MHZ_PER_UNIT[unit || 'hz'];
  return /^(LAMBDA|WAVE)/i.test(type) ? METRE_MHZ / (value * METRES_PER_UNIT[unit || 'm']) : NaN;
}

/** No radio survey is below 1 MHz or above 1 THz, so a bare number is in Hz or MHz by its size. */
function cardMhz(text = ''): number {
  const value = numberIn(text);
  return value * MHZ_PER_UNIT[/[kmg]?hz/i.exec(text)?.[0].toLowerCase() ?? (value >= 1e6 ? 'hz' : 'mhz')];
}

/** NaN if the header does not say. FREQUENZ is the MPIfR's card. */
export function frequencyMhzOf(cards: Cards): number {
  const stated = ['FREQUENZ', 'FREQ', 'FREQUENC', 'OBSFREQ', 'RESTFRQ', 'RESTFREQ'].map((key) =>
    cardMhz(cards.get(key)),
  );
  return [...stated, axisMhz(cards, 3), axisMhz(cards, 4)].find((mhz) => mhz > 0 && mhz < Infinity) ?? NaN;
}

/** Absent if the unit is no temperature. */
export function kelvinPerUnit(unit = ''): number | undefined {
  const prefix = /^(|m|milli|u|mu|micro)[ -]?k(elvins?)?(?![a-z])/i.exec(unit)?.[1];
  return prefix === undefined ? undefined : KELVIN_PER_PREFIX[prefix.toLowerCase()];
}
