// Which variables of a file make a recording's table.
import { InputError } from '@driftbeam/core';
import type { Role } from '../../column-names';
import { setting } from '../../options';
import { quote, type ReaderInput } from '../../reader';
import { axesOf, type Axis, mayBeSame, placesAmong } from './axes';
import { hasUsualName, inScope, isMarkedTime, named, roleOf } from './lookup';
import { type Catalogue, pathOf, sizeOf, unitOf, type Variable } from './variable';

export interface ChosenColumn {
  name: string;
  role?: Role;
  /** Its cells are the sum of these. The first gives the unit. */
  terms: Variable[];
}

export interface ChosenTable {
  group: string;
  axes: Axis[];
  /** A table that is no recording may have none. */
  time?: ChosenColumn;
  columns: ChosenColumn[];
}

const MOST_LISTED = 20;
/** One of several receivers' powers, such as `power_h`. */
const RECEIVER_POWER = /^(power|pwr)[\s_.-]/i;

const listOf = (names: string[]): string =>
  names.slice(0, MOST_LISTED).map(quote).join(', ') + (names.length > MOST_LISTED ? ', ...' : '');
const isArray = (variable: Variable): boolean => axesOf(variable).length > 0;
const isPower = ({ role, name }: Pick<ChosenColumn, 'role' | 'name'>): boolean =>
  role ? role === 'power' : RECEIVER_POWER.test(name);
const isTime = (variable: Variable): boolean => isMarkedTime(variable) || /^(time|date)$/.test(roleOf(variable) ?? '');
const shapeText = ({ shape, dimensions }: Variable): string =>
  shape.map((length, i) => (dimensions[i] ? `${length} of ${quote(dimensions[i])}` : length)).join(' by ');

function refuse({ path }: ReaderInput, reason: string, remedy: string): never {
  throw new InputError(reason, { file: path, remedy });
}

function refuseTimeless({ variables }: Catalogue, input: ReaderInput): never {
  if (!variables.some((variable) => axesOf(variable).length === 1)) {
    const held = variables.filter(isArray).map(pathOf);
    const what = held.length > 0 ? `images or matrices alone (${listOf(held)})` : 'no array';
    refuse(input, `the file holds ${what}, and no variable along time`, 'Write time and power as a variable each.');
  }
  const remedy = `Name it with ${setting('columns.time', 'NAME')}`;
  return refuse(input, `the file has no time variable among ${listOf(variables.map(pathOf))}`, remedy);
}

/** The groups to read. Several may be one time's polarisations as well as one after another, so the user joins them. */
export function chooseGroups(catalogue: Catalogue, input: ReaderInput): string[] {
  const { tables, columns } = input.options;
  const arrays = catalogue.variables.filter(isArray);
  const groupsOf = (variables: Variable[]): string[] => [...new Set(variables.map(({ group }) => group))];
  if (tables !== undefined) {
    const all = groupsOf(arrays);
    const find = (wanted: string): string =>
      all.find((group) => group === `/${wanted.replace(/^\//, '')}`) ??
      refuse(input, `there is no group or table ${quote(wanted)}`, `Choose among ${listOf(all)}.`);
    return [...new Set([tables].flat().map((wanted) => find(String(wanted))))];
  }
  const candidates = [
    columns?.power === undefined ? [] : named(arrays, String(columns.power)),
    arrays.filter((variable) => isPower({ name: variable.name, role: roleOf(variable) })),
    columns?.time === undefined ? arrays.filter(isTime) : named(arrays, String(columns.time)),
    arrays,
  ];
  const groups = groupsOf(candidates.find((found) => found.length > 0) ?? []);
  if (groups.length === 0 || (groups.length > 1 && !arrays.some(isTime) && columns?.time === undefined))
    refuseTimeless(catalogue, input);
  if (groups.length === 1) return groups;
  const remedy = `Choose one, as in ${setting('tables', quote(groups[0]))}, or give a list of those that follow each other in time.`;
  return refuse(input, `several groups may hold recordings: ${listOf(groups)}`, remedy);
}

/** The columns that the options name. A name may be a path, an attribute's, or a sum such as `azi+northangle`. */
function namedColumns(catalogue: Catalogue, scope: Variable[], input: ReaderInput): ChosenColumn[] {
  const find = (name: string): Variable | undefined => {
    const [near, anywhere] = [named(scope, name), named(catalogue.variables, name)];
    return near[0] ?? (anywhere.length === 1 ? anywhere[0] : undefined);
  };
  const given = Object.entries(input.options.columns ?? {}) as [Role, string | number | false | undefined][];
  return given.flatMap(([role, wanted]) => {
    if (wanted === false || wanted === undefined) return [];
    const name = String(wanted);
    const lacks = (term: string): never =>
      refuse(
        input,
        `no one variable is named ${quote(term)} among ${listOf(catalogue.variables.map(pathOf))}`,
        `Name the ${role} with ${setting(`columns.${role}`, 'NAME')}, and its group too if several have that name.`,
      );
    const terms = (find(name) ? [name] : name.split('+')).map((term) => find(term) ?? lacks(term));
    const isAddable = (term: Variable): boolean =>
      term.type !== 'text' && [undefined, unitOf(terms[0])].includes(unitOf(term));
    if (terms.length > 1 && !terms.every(isAddable))
      refuse(input, `the terms of ${quote(name)} are not numbers in one unit`, 'Name one variable.');
    return [{ name, role, terms }];
  });
}

/** One value stands for a column only where it is surely meant so. A lone `elevation` is as often the site's height. */
function standsForColumn(variable: Variable, { options }: ReaderInput): boolean {
  const role = roleOf(variable);
  if (role === 'frequency') return options.frequency_mhz === undefined;
  return (role === 'azimuth' || role === 'elevation') && /^(deg|rad)/i.test(unitOf(variable) ?? '');
}

function tableAxes(time: Variable, power: Variable | undefined, input: ReaderInput): Axis[] {
  if (!power) return axesOf(time);
  const own = axesOf(power);
  const places = placesAmong(time, own);
  if (places) return [...places.map((place) => own[place]), ...own.filter((_, i) => !places.includes(i))];
  const shapes = `${quote(pathOf(power))} is ${shapeText(power)}, and ${quote(pathOf(time))} is ${shapeText(time)}`;
  return axesOf(time).every((axis) => own.some((other) => mayBeSame(axis, other)))
    ? refuse(input, `${shapes}, so either axis could be time`, 'Attach dimension scales, or write NetCDF.')
    : refuse(
        input,
        `${shapes}, so the power does not lie along that time`,
        `Name the two with ${setting('columns.time', 'NAME')} and ${setting('columns.power', 'NAME')}`,
      );
}

/** Samples along an axis that nothing labels, such as range gates, would pass for repeats of one. */
function refuseUnlabelledAxis({ axes, time, columns }: ChosenTable, input: ReaderInput): void {
  if (!time) return;
  const labels = [time, ...columns.filter(({ role }) => /^(frequency|receiver|feed)$/.test(role ?? ''))];
  const labelled = labels.flatMap(({ terms }) => terms.flatMap((term) => placesAmong(term, axes) ?? []));
  const loose = axes.find((_, i) => !labelled.includes(i));
  if (!loose) return;
  refuse(
    input,
    `the power has an axis${loose.name ? ` ${quote(loose.name)}` : ''} of ${loose.length} places that is not time, frequency or receiver`,
    `Name its variable with ${setting('columns.frequency', 'NAME')} or ${setting('columns.receiver', 'NAME')}, or else average over it first.`,
  );
}

export function chooseColumns(catalogue: Catalogue, group: string, input: ReaderInput): ChosenTable {
  const scope = inScope(catalogue, group);
  const chosen = namedColumns(catalogue, scope, input);
  const taken = new Set(chosen.flatMap(({ terms }) => terms));
  const unnamed = scope
    .filter((variable) => !taken.has(variable))
    .map((variable): ChosenColumn => {
      const role = roleOf(variable);
      const isOverruled = role && input.options.columns?.[role] !== undefined;
      return { name: variable.name, role: isOverruled ? undefined : role, terms: [variable] };
    });
  const arrays = [...chosen, ...unnamed.filter(({ terms }) => isArray(terms[0]))];
  const power = arrays.find(({ role }) => role === 'power') ?? arrays.find(isPower);
  const times = [
    ...chosen.filter(({ role }) => role === 'time'),
    ...arrays.filter(({ role, terms }) => role === 'time' && hasUsualName(terms[0])),
    ...arrays.filter(({ role, terms }) => (role ?? 'time') === 'time' && isMarkedTime(terms[0])),
    ...arrays.filter(({ role }) => role === 'time'),
    ...arrays.filter(({ role }) => role === 'date'),
  ];
  const isAlongPower = ({ terms }: ChosenColumn): boolean => !power || !!placesAmong(terms[0], axesOf(power.terms[0]));
  const time: ChosenColumn | undefined = (chosen.includes(times[0]) ? undefined : times.find(isAlongPower)) ?? times[0];
  const leading = time ?? (input.divert && arrays[0]) ?? refuseTimeless(catalogue, input);
  const axes = tableAxes(leading.terms[0], power?.terms[0], input);
  const fits = ({ terms }: ChosenColumn): boolean => terms.every((term) => placesAmong(term, axes));
  const misfit = chosen.find((column) => !fits(column));
  if (misfit) {
    const reason = `${quote(misfit.name)} is ${shapeText(misfit.terms[0])}, and does not lie along the recording's axes`;
    refuse(input, reason, `Name another with ${setting(`columns.${misfit.role}`, 'NAME')}`);
  }
  // What does not fit, and has no role, stays among the columns to be named as unread.
  const columns = arrays.filter((column) => !column.role || fits(column));
  for (const column of unnamed) {
    const [variable] = column.terms;
    const isFree = column.role && !columns.some(({ role }) => role === column.role);
    if (isFree && sizeOf(variable.shape) === 1 && standsForColumn(variable, input)) columns.push(column);
  }
  const table = { group, axes, time, columns };
  refuseUnlabelledAxis(table, input);
  return table;
}

/** Whether a column may be read. Of the many arrays that may have the power's shape, only those with a role are unpacked. */
export const isWorthReading = (column: ChosenColumn, axes: Axis[]): boolean =>
  column.terms.every((term) => placesAmong(term, axes)) &&
  (column.role !== undefined || isPower(column) || column.terms.every((term) => axesOf(term).length < 2));
