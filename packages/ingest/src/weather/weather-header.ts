import { InputError } from '@driftbeam/core';
import { readHeading } from '../column-names';
import { quote, type ReaderInput } from '../reader';
import { type StampColumns, stampColumnsOf, withOneTime } from '../table/stamp-columns';
import type { ColumnName } from '../table/column';
import type { TableHead } from '../table/table';
import { factorOf } from '../table/units';
import type { WeatherOptions } from './options';
import { QUANTITIES, type Quantity, QUANTITY_NAMES, type QuantityName } from './quantities';

const FILLER = /^(in|deg|degrees?|град|рт|ст|hg)$/;

type Role = QuantityName | 'time' | 'date';

export interface WeatherLayout {
  stamps: StampColumns;
  readings: { quantity: Quantity; cell: number; name: QuantityName; factor: number }[];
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
    wordsOf(heading.replace(/([([])\s*[\d.]+/, '$1'))
      .filter((word) => !isUnit(word))
      .join(' '),
  );
}

export function rolesOf(columns: readonly ColumnName[], chosen: WeatherOptions['columns'] = {}): (Role | undefined)[] {
  const headings = columns.map(({ name, unit }) => {
    const quantity = QUANTITY_NAMES.find((candidate) => names(QUANTITIES[candidate], name));
    const { role, ...heading } = readHeading(name, unit);
    return { ...heading, role: quantity ?? (role === 'time' || role === 'date' ? role : undefined) };
  });
  const usual = withOneTime(columns, headings).map(({ role }) => role);
  // A bare t is the time, unless another column is.
  const bare = columns.findIndex(({ name }) => /^t$/i.test(name));
  if (bare >= 0 && !usual.includes('time') && !usual.includes('date')) usual[bare] = 'time';
  return usual.map((role, i) => {
    const named = (Object.keys(chosen) as Role[]).find(
      (key) => chosen[key]?.toLowerCase() === columns[i].name.toLowerCase(),
    );
    return named ?? (role && chosen[role] ? undefined : role);
  });
}

/** Gives the columns their roles, or refuses the header. */
export function weatherLayout(
  { columns, text }: TableHead,
  options: WeatherOptions,
  input: ReaderInput,
): WeatherLayout {
  const [file, line] = [input.path, text?.line];
  const headings = columns.map(({ name }) => name);
  const roles = rolesOf(columns, options.columns);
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
    const { unit = '' } = columns[cell];
    const words = wordsOf(`${headings[cell]} ${unit}`);
    const other = quantity.otherUnits.find(([word]) => words.some((one) => word.test(one)));
    if (other) {
      const remedy = `Convert it to ${quantity.unit}, and head it ${quantity.column}.`;
      refuse(`the column ${quote(headings[cell])} is in ${other[1]}`, remedy);
    }
    if (wordsOf(unit).some((word) => !quantity.unitWord.test(word) && !FILLER.test(word) && !/^(\d+|rh)$/.test(word))) {
      input.warn(
        'unit-unknown',
        `the unit ${quote(unit)} of the column ${quote(headings[cell])} is not understood, and is taken as ${quantity.unit}.`,
      );
    }
    return [{ quantity, cell, name, factor: factorOf(columns[cell]) }];
  });
  return { stamps: stampColumnsOf(columns, time, date), readings };
}
