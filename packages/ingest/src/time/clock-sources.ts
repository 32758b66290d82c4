// Gathers what the options, the columns and the comments say of a clock. The earlier of these overrules the later.
import type { IngestOptions } from '../options';
import { quote } from '../reader';
import type { ColumnName } from '../table/column';
import { readClockComments } from './clock-comments';
import { type ClockFacts, mergeFacts } from './clock-facts';
import { readClockPhrase } from './clock-phrase';

/** CF calendars that are the one in use. */
const USUAL_CALENDAR = /^(standard|gregorian|proleptic_gregorian)$/i;

function attributeFacts({ attributes = {} }: ColumnName): ClockFacts[] {
  return Object.entries(attributes).map(([key, value]): ClockFacts => {
    const unknown = [`the attribute ${key} = ${quote(value)}`];
    if (/^calendar$/i.test(key)) {
      if (/^(utc|tai)$/i.test(value)) return { ...readClockPhrase(value).facts, leapSeconds: true };
      return USUAL_CALENDAR.test(value) ? {} : { unknown };
    }
    if (/^(long_name|standard_name|description|comment)$/i.test(key)) {
      const { scale, zone, local, origin } = readClockPhrase(value).facts;
      return { scale, zone, local, origin };
    }
    const named = key.replace(/^(scale|format)$/i, 'time $1');
    const facts = readClockComments([`${named}: ${value}`]);
    const understood = Object.values(facts)
      .flat()
      .some((fact) => fact !== undefined);
    return understood || !/time|zone|epoch|origin|leap/i.test(key) ? facts : { unknown };
  });
}

function columnFacts(column: ColumnName, chosen: boolean): ClockFacts {
  const phrase = (text: string, checked = text): ClockFacts => ({
    ...readClockPhrase(text).facts,
    unknown: readClockPhrase(checked).rest.map((word) => `${quote(word)} in ${quote(text)}`),
  });
  const { name, unit = '', time } = column;
  // A column that the user chose, or that the file types as a time, may have any name.
  const qualifiers = chosen || time ? (/[([,].*/.exec(name)?.[0] ?? '') : name;
  const [ofName, ofUnit] = [phrase(name, qualifiers), phrase(unit)];
  // A column named MJD is no count from the origin that the file's keywords give for its others.
  const absolute = /^(mjd|jd|unix)$/.test(ofName.count ?? '') && !time?.count;
  const ofFile = absolute ? { ...time, origin: undefined, unitS: undefined, shiftS: undefined } : time;
  const scale = ofName.scale === undefined || /\(/.test(name) ? undefined : { scale: ofName.scale };
  return mergeFacts(
    scale,
    { origin: ofUnit.origin, unitS: ofUnit.unitS },
    ofFile,
    ofUnit,
    ofName,
    ...attributeFacts(column).map((facts) => (ofUnit.count ? { ...facts, origin: undefined } : facts)),
  );
}

function optionFacts(options: IngestOptions): ClockFacts {
  const { time_unit: unit, time_scale: scale, time_origin: origin, date_order: order } = options;
  const { count, unitS } = readClockPhrase(unit ?? '').facts;
  return { scale, origin, order, count, unitS };
}

/** `columns` are those of the time and the date. */
export function clockFactsOf(
  options: IngestOptions,
  columns: readonly ColumnName[],
  comments: readonly string[],
): ClockFacts {
  const chosen = options.columns?.time !== undefined;
  const [ofTime, ofDate] = columns.map((column) => columnFacts(column, chosen));
  const { scale, zone, local, order, unknown } = ofDate ?? {};
  const ofColumns = mergeFacts(ofTime, { scale, zone, local, order, unknown });
  const ofComments = readClockComments(comments);
  // A column that names its own zone is not on a scale that a comment speaks of, and the other way round.
  if (ofColumns.zone) ofComments.scale = undefined;
  if (ofColumns.local && ofComments.zone === 'UTC') ofComments.zone = undefined;
  if (ofColumns.count && ofColumns.count !== 'elapsed') ofComments.origin = undefined;
  if (/^(mjd|jd|spreadsheet)$/.test(ofColumns.count ?? '')) ofComments.unitS = undefined;
  const given = optionFacts(options);
  const facts = mergeFacts(given, ofColumns, ofComments);
  if (given.count) return { ...facts, unitS: undefined, origin: undefined };
  if (given.origin !== undefined) return { ...facts, count: 'elapsed', leapSeconds: false };
  return given.unitS && /^(mjd|jd|spreadsheet)$/.test(facts.count ?? '') ? { ...facts, count: undefined } : facts;
}
