// Reads what a few words say of a clock: `Time (TAI)`, `Date Time, GMT+02:00`, `seconds since 2020-01-01`.
import type { ClockFacts } from './clock-facts';
import { DAY_S } from './zone';
import { hoursOfLetters } from './zone-letters';

const MAX_LENGTH = 200;

export interface ClockPhrase {
  facts: ClockFacts;
  /** What a column with this heading holds, if the words tell. */
  names?: 'time' | 'date';
  /** The words that were not understood. */
  rest: string[];
}

/** Words, what they say, and whether they make a heading one of time. They are tried in order, and each is used up. */
const WORDS: [words: string, facts: ClockFacts, namesTime?: true][] = [
  ['modified julian( date| day)?s?|mjd', { count: 'mjd' }, true],
  ['julian( date| day)?s?|jd[12]?', { count: 'jd' }, true],
  ['unix|unixtime|posix', { count: 'unix' }, true],
  ['excel|spreadsheet|serial(?= d)|ole', { count: 'spreadsheet' }, true],
  ['sod|sec(ond)?s? (of|in) (the )?day', { count: 'day', unitS: 1 }, true],
  ['day fraction|fraction of (the |a )?day', { count: 'day', unitS: DAY_S }, true],
  ['(of|in) (the )?day|tod|(since|from|after|past) midnight', { count: 'day' }, true],
  ['(since|from|after) (the )?(unix )?epoch', { count: 'unix' }, true],
  [
    'elapsed|relative|rel|runtime|dt|offset(?= (s|sec|ms) )|(?<=time )offset|(since|from|after) (the )?(start|beginning)',
    { count: 'elapsed' },
    true,
  ],
  ['hhmmss', { count: 'hhmmss' }],
  ['gmst|greenwich mean sidereal', { scale: 'GMST' }, true],
  ['gast|gst|greenwich (apparent )?sidereal', { scale: 'GST' }, true],
  ['lmst|(local )?mean sidereal', { scale: 'LMST' }, true],
  ['lst|(local )?(apparent )?sidereal|зв[её]здное', { scale: 'LST' }, true],
  ['tai|iat|(international )?atomic', { scale: 'TAI' }, true],
  ['gpst?', { scale: 'GPS' }, true],
  // TDB keeps within 2 ms of TT, and UT1 within 0.9 s of UTC.
  ['tt|tdt|tdb|terrestrial', { scale: 'TT' }, true],
  ['utc|ut1?|gmt|zulu|(coordinated )?universal|greenwich mean|всемирное', { scale: 'UTC', zone: 'UTC' }, true],
  ['z', { scale: 'UTC', zone: 'UTC' }],
  ['local|lt|civil|местное', { local: true }],
  ['seconds|secs?', { unitS: 1 }, true],
  ['s|second|с|сек', { unitS: 1 }],
  ['milliseconds|millis', { unitS: 1e-3 }, true],
  ['ms|msec|millisecond|мс', { unitS: 1e-3 }],
  ['us|μs|usec|microseconds?|мкс', { unitS: 1e-6 }],
  ['ns|nanoseconds?', { unitS: 1e-9 }],
  ['minutes', { unitS: 60 }, true],
  ['mins?|minute|мин', { unitS: 60 }],
  ['hours', { unitS: 3600 }, true],
  ['h|hrs?|hour|hourangle|ч|час|часы', { unitS: 3600 }],
  ['d|days|сут|сутки', { unitS: DAY_S }],
  ['start|begin|beginning', { stamp: 'start' }],
  ['end|stop', { stamp: 'end' }],
  ['mid|middle|midpoint|centre|center', { stamp: 'middle' }],
  ['t|ts|times?|timestamps?|stamps?|datetime|obstime|epoch|время|zeit|uhrzeit', {}, true],
  ['iso|isot|8601|iso8601|rfc|3339|decimal|in|of|the|and|as|are|is|at|и|в|zone|scale|format|standard', {}],
  ['obs|observation|sample|integration|pc|system|computer|logger|clock|24h?|am|pm|index|unnamed 0', {}],
];
const PATTERNS = WORDS.map(([words, ...rest]) => [new RegExp(` (?:${words})(?= )`, 'g'), ...rest] as const);
const DATE_WORD = / (date|dates|day|дата|datum)(?= )/g;

/** Only in capitals are these zones. */
const PLAIN_WORD = /^([Ww]est|[Ww]et|[Cc]at|[Ee]at|[Aa]rt)$/;
const ZONE_IN_WORDS =
  /(?:(?:central|eastern|western) european(?: summer)?|(?:eastern|central|mountain|pacific|british|japan) (?:standard|daylight|summer)|moscow) time|московское/i;
const ORIGIN = /(?<![a-z])(?:since|from|after)[\s_]+((?=[^()[\]]*\d{4})[^()[\]]*)/i;
const PLACE = /\b(Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|US)\/[\w/+-]+/;
const OFFSET = /(?<![a-z])(?:utc?|gmt) ?[-+] ?\d{1,4}(?:[:.,]\d\d?)?(?: ?h\b)?|(?<![\w:])[-+]\d\d?:?\d\d(?![\d:])/i;
const DATE_PICTURE =
  /\b(yy(yy)?[-./]?mm[-./]?dd|(dd?)[-./]mm?m?[-./]yy(yy)?|(mm?)[-./]dd?[-./]yy(yy)?)T?|дд\.мм\.гггг/i;
const TIME_PICTURE = /hh?:mm(:ss?)?([.,][sf0]+)?|чч:мм(:сс)?/i;
/** The laboratory or the realisation, as in UTC(NIST) and TT(BIPM08). */
const REALISATION = /\b(UTC|TT|TAI)\([A-Z]{2,}\d*\)/;
const FACTOR =
  /(?<![\w.:])(?:10(?:\*\*|\^)\(?([-+]?\d+)\)?|(\d*\.?\d+(?:e[-+]?\d+)?)) ?(?=(?:[mun]?s|sec|seconds|min|d)\b)/;

function originFacts(written: string): { facts: ClockFacts; tail: string } {
  const [, origin, tail = ''] = /^(.*?)[\s,]*\b(TAI|TT|GPS|local(?: time)?)?$/i.exec(written.trim()) ?? [];
  if (/^1970(-0?1-0?1([T ]0?0:0?0(:0?0(\.0*)?)?)?)? ?(z|utc|\+?0?0:?00)?$/i.test(origin))
    return { facts: { count: 'unix' }, tail };
  return { facts: /^1899-12-30( 00:00(:00)?)?$/.test(origin) ? { count: 'spreadsheet' } : { origin }, tail };
}

export function readClockPhrase(written: string): ClockPhrase {
  let facts: ClockFacts = {};
  let names: ClockPhrase['names'];
  let factor = 1;
  let text = written.slice(0, MAX_LENGTH).normalize('NFKC').replace(/[−–]/g, '-').replace(REALISATION, '$1');
  const take = (pattern: RegExp, use: (match: RegExpExecArray) => string | undefined): void => {
    const match = pattern.exec(text);
    if (match) text = text.replace(pattern, ` ${use(match) ?? ''} `);
  };
  take(ORIGIN, ([, origin]) => {
    const found = originFacts(origin);
    [facts, names] = [found.facts, 'time'];
    return found.tail;
  });
  take(ZONE_IN_WORDS, ([words]) => {
    const letters = /moscow|моск/i.test(words) ? 'MSK' : words.replace(/(\w)\w* ?/g, '$1').toUpperCase();
    if (hoursOfLetters(letters).length === 0) return words;
    facts.zone = letters;
    return 'time';
  });
  take(PLACE, ([place]) => void (facts.zone = place));
  take(OFFSET, ([offset]) => {
    facts.zone ??= offset;
    return /^[a-z]/i.test(offset) ? 'utc' : '';
  });
  take(
    DATE_PICTURE,
    ([, , , day, , month]) => void (facts.order = day ? 'day-first' : month ? 'month-first' : undefined),
  );
  take(TIME_PICTURE, () => '');
  take(FACTOR, ([, power, plain]) => void (factor = power ? 10 ** Number(power) : Number(plain)));

  const words = text.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})/gu, ' ').match(/[\p{L}\d]+/gu) ?? [];
  const letters = words.find((word) => hoursOfLetters(word).length > 0 && !PLAIN_WORD.test(word));
  if (letters) facts.zone ??= letters.toUpperCase();
  let left = ` ${words
    .filter((word) => word !== letters)
    .join(' ')
    .toLowerCase()} `;
  let saysClock = false;
  let saysUtc = false;
  for (const [pattern, said, namesTime] of PATTERNS) {
    const without = left.replace(pattern, '');
    if (without === left) continue;
    [left, facts] = [without, { ...said, ...facts }];
    if (namesTime && said.scale) saysUtc = true;
    else if (namesTime) saysClock = true;
  }
  const undated = left.replace(DATE_WORD, '');
  if (saysClock) names = 'time';
  names ??= undated !== left ? 'date' : saysUtc ? 'time' : undefined;
  if (facts.unitS) facts.unitS *= factor;
  return { facts, names, rest: undated.split(' ').filter(Boolean) };
}
