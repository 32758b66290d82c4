// Which columns of a table tell its receivers apart.
import type { Heading } from './column-names';

const NAMED_POWER = /^(?:power|pwr|мощность)(?:[\s_.-]+|(?=\d))(.+)$/i;
/** A polarisation is a heading by itself, or beside a word for the power: `LCP`, `pol0`, `H_power`, `P_V`, `Power (XX)`. */
const POLARISED =
  /^(?:(?:power|pwr|p|level|signal|counts?)[\s_.([-]+)?((?:pol[\s_-]?)?(?:[hvxylr]|hh|vv|xx|yy|ll|rr|[lr]h?cp|horizontal|vertical)(?:[\s_-]?pol)?|(?:pol|ch|chan|channel)[\s_-]?[\dab])[)\]]?(?:[\s_.-]+(?:power|pwr|level|counts))?(?:[\s_]*[([].*|[\s_]+db\w*)?$/i;
const UNIT = String.raw`(?:db[a-z]{0,2}|дбм?|linear|lin|counts|k|[munp]?w|jy|adu)`;
const UNIT_AT_AN_END = new RegExp(String.raw`^${UNIT}[\s_]+|[\s_]+${UNIT}$|\s*[([,].*$`, 'gi');
/** Beside a mean, loggers write its scatter and its extremes. These are not receivers. */
const STATISTIC =
  /(^|[\s_.-])(mean|avg|average|median|min|max|peak|std|stdev|stddev|sd|sigma|rms|var|err|error|raw|smooth|smoothed|flag|units?)($|[\s_.-])/i;

/** The NAME of a heading `power_NAME`, as it is written and without a unit. */
function receiverNamedBy(name: string, { role, channel, words }: Heading): string | undefined {
  if (role || (channel !== undefined && words.some((word) => /^[kmg]?hz$/.test(word)))) return undefined;
  const named = NAMED_POWER.exec(name.trim())?.[1].replace(UNIT_AT_AN_END, '');
  return named && !STATISTIC.test(named) ? named : undefined;
}

/** The columns `power_NAME`, or those headed by a polarisation, if there are several and no plain power. */
export function namedPowers(
  names: readonly string[],
  headings: readonly Heading[],
): { column: number; receiver: string }[] {
  const by = (nameOf: (name: string, heading: Heading) => string | undefined): { column: number; receiver: string }[] =>
    headings.flatMap((heading, column) => {
      const receiver = nameOf(names[column], heading);
      return receiver ? [{ column, receiver }] : [];
    });
  const polarised = by((name, { role }) => (role && role !== 'power' ? undefined : POLARISED.exec(name.trim())?.[1]));
  const plain = headings.some(
    ({ role }, column) => role === 'power' && !polarised.some((one) => one.column === column),
  );
  return plain ? [] : ([by(receiverNamedBy), polarised].find(({ length }) => length > 1) ?? []);
}
