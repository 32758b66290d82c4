// The time keywords of a FITS table, after section 9 of the FITS Standard 4.0.
import { InputError } from '@driftbeam/core';
import { readHeading } from '../column-names';
import { setting } from '../options';
import { quote, type ReaderInput } from '../reader';
import { type ClockFacts, mergeFacts } from '../time/clock-facts';
import { readClockPhrase } from '../time/clock-phrase';
import { UNIX_EPOCH_JD, UNIX_EPOCH_MJD } from '../time/counts';
import { DAY_S } from '../time/zone';
import { type Cards, type FitsTable, numberCard } from './fits-tables';
import type { TypedColumn } from './typed-table';

/** Keywords that begin with TIME, and are either read here or say nothing of what a stamp means. */
const KNOWN_KEYWORD = /^TIME(SYS|UNIT|OFFS|ZERO|ZERI|ZERF|PIXR|DEL|REF|ZONE|-OBS|-END|-BEG|_OBS|_END|VERSN)?$/;
const ABOUT_TIME = /^(TIME|CLOCK|UTC?[-_]?OFF|LEAP|MJDREF.|JDREF.|MJDZERO|MJDOFF)/;
const AT_THE_OBSERVATORY = /^(TOP|GEO|LOCAL)/i;

function originOf(cards: Cards): Pick<ClockFacts, 'origin' | 'count'> {
  for (const [key, count, at1970] of [
    ['MJDREF', 'mjd', UNIX_EPOCH_MJD],
    ['JDREF', 'jd', UNIX_EPOCH_JD],
  ] as const) {
    const split = cards.has(`${key}I`);
    if (!split && !cards.has(key)) continue;
    const [whole, part] = split
      ? [numberCard(cards, `${key}I`), numberCard(cards, `${key}F`, 0)]
      : [numberCard(cards, key), 0];
    if (whole + part === 0) return { count };
    return whole + part === at1970 ? { count: 'unix' } : { origin: (whole - at1970 + part) * DAY_S };
  }
  const date = cards.get('DATEREF');
  if (date === undefined) return {};
  const originS = Date.parse(/^\d{4}-\d\d-\d\dT[\d:.]+$/.test(date) ? `${date}Z` : date) / 1000;
  return originS === 0 ? { count: 'unix' } : { origin: /^\d{4}-/.test(date) && originS ? originS : date };
}

function scaleOf(key: string, cards: Cards, { options, path: file }: ReaderInput): ClockFacts {
  const written = cards.get(key);
  if (!written || /^time$/i.test(written)) return {};
  const { facts, rest } = readClockPhrase(written);
  if (rest.length === 0 && (facts.scale ?? facts.zone ?? facts.local))
    return facts.zone === 'UTC' ? { scale: 'UTC', zone: 'UTC' } : facts;
  if (options.clock_offset_s !== undefined || options.time_scale) return {};
  throw new InputError(`the time scale ${key} = ${quote(written)} is not one that is read`, {
    file,
    remedy: `Give the seconds that make the stamps UTC, as in ${setting('clock_offset_s', -69.184)}`,
  });
}

function unitOf(key: string, cards: Cards, file: string): number | undefined {
  const written = cards.get(key);
  if (!written) return undefined;
  const { facts, rest } = readClockPhrase(written);
  if (rest.length === 0 && facts.unitS) return facts.unitS;
  throw new InputError(`the unit of time ${key} = ${quote(written)} is not one that is read`, {
    file,
    remedy: 'Write the times in s, min, h or d.',
  });
}

function placeInIntegration(cards: Cards, unitS: number): ClockFacts {
  const share = numberCard(cards, 'TIMEPIXR', 0.5);
  const integrationS = unitS * numberCard(cards, 'TIMEDEL', 0) || undefined;
  if (share === 0.5) return { integrationS };
  if (share === 0 || share === 1) return { stamp: share === 0 ? 'start' : 'end', integrationS };
  return integrationS ? { shiftS: (0.5 - share) * integrationS } : { unknown: [`TIMEPIXR = ${share} with no TIMEDEL`] };
}

function timeColumn(column: TypedColumn, field: number, cards: Cards, input: ReaderInput): TypedColumn {
  const { cell, unit } = column;
  const headerUnitS = unitOf('TIMEUNIT', cards, input.path);
  const isText = cards.get(`TFORM${field}`)?.includes('A');
  const stated = isText ? {} : originOf(cards);
  const named = readClockPhrase(`${column.name} (${unit ?? ''})`).facts;
  // A column that says what it counts has no use for the header's origin and offsets.
  const counts = !isText && (named.count ?? 'elapsed') === 'elapsed' && named.origin === undefined;
  const ownUnitS = unitOf(`TCUNI${field}`, cards, input.path) ?? named.unitS ?? (counts ? headerUnitS : undefined);
  // Some writers put MJDREF = 0 beside Unix seconds.
  const from = !counts || (stated.count && stated.count !== 'unix' && ownUnitS !== DAY_S) ? {} : stated;
  const unitS = ownUnitS ?? (from.origin === undefined ? undefined : 1);
  const zero = ['TIMEOFFS', ...(cards.has('TIMEZERI') ? ['TIMEZERI', 'TIMEZERF'] : ['TIMEZERO'])].reduce(
    (sum, key) => sum + numberCard(cards, key, 0),
    0,
  );
  const zeroS = zero * (headerUnitS ?? 1);
  const [value, step, pixel] = [
    numberCard(cards, `TCRVL${field}`, 0),
    numberCard(cards, `TCDLT${field}`, 1),
    numberCard(cards, `TCRPX${field}`, 0),
  ];
  const place = placeInIntegration(cards, headerUnitS ?? 1);
  const unknown = [...cards]
    .filter(([key, text]) =>
      /^(TREFPOS|TIMEREF)$/.test(key) || key === `TRPOS${field}`
        ? !AT_THE_OBSERVATORY.test(text)
        : ABOUT_TIME.test(key) && !KNOWN_KEYWORD.test(key) && !/DREF[IF]$/.test(key),
    )
    .map(([key, text]) => `${key} = ${quote(text)}`);
  const zone = cards.get('TIMEZONE');
  const [date, start] = ['DATE-OBS', 'TIME-OBS'].map((key) => cards.get(key));
  const time = mergeFacts(
    {
      shiftS:
        (place.shiftS ?? 0) + (counts && from.origin === undefined && unitS === undefined ? zeroS : 0) || undefined,
    },
    scaleOf(`TCTYP${field}`, cards, input),
    scaleOf('TIMESYS', cards, input),
    { ...from, unitS, leapSeconds: from.origin !== undefined && unitS !== DAY_S, zone, unknown },
    { date, start: date?.includes('T') ? date : start },
    place,
  );
  if (isText || !cell) return { ...column, time };
  const offset = value + (counts && unitS !== undefined ? zeroS / unitS : 0);
  return { ...column, time, cell: (row) => offset + step * (Number(cell(row)) - pixel) };
}

/** The columns of a table, with what its keywords and the primary header's say of each that may be its time. */
export function withClocks({ columns, cards: own }: FitsTable, primary: Cards, input: ReaderInput): TypedColumn[] {
  const statesOrigin = [...own.keys()].some((key) => /^(M?JDREF|DATEREF)/.test(key));
  const cards = new Map([...[...primary].filter(([key]) => !(statesOrigin && /^(M?JDREF|DATEREF)/.test(key))), ...own]);
  const chosen = String(input.options.columns?.time).toLowerCase();
  return columns.map((column, index) => {
    const { role } = readHeading(column.name, column.unit);
    const typed = readClockPhrase(own.get(`TCTYP${index + 1}`) ?? '');
    const isTime =
      role === 'time' || (typed.names === 'time' && typed.rest.length === 0) || column.name.toLowerCase() === chosen;
    const isDate = role === 'date' || /^date[-_]obs$/i.test(column.name);
    return isTime || isDate ? timeColumn(column, index + 1, cards, input) : column;
  });
}
