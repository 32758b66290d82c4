// What the comments and the metadata of a file say of its clock.
import { quote } from '../reader';
import { type ClockFacts, mergeFacts } from './clock-facts';
import { readClockPhrase } from './clock-phrase';

const MAX_LENGTH = 400;
/** Only these may stand before a subject: `integration time` and `transit time` are not about the stamps. */
const LEAD = String.raw`^(?:(?:all|the|note:?|logger|pc|computer|system|recording|recorded|observation|obs|acquisition|measurement|scan|log|logging|data|file) )*`;
const IS = String.raw`(?:\s*[:=,;\t(]|\s+(?:are|is|in|at|on|в)(?=\s)|\s+(?=[-+\d]))[\s:=]*`;
const about = (subject: string, link = IS): RegExp => new RegExp(`${LEAD}(?:${subject})${link}(.+)$`, 'i');

const ZONE = about('time ?zone|tz|zone|(?:utc|gmt) offset|offset from utc|часовой пояс', `(?:${IS}|\\s+)`);
const SCALE = about('time ?(?:scale|system|sys|standard|base|units?|format)|шкала времени');
const START = about(
  String.raw`(?:(?:start(?:ed)?|begin|began|t0|t ?= ?0|time (?:origin|zero)|origin|reference time|epoch|начало)(?: ?(?:time|date|of \w+|записи))*|date-obs|time-obs)( ?\(\w+\)| utc)?`,
);
const DATE = about(String.raw`(?:date|дата)( ?\(\w+\)| utc)?`);
const STAMPS = about('(?:local )?(?:times?|time ?stamps?|stamps?|clock|dates and times|время)(?: column| values)?');
const PLACE_IN_INTEGRATION =
  /\b(?:stamps?|timestamps?|times?)\b.*\b(start|beginning|middle|cent(?:re|er)|end) of (?:the |each |an |its )?(?:integration|sample|interval|exposure)/i;
const INTEGRATION = /^(?:integration|exposure)(?: time)?\s*[:=]\s*(\d+\.?\d*) ?(?:s|sec|seconds)$/i;
/** These bear on the stamps, but neither their sign nor whether they were applied can be told. */
const CORRECTION =
  /^(?:the )?(?:clock|time) ?(?:offset|error|correction|shift|is .*(?:fast|slow|ahead|behind))|^(?:dst|daylight saving)/i;
/** A clock that GPS or NTP keeps right shows UTC or local time, not GPS time. */
const DISCIPLINED = /sync|disciplin|lock|ntp|pps|gpsdo|maser|rubidium|internal|external|hz\b/i;

const notUnderstood = (line: string): ClockFacts => ({ unknown: [`the line ${quote(line)}`] });

function zoneFacts(value: string): ClockFacts {
  const { zone, local, scale } = readClockPhrase(value).facts;
  if (zone || local || scale) return { zone, local, scale };
  return { zone: value.replace(/\s*(h|hours?)$/i, '') };
}

function statementFacts(statement: string): ClockFacts {
  const line = statement.replace(/^[^:=]*[:=]/, (key) => key.replaceAll('_', ' '));
  const [, place] = PLACE_IN_INTEGRATION.exec(line) ?? [];
  if (place) return { stamp: readClockPhrase(place).facts.stamp };
  const [, integration] = INTEGRATION.exec(line) ?? [];
  if (integration) return { integrationS: Number(integration) || undefined };
  if (CORRECTION.test(line)) return /[:=]\s*(0(\.0*)?( ?s)?|no|off|false)$/i.test(line) ? {} : notUnderstood(statement);
  const [, zone] = ZONE.exec(line) ?? [];
  if (zone) return zoneFacts(zone);
  for (const [form, fact] of [
    [START, 'start'],
    [DATE, 'date'],
  ] as const) {
    const [, mark = '', value] = form.exec(line) ?? [];
    // `epoch: J2000` and `start: 1420 MHz` are not times.
    if (value && /^\d{9}|\d:\d\d|\d[-./]\d+[-./]\d|\p{L}{3}.*\d{4}|^\d{8}/u.test(value))
      return { [fact]: value.includes(':') ? `${value} ${mark}`.trim() : value };
  }
  const [, scale] = SCALE.exec(line) ?? [];
  const [, stamps] = STAMPS.exec(line) ?? [];
  if (scale === undefined && DISCIPLINED.test(line)) return {};
  const { facts, rest } = readClockPhrase(scale ?? stamps ?? line);
  if (scale !== undefined)
    return rest.length > 0 && !scale.includes('%') ? { ...facts, ...notUnderstood(statement) } : facts;
  const { scale: named, zone: zoned, local, origin } = facts;
  if (stamps === undefined)
    return rest.length === 0
      ? { scale: named, zone: zoned, local, origin, unitS: origin ? facts.unitS : undefined }
      : {};
  if (/^(\d\d?:\d\d|\d{4}-\d\d-)/.test(stamps)) return { start: stamps };
  const said = { ...facts, stamp: undefined };
  // `time, frequency, power` is a list of columns.
  if (rest.length === 0 || /^\S+\s*[,;\t]/.test(line)) return rest.length === 0 ? said : {};
  return { ...said, ...notUnderstood(statement) };
}

/** A line may be prose, or one or more of `key: value`. The first line to state a fact holds. */
export function readClockComments(lines: readonly string[]): ClockFacts {
  const statements = lines.flatMap((line) =>
    line
      .slice(0, MAX_LENGTH)
      .replaceAll('"', '')
      .replace(/^[\s#%/!*]+|[\s,;.]+$/g, '')
      .split(/[;,|]\s*(?=[\p{L}_ ]+[:=])|\.\s+(?=\p{Lu})|[;,]\s+(?=(?:all )?time)/u),
  );
  const all = statements.map((statement) => statementFacts(statement.trim()));
  // `Start date` and `Start time` may stand on lines of their own.
  const starts = all.flatMap(({ start }) => start ?? []);
  const facts = mergeFacts(...all);
  const timed = starts.find((start) => start.includes(':') || /^\d{9}/.test(start));
  return { ...facts, start: timed, date: facts.date ?? starts.find((start) => start !== timed) };
}
