import { InputError } from '@driftbeam/core';
import { readHeading } from '../column-names';
import { quote, quoteAll, type ReaderInput } from '../reader';
import { type StampColumns, stampColumnsOf, withOneTime } from '../table/stamp-columns';
import type { ColumnName } from '../table/column';
import type { TableHead } from '../table/table';
import { factorOf } from '../table/units';
import type { WeatherOptions } from './options';
import { QUANTITIES, type Quantity, QUANTITY_NAMES, type QuantityName } from './quantities';

const FILLER = /^(in|of|deg|degrees?|град|рт|ст|hg)$/;

type Role = QuantityName | 'time' | 'date';

export interface WeatherLayout {
  stamps: StampColumns;
  readings: { quantity: Quantity; cell: number; name: QuantityName; convert(value: number): number }[];
}

const wordsOf = (name: string): string[] =>
  name
    .normalize('NFKC')
    .toLowerCase()
    // These are ºF, and a unit in two words.
    .replace(/(?<!\p{L})of(?=\P{L}*$)/u, 'f')
    .replace(/(?<!\p{L})in(ch(es)?)?[\s_.]+(of )?hg/u, 'inhg')
    .match(/[\p{L}\d]+/gu) ?? [];

const isUnitOf = ({ unitWord, otherUnits }: Quantity, word: string): boolean =>
  [unitWord, FILLER, ...otherUnits.map(([other]) => other)].some((unit) => unit.test(word));

function names(quantity: Quantity, heading: string): boolean {
  return quantity.name.test(
    wordsOf(heading.replace(/([([])\s*[\d.]+/, '$1'))
      .filter((word) => !isUnitOf(quantity, word))
      .join(' '),
  );
}

export function rolesOf(columns: readonly ColumnName[], chosen: WeatherOptions['columns'] = {}): (Role | undefined)[] {
  const isStandard = (quantity: QuantityName, { attributes }: ColumnName): boolean =>
    QUANTITIES[quantity].standardName.test(attributes?.standard_name ?? '');
  // A standard name, where the file gives one, says more than a heading.
  const holds = (quantity: QuantityName, column: ColumnName): boolean =>
    columns.some((other) => isStandard(quantity, other))
      ? isStandard(quantity, column)
      : names(QUANTITIES[quantity], column.name);
  const headings = columns.map((column) => {
    const { name, unit } = column;
    const quantity = QUANTITY_NAMES.find((candidate) => holds(candidate, column));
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

/** What turns a cell into the quantity's own unit. */
function converterOf(
  column: ColumnName,
  quantity: Quantity,
  input: ReaderInput,
  line?: number,
): (value: number) => number {
  const { name, unit = '' } = column;
  const words = [name, unit].flatMap(wordsOf);
  const others = quantity.otherUnits.filter(([word]) => words.some((one) => word.test(one)));
  const stated = [
    ...(words.some((word) => quantity.unitWord.test(word)) ? [quantity.unit] : []),
    ...others.map(([, other]) => other),
  ];
  if (stated.length > 1) {
    throw new InputError(`the column ${quote(name)} is said to be in ${stated.join(' and in ')}`, {
      file: input.path,
      line,
      remedy: 'State one unit.',
    });
  }
  if (wordsOf(unit).some((word) => !isUnitOf(quantity, word) && !/^(\d+|rh)$/.test(word))) {
    input.warn(
      'unit-unknown',
      `the unit ${quote(unit)} of the column ${quote(name)} is not understood, and is taken as ${stated[0] ?? quantity.unit}.`,
    );
  }
  // CF gives a fraction the unit 1.
  const factor = quantity.unit === 'percent' && unit.trim() === '1' ? 100 : factorOf(column);
  const convert = others.at(0)?.[2];
  return (value) => convert?.(factor * value) ?? factor * value;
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
      `the header has no ${role} column among ${quoteAll(headings)}`,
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
    return cell === undefined
      ? []
      : [{ quantity, cell, name, convert: converterOf(columns[cell], quantity, input, line) }];
  });
  return { stamps: stampColumnsOf(columns, time, date), readings };
}
