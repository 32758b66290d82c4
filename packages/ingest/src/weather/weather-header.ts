import { InputError } from '@driftbeam/core';
import { readHeading } from '../column-names';
import { quote } from '../reader';
import { Cells } from '../text/cells';
import type { WeatherOptions } from './options';
import { QUANTITIES, type Quantity, QUANTITY_NAMES, type QuantityName } from './quantities';

const DELIMITERS = ['\t', ';', ',', '|', ' '];
const FILLER = /^(in|deg|degrees?|град|рт|ст|hg)$/;

type Role = QuantityName | 'time' | 'date';

/** A line that may be the header. */
export interface WeatherHeader {
  delimiter: string;
  line: number;
  names: string[];
  roles: (Role | undefined)[];
}

export interface WeatherLayout {
  time: number;
  date?: number;
  timeWords: string[];
  readings: { quantity: Quantity; cell: number; name: QuantityName }[];
}

const wordsOf = (name: string): string[] =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .match(/[\p{L}\d]+/gu) ?? [];

function names({ name, unitWord, otherUnits }: Quantity, heading: string): boolean {
  const isUnit = (word: string): boolean =>
    [unitWord, FILLER, ...otherUnits.map(([other]) => other)].some((unit) => unit.test(word));
  return name.test(
    wordsOf(heading)
      .filter((word) => !isUnit(word))
      .join(' '),
  );
}

function rolesOf(headings: string[], chosen: WeatherOptions['columns'] = {}): WeatherHeader['roles'] {
  const usual = headings.map((heading): Role | undefined => {
    const { role } = readHeading(heading);
    const quantity = QUANTITY_NAMES.find((name) => names(QUANTITIES[name], heading));
    return quantity ?? (role === 'time' || role === 'date' ? role : undefined);
  });
  // A bare t is the time, unless another column is.
  const bare = headings.findIndex((heading) => /^t$/i.test(heading));
  if (bare >= 0 && !usual.includes('time') && !usual.includes('date')) usual[bare] = 'time';
  return usual.map((role, i) => {
    const named = (Object.keys(chosen) as Role[]).find(
      (key) => chosen[key]?.toLowerCase() === headings[i].toLowerCase(),
    );
    return named ?? (role && chosen[role] ? undefined : role);
  });
}

export const isWeatherHeader = ({ roles }: WeatherHeader): boolean =>
  roles.includes('temperature') && (roles.includes('time') || roles.includes('date'));

export function splitLine(text: string, delimiter: string): string[] {
  const bytes = Buffer.from(text.replace(/^\s*(#+|%+|\/\/|!)\s*(columns?:)?/i, ''));
  return new Cells(delimiter).split({ bytes, start: 0, end: bytes.length }).texts();
}

/** A line taken as a header, with the delimiter that makes most sense of it. */
export function asWeatherHeader(text: string, line: number, options: WeatherOptions): WeatherHeader {
  const readings = DELIMITERS.filter((delimiter) => delimiter === ' ' || text.includes(delimiter)).map((delimiter) => {
    // Between spaces, a unit in brackets belongs to the name before it.
    const headings = splitLine(delimiter === ' ' ? text.replace(/\s+(?=[([])/g, '') : text, delimiter);
    return { delimiter, line, names: headings, roles: rolesOf(headings, options.columns) };
  });
  return readings.find(isWeatherHeader) ?? readings[0];
}

/** Gives the columns their roles, or refuses the header. */
export function weatherLayout(header: WeatherHeader, options: WeatherOptions, file: string): WeatherLayout {
  const { names: headings, roles, line } = header;
  const refuse = (reason: string, remedy: string): never => {
    throw new InputError(reason, { file, line, remedy });
  };
  const lacks = (role: Role): never =>
    refuse(
      `the header has no ${role} column among ${headings.slice(0, 12).map(quote).join(', ')}`,
      `Head the columns time and temperature_c, or name it with --set weather.columns.${role}=NAME`,
    );
  const find = (role: Role): number | undefined => {
    const found = roles.flatMap((other, i) => (other === role ? [i] : []));
    if (found.length > 1) {
      const listed = found.map((i) => quote(headings[i]));
      const remedy = `Choose one, as in --set weather.columns.${role}=${listed[0]}`;
      refuse(`the header has more than one ${role} column: ${listed.join(', ')}`, remedy);
    }
    return found.length === 0 && options.columns?.[role] ? lacks(role) : found[0];
  };
  const date = find('date');
  const time = find('time') ?? date ?? lacks('time');
  if (find('temperature') === undefined) lacks('temperature');
  const readings = QUANTITY_NAMES.flatMap((name) => {
    const [quantity, cell]: [Quantity, number | undefined] = [QUANTITIES[name], find(name)];
    if (cell === undefined) return [];
    const other = quantity.otherUnits.find(([unit]) => wordsOf(headings[cell]).some((word) => unit.test(word)));
    if (other) {
      const remedy = `Convert it to ${quantity.unit}, and head it ${quantity.column}.`;
      refuse(`the column ${quote(headings[cell])} is in ${other[1]}`, remedy);
    }
    return [{ quantity, cell, name }];
  });
  return { time, date: date === time ? undefined : date, timeWords: readHeading(headings[time]).words, readings };
}
