// What the comments and the metadata of a file say of its clock.
import { quote } from '../reader';
import { type ClockFacts, mergeFacts } from './clock-facts';
import { readClockPhrase } from './clock-phrase';
import { secondsOfMjd } from './counts';
import { Stamp } from './stamp';

const MAX_LENGTH = 400;
/** Only these may stand before a subject: `integration time` and `transit time` are not about the stamps. */
const LEAD = String.raw`^(?:(?:all|the|note:?|logger|pc|computer|system|recording|recorded|observation|obs|acquisition|measurement|scan|log|logging|data|file) )*`;
const IS = String.raw`(?:\s*[:=,;\t(]|\s+(?:are|is|in|at|on|в)(?=\s)|\s+(?=[-+\d]))[\s:=]*`;
const about = (subject: string, link = IS): RegExp => new RegExp(`${LEAD}(?:${subject})${link}(.+)$`, 'i');

const ZONE = about('time ?zone|tz|zone|(?:utc|gmt) offset|offset from utc|часовой пояс', `(?:${IS}|\\s+)`);
const SCALE = about('time ?(?:scale|system|sys|standard|base|units?|format)|шкала времени');
const START = about(
  String.raw`(?:(?:start(?:ed)?|begin|began|t0|t ?= ?0|time (?:origin|zero)|origin|reference time|epoch|начало)(?: ?(?:time|date|of \w+|записи))*|date-obs|time-obs)( ?\(\w+\)| utc| mjd)?`,
);
const DATE = about(String.raw`(?:date|дата)( ?\(\w+\)| utc)?`);
const STAMPS = about('(?:local )?(?:times?|time ?stamps?|stamps?|clock|dates and times|время)(?: column| values)?');
/** The same subjects, anywhere in a sentence. */
const STAMPS_IN_PROSE = /\b(?:times|(?:time ?)?stamps|clock|local time|time(?= ?[([]))\b(.*)/i;
const MENTIONS_TIME = /time|stamp|clock|logged|recorded|врем/i;
const A_TIME = /^\d{9}|\d:\d\d|\d[-./]\d+[-./]\d|\p{L}{3}.*\d{4}|^\d{8}/u;
/** As in `transit at 19:59 LST`, which says nothing of the stamps. An offset is no reading. */
const CLOCK_READING = /(?<![-+−\d] ?)\d\d?:\d\d/;
const PLACE_IN_INTEGRATION =
  /\b(?:stamps?|timestamps?|times?)\b.*\b(start|beginning|middle|cent(?:re|er)|end) of (?:the |each |an |its )?(?:integration|sample|interval|exposure)/i;
const INTEGRATION = /^(?:integration|exposure)(?: time)?\s*[:=]\s*(\d+\.?\d*) ?(?:s|sec|seconds)$/i;
/** These bear on the stamps, but neither their sign nor whether they were applied can be told. */
const CORRECTION =
  /^(?:the )?(?:clock|time) ?(?:offset|error|correction|shift|is .*(?:fast|slow|ahead|behind))|^(?:dst|daylight saving)/i;
/** A clock that GPS or NTP keeps right shows UTC or local time, not GPS time. */
const DISCIPLINED = /sync|disciplin|\block|source|receiver|ntp|pps|gpsdo|maser|rubidium|internal|external|hz\b/i;

const notUnderstood = (line: string): ClockFacts => ({ unknown: [`the line ${quote(line)}`] });

function zoneFacts(value: string): ClockFacts {
  const { zone, local, scale } = readClockPhrase(value).facts;
  if (zone || local || scale) return { zone, local, scale };
  return { zone: value.replace(/\s*(h|hours?)$/i, '') };
}

/** A start or a date, in the form of a stamp. Undefined for `epoch: J2000` or `start: 1420 MHz`. */
function momentFacts(fact: 'start' | 'date', mark: string, value: string): ClockFacts | undefined {
  const [, mjd] = /^mjd ?(\d{5}(\.\d+)?)$/i.exec(`${mark.replace(/\W/g, '')}${value}`) ?? [];
  const unixS = mjd ? secondsOfMjd(Number(mjd)) : /^\d{9,10}(\.\d+)?$/.test(value) ? Number(value) : undefined;
  if (unixS !== undefined) return { start: new Date(Math.round(1000 * unixS)).toISOString() };
  if (!A_TIME.test(value)) return undefined;
  const [, moment, tail = ''] =
    /^(.*?)(?:[ (]+(local(?: time)?|TAI|TT|GPS)\)?)?$/i.exec(`${value} ${value.includes(':') ? mark : ''}`.trim()) ??
    [];
  const { scale, local } = readClockPhrase(tail).facts;
  const written = moment.replace(/ *\((\p{L}+)\)$/u, ' $1');
  const stamp = new Stamp();
  // Stamps with no zone may well be in that of the start.
  return { [fact]: written, scale, local: local ?? ((stamp.readText(written) && Boolean(stamp.offsetS)) || undefined) };
}

/** A sentence that has no subject at its beginning. */
function proseFacts(line: string): ClockFacts {
  const { facts, rest } = readClockPhrase(line);
  const { scale, zone, local, origin, unitS } = facts;
  if (rest.length === 0) return { scale, zone, local, origin, unitS: origin ? unitS : undefined };
  if (new Stamp().readText(line)) return line.includes(':') ? {} : { date: line };
  if (!MENTIONS_TIME.test(line) || CLOCK_READING.test(line)) return {};
  const said = readClockPhrase(STAMPS_IN_PROSE.exec(line)?.[1] ?? '').facts;
  // A time that is merely kept by GPS is UTC.
  if (said.scale !== 'GPS' && (said.scale ?? said.zone)) return { scale: said.scale, zone: said.zone };
  const other = (scale && scale !== 'UTC' && scale !== 'GPS') || (zone && zone !== 'UTC') || /gps time/i.test(line);
  return other ? notUnderstood(line) : { local };
}

function statementFacts(statement: string): ClockFacts {
  const line = statement.replace(/^[^:=]*[:=]|^\S+/, (key) => key.replaceAll('_', ' '));
  const [, place] = PLACE_IN_INTEGRATION.exec(line) ?? [];
  if (place) return { stamp: readClockPhrase(place).facts.stamp };
  const [, integration] = INTEGRATION.exec(line) ?? [];
  if (integration) return { integrationS: Number(integration) || undefined };
  if (CORRECTION.test(line)) return /[:=]\s*(0(\.0*)?( ?s)?|no|off|false)$/i.test(line) ? {} : notUnderstood(statement);
  const [, zone] = ZONE.exec(line) ?? [];
  if (zone) return zoneFacts(zone);
  const [, scale] = SCALE.exec(line) ?? [];
  const [, stamps] = STAMPS.exec(line) ?? [];
  const [dated, started] = [DATE.exec(line), START.exec(line)];
  const [, mark = '', value] = started ?? dated ?? [];
  const moment = value && momentFacts(started ? 'start' : 'date', mark, value);
  if (moment) return moment;
  if (scale === undefined && DISCIPLINED.test(line)) return {};
  // A line that gives a number, or a list of columns, does not describe the stamps.
  if (scale === undefined && /^\d/.test(stamps ?? '')) return momentFacts('start', '', stamps) ?? {};
  if (scale === undefined && (stamps === undefined || /^\S+\s*[,;\t(]/.test(line))) return proseFacts(line);
  const { facts, rest } = readClockPhrase(scale ?? stamps);
  const understood = rest.length === 0 || scale?.includes('%');
  return { ...facts, stamp: undefined, ...(!understood && notUnderstood(statement)) };
}

/** A line may be prose, or one or more of `key: value`. The first line to state a fact holds. */
export function readClockComments(lines: readonly string[]): ClockFacts {
  const statements = lines.flatMap((line) =>
    line
      .slice(0, MAX_LENGTH)
      .replaceAll('"', '')
      .replace(/^[\s#%/!*]+|[\s,;.]+$/g, '')
      .split(/[;,|]\s*(?=[\p{L}_ ]+[:=])|(?<=\w\w)\.\s+(?=\p{Lu})|[;,]\s+(?=(?:all )?time)/u),
  );
  const all = statements.map((statement) => statementFacts(statement.trim()));
  // `Start date` and `Start time` may stand on lines of their own.
  const starts = all.flatMap(({ start }) => start ?? []);
  const facts = mergeFacts(...all);
  const timed = starts.find((start) => /:|\d{6}Z?$/.test(start) && !/^\d{8}$/.test(start));
  return { ...facts, start: timed, date: facts.date ?? starts.find((start) => start !== timed) };
}
