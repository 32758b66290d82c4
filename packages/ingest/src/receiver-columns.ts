// Which columns of a table tell its receivers apart.
import type { Heading } from './column-names';

const NAMED_POWER = /^(?:power|pwr|мощность)[\s_.-]+(.+)$/i;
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

/** The columns `power_NAME`, if there are several. */
export function namedPowers(
  names: readonly string[],
  headings: readonly Heading[],
): { column: number; receiver: string }[] {
  const named = headings.flatMap((heading, column) => {
    const receiver = receiverNamedBy(names[column], heading);
    return receiver ? [{ column, receiver }] : [];
  });
  return named.length > 1 ? named : [];
}
