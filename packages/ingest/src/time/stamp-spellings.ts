// The rarer ways to write a stamp, turned into the one that is read byte by byte.

const MAX_LENGTH = 80;
/** English, Russian and German, by how each name begins. */
const MONTHS =
  'jan|янв feb|фев mar|мар|mär apr|апр may|ма[йя]|mai jun|июн jul|июл aug|авг sep|сен oct|окт|okt nov|ноя dec|дек|dez'
    .split(' ')
    .map((names) => new RegExp(`^(${names})`, 'i'));
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const TIME = /(?<!\d)\d\d?:\d\d(:\d\d([.,]\d+)?)?/;
const WORDED_DATES = [
  /^(?<day>\d\d?)(?:st|nd|rd|th)?[-./ ]*(?<month>\p{L}{3,9})[-./, ]*(?<year>\d{4})(?: ?г\.?)?/u,
  /^(?<month>\p{L}{3,9})[-./ ]*(?<day>\d\d?)(?:st|nd|rd|th)?[-./, ]+(?<year>\d{4})/u,
  /^(?<year>\d{4})[-./ ]*(?<month>\p{L}{3,9})[-./ ]*(?<day>\d\d?)/u,
];
/** As `date` and C's ctime write it. */
const YEAR_LAST = /^(\p{L}{3,9} +\d\d?) (\d\d:.*) (\d{4})$/u;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)[-T_ ]?(\d\d):?(\d\d):?(\d\d)(?!\d)(.*)$/;
const DASHED_TIME = /^(\d{4}-\d\d-\d\d)[T_ -](\d\d)[-.:h](\d\d)[-.:m](\d\d)s?(.*)$/;
const DAY_OF_YEAR = /^(\d{4})[-:](\d{3})[:T ](\d\d:.*)$/;

function withMonthInWords(text: string): string | undefined {
  const ordered = text.replace(WEEKDAY, '').replace(YEAR_LAST, '$1 $3 $2');
  const match = WORDED_DATES.map((form) => form.exec(ordered)).find(Boolean);
  if (!match?.groups) return undefined;
  const { year, month, day } = match.groups;
  const time = ordered.slice(match[0].length).replace(/^[\s,:T_-]*(at )?/, '');
  return `${year}-${MONTHS.findIndex((names) => names.test(month)) + 1}-${day} ${time}`.trim();
}

function withDayOfYear(text: string): string | undefined {
  const [, year, day, time] = DAY_OF_YEAR.exec(text) ?? [];
  const date = time && new Date(Date.UTC(Number(year), 0, Number(day))).toISOString();
  return date?.startsWith(year) ? `${date.slice(0, 10)} ${time}` : undefined;
}

/** Undefined if the text is in none of these forms. */
export function respell(written: string): string | undefined {
  if (written.length > MAX_LENGTH) return undefined;
  const text = written
    .trim()
    .replace(/\s+/g, ' ')
    .replace('−', '-')
    .replace(/(?<=\s\d\d:\d\d:\d\d):(?=\d{3}$)/, '.')
    .replace(/\b([ap])\.m\./i, '$1m')
    .replace(/\s?\[\w+\/[\w/]+\]$/, '');
  if (COMPACT.test(text)) return text.replace(COMPACT, '$1-$2-$3 $4:$5:$6$7');
  if (DASHED_TIME.test(text) && !TIME.test(text.slice(11, 16))) return text.replace(DASHED_TIME, '$1 $2:$3:$4$5');
  // NetCDF files may give the offset with no sign, as in `00:00:00 0:00`.
  return (
    withMonthInWords(text) ??
    withDayOfYear(text) ??
    text.replace(/(:\d\d(?:\.\d+)?) (\d\d?:\d\d)$/, '$1+$2').replace(/(?<=\d)[_t](?=\d\d:)/, 'T')
  );
}
