// What only shows when the files of one step are seen together: one that runs on from another past midnight, and
// files that hold the same instants for different receivers.
import { basename } from 'node:path';
import { groupBy } from '@driftbeam/numerics';
import type { IngestOptions } from './options';
import { glimpse, type Glimpse } from './text/glimpse';
import { DAY_S } from './time/zone';

type Settings = NonNullable<IngestOptions['per_file']>;

/** A logger that starts a new file does so within this time, and may repeat its last rows in it. */
const LONGEST_BREAK_S = 1800;
const LONGEST_OVERLAP_S = 60;
const COMPARED_SAMPLES = 16;

const dayAfter = (date: string, days: number): string =>
  new Date(Date.parse(date) + days * DAY_S * 1000).toISOString().slice(0, 10);

/** The files whose stamps have no date and that continue another on a later day, each with its own date. */
function laterDates(paths: readonly string[], options: IngestOptions, date: string): Settings {
  const spans = paths.flatMap((path) => {
    const [startS, movedS] = [date, dayAfter(date, 1)].map(
      (day) => glimpse(path, { ...options, date: day }, 'first')?.time_unix_s[0],
    );
    const lastS = startS === movedS ? undefined : glimpse(path, options, 'last')?.time_unix_s.at(-1);
    if (startS === undefined || lastS === undefined) return [];
    return [{ path, startS, endS: lastS < startS ? lastS + DAY_S : lastS }];
  });
  type Span = (typeof spans)[number];
  const breakS = (before: Span, after: Span): number =>
    after.startS - before.endS - DAY_S * Math.round((after.startS - before.endS) / DAY_S);
  const follows = (before: Span, after: Span): boolean =>
    before.startS !== after.startS &&
    breakS(before, after) > -LONGEST_OVERLAP_S &&
    breakS(before, after) < LONGEST_BREAK_S &&
    before.endS + breakS(before, after) > before.startS;
  const days = new Map<Span, number>();
  // Files that go round the clock have no first one, and are then taken in the order of their names.
  for (const first of [...spans.filter((span) => !spans.some((other) => follows(other, span))), ...spans]) {
    if (days.has(first)) continue;
    const chain = new Map([[first, 0]]);
    for (const [before, day] of chain) {
      days.set(before, day);
      for (const after of spans.filter((span) => !days.has(span) && !chain.has(span) && follows(before, span)))
        chain.set(after, day + Math.round((before.endS - after.startS) / DAY_S));
    }
  }
  return Object.fromEntries(
    [...days].filter(([, day]) => day > 0).map(([{ path }, day]) => [basename(path), { date: dayAfter(date, day) }]),
  );
}

/** What is left of each name without the words that all begin or end with. */
function distinctParts(names: string[]): string[] {
  const words = names.map((name) => name.split(/(?<=[\s_.-])|(?=[\s_.-])/));
  const shared = (at: number): boolean => words.every((own) => own.length > 1 && own.at(at) === words[0].at(at));
  while (shared(0)) words.forEach((own) => own.shift());
  while (shared(-1)) words.forEach((own) => own.pop());
  return words.map((own) => own.join(''));
}

/** The files that begin with the same stamps and frequencies as another but with other powers, each as a receiver. */
function twinReceivers(paths: readonly string[], options: IngestOptions): Settings {
  const begins = (column: Float64Array): string => column.subarray(0, COMPARED_SAMPLES).join();
  const heads = paths.flatMap((path): { name: string; samples: Glimpse }[] => {
    const samples = glimpse(path, options, 'first');
    return samples && !samples.receiver && samples.power.length >= COMPARED_SAMPLES
      ? [{ name: basename(path), samples }]
      : [];
  });
  const groups = groupBy(
    heads,
    ({ samples }) => `${begins(samples.time_unix_s)} ${begins(samples.frequency_mhz)} ${samples.feed[0]}`,
  );
  // A copy in another unit has other powers, but its noise bends the same way.
  const bends = (power: Float64Array): string =>
    begins(power.map((own, i) => Math.sign(own - 2 * power[i + 1] + power[i + 2])));
  const twins = [...groups.values()].filter(
    (group) => group.length > 1 && new Set(group.map(({ samples }) => bends(samples.power))).size === group.length,
  );
  return Object.fromEntries(
    twins.flatMap((group) =>
      distinctParts(group.map(({ name }) => name)).map((receiver, i) => [group[i].name, { receiver }]),
    ),
  );
}

export function withFileSettings(options: IngestOptions, paths: readonly string[]): IngestOptions {
  if (paths.length < 2 || options.per_file) return options;
  const settings = options.date === undefined ? {} : laterDates(paths, options, options.date);
  const receivers =
    options.columns?.receiver === undefined ? twinReceivers(paths, { ...options, per_file: settings }) : {};
  for (const [name, receiver] of Object.entries(receivers)) settings[name] = { ...settings[name], ...receiver };
  return Object.keys(settings).length > 0 ? { ...options, per_file: settings } : options;
}
