import { InputError } from '@driftbeam/core';
import { type Heading, readHeading, type Role, unitTextOf } from './column-names';
import { placeName } from './headerless';
import { type IngestOptions, setting } from './options';
import { quote, type ReaderInput } from './reader';
import { namedPowers } from './receiver-columns';
import { type StampColumns, stampColumnsOf, withOneTime } from './table/stamp-columns';
import type { ColumnName } from './table/column';
import { degreesPerCell, factorOf, TO_MHZ, warnOfUnknownUnit } from './table/units';
import { WEATHER_COLUMNS, WEATHER_NAMES, type WeatherName } from './weather-columns';

/** What each column of a table holds. Columns are given by their index. */
export interface Layout {
  stamps: StampColumns;
  /** Absent if each power column has its own frequency. */
  frequency?: { column: number; toMhz(value: number): number };
  /** One for a long table, one per channel for a wide one, or one per receiver. `frequencyMhz` is NaN if the rows give it. */
  powers: { column: number; frequencyMhz: number; receiver?: string }[];
  powerUnit?: IngestOptions['power_unit'];
  powerUnitText?: string;
  /** 0.1 for a unit of `0.1 dB`. */
  powerFactor: number;
  pointing?: { azimuth: number; elevation: number; azimuthToDeg: number; elevationToDeg: number };
  feed?: number;
  /** The columns whose cells together name a row's receiver. */
  receivers: number[];
  /** The columns whose words say what the antenna was doing. */
  statuses: { column: number; name: string }[];
  tuning?: { column: number; toMhz(value: number): number };
  weather: { name: WeatherName; column: number }[];
}

/** A smaller number with no unit is no frequency in MHz. */
const LEAST_BARE_MHZ = 30;

const FEEDS = new Map([
  ...['1', '+1', '1.0', 'forward', 'fwd', 'прямая'].map((word) => [word, 1] as const),
  ...['-1', '-1.0', 'reverse', 'rev', 'обратная'].map((word) => [word, -1] as const),
  ...['0', '0.0', ''].map((word) => [word, 0] as const),
]);

/** 1 forward, -1 reverse, 0 not recorded, or undefined for a value that is no feed end. */
export const feedOf = (value: string | number): number | undefined => FEEDS.get(String(value).toLowerCase());

/** With no unit, a number is taken only where one unit alone makes it a usual radio frequency, and with a warning. */
function frequencyScale(words: string[], input: ReaderInput, line?: number): (value: number) => number {
  const named = input.options.frequency_unit?.toLowerCase() ?? words.find((word) => TO_MHZ.has(word));
  let toMhz = TO_MHZ.get(named ?? '');
  return (value) => {
    if (toMhz) return toMhz(value);
    if (!(value > 0)) return NaN;
    const unit = value >= 1e7 ? 'Hz' : value >= LEAST_BARE_MHZ && value < 30_000 ? 'MHz' : undefined;
    const remedy = `Name the unit (Hz, kHz, MHz or GHz), as in ${setting('frequency_unit', unit ?? (value < LEAST_BARE_MHZ ? 'GHz' : 'kHz'))}`;
    toMhz = TO_MHZ.get(unit?.toLowerCase() ?? '');
    if (!toMhz) throw new InputError(`the frequency ${value} has no unit`, { file: input.path, line, remedy });
    input.warn('frequency-unit-assumed', `the frequencies have no unit, and are taken as ${unit}. ${remedy}`);
    return toMhz(value);
  };
}

/** The headings, with the roles that the `columns` option gives in place of the usual ones. */
export function headingsOf(columns: readonly ColumnName[], options: IngestOptions): Heading[] {
  const chosen = Object.entries(options.columns ?? {}) as [Role, string | number | false][];
  const plain = (name: string | number): string => String(name).trim().toLowerCase();
  const headings = columns.map(({ name, unit }): Heading => {
    const heading = readHeading(name, unit);
    const role = chosen.find(
      ([, wanted]) => wanted !== false && [plain(wanted), placeName(wanted)].includes(plain(name)),
    )?.[0];
    if (role) return { role, words: heading.words };
    return chosen.some(([taken]) => taken === heading.role) ? { words: heading.words } : heading;
  });
  return options.columns?.time === undefined ? withOneTime(columns, headings) : headings;
}

function powerUnitOf({ words }: Heading): Layout['powerUnit'] {
  if (words.some((word) => /^db[a-z]{0,2}$/.test(word))) return 'dB';
  return words.some((word) => /^(linear|k|[munp]?w|jy)$/.test(word)) ? 'linear' : undefined;
}

/** Gives the columns of a long or wide table their roles and units, or refuses the header. */
export function layoutOf(columns: readonly ColumnName[], input: ReaderInput, line?: number): Layout {
  const { options } = input;
  const headings = headingsOf(columns, options);
  const where = (test: (heading: Heading) => boolean): number[] => headings.flatMap((h, i) => (test(h) ? [i] : []));
  const list = (some: number[]): string =>
    some
      .slice(0, 12)
      .map((i) => quote(columns[i].name))
      .join(', ') + (some.length > 12 ? ', ...' : '');
  const refuse = (reason: string, remedy: string): never => {
    throw new InputError(reason, { file: input.path, line, remedy });
  };
  const lacks = (role: Role, more = ''): never =>
    refuse(
      `the header has no ${role} column among ${list(where(() => true))}`,
      `Name it with ${setting(`columns.${role}`, 'NAME')}${more}`,
    );
  const find = (role: Role): number | undefined => {
    const found = where((heading) => heading.role === role);
    if (found.length > 1) {
      const remedy = `Choose one, as in ${setting(`columns.${role}`, quote(columns[found[0]].name))}`;
      refuse(`the header has more than one ${role} column: ${list(found)}`, remedy);
    }
    return found.length === 0 && (options.columns?.[role] ?? false) !== false ? lacks(role) : found[0];
  };
  const findAll = (role: Role): number[] =>
    options.columns?.[role] === undefined ? where((heading) => heading.role === role) : [find(role) ?? []].flat();

  const date = find('date');
  const time = find('time') ?? date ?? lacks('time');
  const named =
    options.columns?.power === undefined
      ? namedPowers(
          columns.map(({ name }) => name),
          headings,
        )
      : [];
  const [frequency, power, feed] = [find('frequency'), named.length > 0 ? undefined : find('power'), find('feed')];
  const [azimuth, elevation] = [find('azimuth'), find('elevation')];
  const channels = where((heading) => heading.channel !== undefined);
  const toDeg = (i: number): number => {
    warnOfUnknownUnit(columns[i], 'angle', 'the angles are taken as degrees unless it also says rad.', input);
    return degreesPerCell(columns[i], headings[i].words);
  };
  const layout: Layout = {
    stamps: stampColumnsOf(columns, time, date),
    powerFactor: 1,
    powers: [],
    feed,
    receivers: findAll('receiver'),
    statuses: findAll('status').map((column) => ({ column, name: columns[column].name })),
    weather: WEATHER_NAMES.flatMap((name) => {
      const { role } = WEATHER_COLUMNS[name];
      // A recording is of use without its weather, so two thermometers are left unread rather than refused.
      const column = where((heading) => heading.role === role).length > 1 ? undefined : find(role);
      return column === undefined ? [] : [{ name, column }];
    }),
  };
  const tuning = find('tuning');
  if (tuning !== undefined) {
    const { words } = headings[tuning];
    const own = TO_MHZ.get(words.find((word) => TO_MHZ.has(word)) ?? '');
    layout.tuning = { column: tuning, toMhz: own ?? frequencyScale(words, input, line) };
  }
  if (azimuth !== undefined || elevation !== undefined) {
    const axes = { azimuth: azimuth ?? lacks('azimuth'), elevation: elevation ?? lacks('elevation') };
    layout.pointing = { ...axes, azimuthToDeg: toDeg(axes.azimuth), elevationToDeg: toDeg(axes.elevation) };
  }
  // In a file of one stated frequency, power_1 and power_2 are receivers.
  const numbered =
    options.frequency_mhz !== undefined &&
    options.frequency_unit === undefined &&
    channels.every((i) => (headings[i].channel ?? NaN) < LEAST_BARE_MHZ && named.some(({ column }) => column === i));
  if (frequency === undefined && channels.length > 0 && options.columns?.power === undefined && !numbered) {
    const shared = frequencyScale(headings[channels[0]].words, input, line);
    layout.powers = channels.map((column) => {
      const { words, channel = NaN } = headings[column];
      const toMhz = words.some((word) => TO_MHZ.has(word)) ? frequencyScale(words, input, line) : shared;
      return { column, frequencyMhz: toMhz(channel) };
    });
    const distinct = new Set(layout.powers.map((p) => p.frequencyMhz).filter((mhz) => mhz > 0 && mhz < Infinity));
    if (distinct.size < channels.length) {
      refuse(`the columns ${list(channels)} are not distinct, positive frequencies`, 'Head each with its frequency.');
    }
  } else {
    const powers = named.length > 0 ? named : [{ column: power ?? lacks('power') }];
    if (new Set(named.map(({ receiver }) => receiver)).size < named.length) {
      refuse(`the columns ${list(named.map(({ column }) => column))} name a receiver twice`, 'Keep one for each.');
    }
    if (frequency !== undefined) {
      const [scale, factor] = [frequencyScale(headings[frequency].words, input, line), factorOf(columns[frequency])];
      layout.frequency = {
        column: frequency,
        toMhz: factor === 1 || options.frequency_unit ? scale : (value) => scale(factor * value),
      };
      if (!options.frequency_unit)
        warnOfUnknownUnit(
          columns[frequency],
          'frequency',
          `is not applied. Give it as in ${setting('frequency_unit', 'MHz')}`,
          input,
        );
    }
    const single = `, or give the frequency of a single channel, as in ${setting('frequency_mhz', 1420.4)}`;
    const frequencyMhz = layout.frequency ? NaN : (options.frequency_mhz ?? lacks('frequency', single));
    layout.powers = powers.map((one) => ({ ...one, frequencyMhz }));
  }
  const units = new Set(layout.powers.flatMap(({ column }) => powerUnitOf(headings[column]) ?? []));
  if (units.size > 1) refuse('some channels are in dB and some are linear', 'Write all on one scale.');
  layout.powerUnit = [...units][0];
  const [{ column: first, receiver }] = layout.powers;
  // The heading of a wide table's channel holds its frequency, and only what stands apart from it is the power's unit.
  const described = headings[first].channel === undefined ? columns[first] : { name: '', unit: columns[first].unit };
  layout.powerUnitText = unitTextOf(described.name, described.unit);
  layout.powerFactor = factorOf(described);
  const scale = `the powers are taken as ${layout.powerUnit ?? 'linear'}. Give the scale, as in ${setting('power_unit', 'dB')}`;
  if (!options.power_unit) warnOfUnknownUnit(described, 'power', scale, input, receiver);

  const listed = [...layout.powers, ...layout.weather, ...layout.statuses].map(({ column }) => column);
  const used = new Set([
    ...layout.stamps.time,
    ...layout.stamps.date,
    frequency,
    feed,
    azimuth,
    elevation,
    tuning,
    ...layout.receivers,
    ...listed,
  ]);
  const unused = where(() => true).filter((i) => !used.has(i) && columns[i].name !== '');
  if (unused.length > 0) input.warn('unused-columns', `these columns are not read: ${list(unused)}.`);
  return layout;
}
