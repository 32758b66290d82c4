import type { IngestOptions } from './options';
import { readClockPhrase } from './time/clock-phrase';

export type Role = keyof NonNullable<IngestOptions['columns']>;

/** A column's heading, taken apart. */
export interface Heading {
  role?: Role;
  /** Its words in lower case, with units in their Latin spelling. */
  words: string[];
  /** The number in a heading such as `157.5 MHz`, which makes the column a channel of a wide table. */
  channel?: number;
  /** Set for a time by a rarer name, such as `elapsed` or `LST`, which gives way to a usual one. */
  unusual?: boolean;
}

/**
 * The roles that say under what conditions a sample was taken, by all the words of a heading. A temperature must name
 * its unit, as a bare `temperature` is as often the antenna's.
 */
const CONDITIONS = {
  receiver: /^(receiver|pol|poln|polar|stokes|polari[sz]ation|при[её]мник|поляризация)$/,
  status: /^((antenna|mount|drive|scan|obs|observing) )?(status|state|mode|activity)$/,
  tuning: /^(tuning|настройка)( frequency| freq)? [kmg]?hz$/,
  temperature: /^((air |ambient )?(temperature|temp) (deg )?(c|degc|celsius)|температура (c|s))$/,
  pressure: /^((air )?pressure|давление) (hpa|mbar|гпа)$/,
  humidity: /^((relative )?humidity|влажность)( percent| pct)?$/,
} satisfies Partial<Record<Role, RegExp>>;

type Condition = keyof typeof CONDITIONS;
type Quantity = Exclude<Role, Condition>;

export const isCondition = (role: Role | undefined): boolean => role !== undefined && role in CONDITIONS;

const NAMES: Record<Quantity, RegExp> = {
  time: /^(t|time|times|timestamp|time stamp|stamp|datetime|date time|time of day|epoch|время|дата время|дата и время)$/,
  date: /^(date|day|дата)$/,
  frequency: /^((center |centre |channel )?(frequency|freq)|f|частота)$/,
  power:
    /^((total |rx |received )?power|p|pwr|level|signal|signal level|intensity|мощность|уровень|сигнал|отсч[её]ты)$/,
  azimuth: /^(az|azi|azim|azimuth|pointing azimuth|азимут)$/,
  elevation: /^(el|elev|elevation|pointing elevation|угол места)$/,
  feed: /^(feed|feed end|запитка)$/,
};

/** Units and other words that qualify a name, by the role that one of them implies when it stands alone. */
const QUALIFIERS: [Role | undefined, RegExp][] = [
  ['time', /^(utc|ut|gmt|mjd|jd|unix)$/],
  ['frequency', /^[kmg]?hz$/],
  ['power', /^(db[a-z]{0,2}|counts)$/],
  [
    undefined,
    /^(s|ms|us|ns|iso|local|deg|m?rad|arcmin|arcsec|linear|k|[munp]?w|[munμ]?v|volts?|jy|adu|au|arb|in|в|utc[-+][\d:]+)$/,
  ],
];

const SPELLINGS = new Map(
  Object.entries({
    hz: 'гц',
    khz: 'кгц',
    mhz: 'мгц',
    ghz: 'ггц',
    db: 'дб decibel decibels дбмквт дбвт dbμv',
    dbm: 'дбм дбмвт',
    s: 'с сек sec secs seconds',
    ms: 'мс msec millis milliseconds',
    us: 'мкс μs microseconds',
    deg: 'град градусы degree degrees',
    rad: 'рад radian radians',
    linear: 'lin',
    local: 'местное',
    unix: 'unixtime posix',
    w: 'вт',
    mw: 'мвт',
  }).flatMap(([unit, spellings]) => spellings.split(' ').map((spelling) => [spelling, unit] as const)),
);

const CHANNEL = /^(?:(?:power|level|freq|frequency|p|f|мощность)[\s_@([]*)?(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)(\D*)$/;
const MAX_HEADING_LENGTH = 200;

export const wordsOf = (text: string): string[] =>
  (text.match(/utc[-+][\d:]+|[\p{L}\d]+/gu) ?? []).map((word) => SPELLINGS.get(word) ?? word);
const qualifierOf = (word: string): (typeof QUALIFIERS)[number] | undefined =>
  QUALIFIERS.find(([, pattern]) => pattern.test(word));

function clockRoleOf(name: string, unit: string): 'time' | 'date' | undefined {
  const { names, rest, facts } = readClockPhrase(name.replace(/[([,].*/, ''));
  // The length of an integration is no stamp.
  if (rest.length === 0 && !/integration/i.test(name))
    return names ?? (facts.local || (facts.zone && name === name.toUpperCase()) ? 'time' : undefined);
  return /\bsince\b/i.test(unit) ? readClockPhrase(unit).names : undefined;
}

export function readHeading(name: string, unit = ''): Heading {
  const text = name.slice(0, MAX_HEADING_LENGTH).normalize('NFKC').trim().toLowerCase();
  const unitWords = wordsOf(unit.toLowerCase());
  const [, number, rest] = CHANNEL.exec(text) ?? [];
  if (number && wordsOf(rest).every(qualifierOf)) {
    return { words: [...wordsOf(rest), ...unitWords], channel: Number(number.replace(',', '.')) };
  }
  const bare = wordsOf(text.replace(/[([,].*/, ''));
  const stem = bare.filter((word) => !qualifierOf(word)).join(' ');
  const role = stem
    ? (Object.keys(NAMES) as Quantity[]).find((candidate) => NAMES[candidate].test(stem))
    : bare.map((word) => qualifierOf(word)?.[0]).find(Boolean);
  const words = [...wordsOf(text), ...unitWords];
  const spellings = [wordsOf(text).join(' '), words.join(' ')];
  const condition = (Object.keys(CONDITIONS) as Condition[]).find((candidate) =>
    spellings.some((spelling) => CONDITIONS[candidate].test(spelling)),
  );
  if (role ?? condition) return { role: role ?? condition, words };
  return { role: clockRoleOf(name, unit), words, unusual: true };
}

/** The unit as it is written: the column's own, or what stands in brackets, or a last word that is a unit. */
export function unitTextOf(name: string, unit?: string): string | undefined {
  const written = unit?.trim() || /[([,]([^()[\],]*)[)\]]?\s*$/.exec(name)?.[1].trim();
  const last = written ?? /[\p{L}\d]+$/u.exec(name.trim())?.[0];
  return last && (written || isUnit(last)) ? last.replace(/^[([]|[)\]]$/g, '') : undefined;
}

export function isUnit(text: string): boolean {
  const words = wordsOf(text.toLowerCase());
  return words.length === 1
    ? qualifierOf(words[0]) !== undefined || /^((deg)?[cf]|hpa|mbar)$/.test(words[0])
    : /^(0\.0*1|10[*^]+\d+) ?(db|[kmg]?hz)$/i.test(text);
}
