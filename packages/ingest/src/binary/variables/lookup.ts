// Finds variables by name or by what they hold, as seen from one group.
import { readHeading, type Role } from '../../column-names';
import { type Catalogue, pathOf, textAttribute, unitOf, type Variable } from './variable';

/** An attribute that holds one number, standing for a variable. */
export interface Constant extends Variable {
  value: number;
}

const NUMBER_AND_UNIT = /^([-+]?\d+(?:\.\d*)?(?:e[-+]?\d+)?) ?([a-z]*)$/i;

export const roleOf = (variable: Variable): Role | undefined => readHeading(variable.name, unitOf(variable)).role;

/** A name such as `dwell_time` may be the time's, but gives way to a usual one. */
export const hasUsualName = (variable: Variable): boolean => !readHeading(variable.name, unitOf(variable)).unusual;

export const isConstant = (variable: Variable): variable is Constant => 'value' in variable;

/** The three marks by which the CF conventions tell a time, whatever its name. */
export const isMarkedTime = (variable: Variable): boolean =>
  / since /i.test(unitOf(variable) ?? '') ||
  textAttribute(variable.attributes, 'standard_name') === 'time' ||
  textAttribute(variable.attributes, 'axis') === 'T';

/** A group and those that hold it, the nearest first. */
export function lineageOf(group: string): string[] {
  return group === '/' ? [group] : [group, ...lineageOf(group.slice(0, group.lastIndexOf('/')) || '/')];
}

function constantsOf({ groups }: Catalogue, group: string): Constant[] {
  return [...(groups.get(group) ?? [])].flatMap(([name, given]) => {
    const [, number, unit] = typeof given === 'string' ? (NUMBER_AND_UNIT.exec(given.trim()) ?? []) : [];
    const values = typeof given === 'string' ? (number ? [Number(number)] : []) : given;
    const attributes = new Map(unit ? [['units', unit]] : []);
    const constant = { name, group, shape: [], dimensions: [], attributes, type: 'f8', unpackedBytes: 0 };
    return values.length === 1 ? [{ ...constant, value: values[0] }] : [];
  });
}

/** The variables and numeric attributes of a group and of those that hold it. A nearer one hides a namesake. */
export function inScope(catalogue: Catalogue, group: string): Variable[] {
  const byName = new Map<string, Variable>();
  for (const path of lineageOf(group)) {
    const own = catalogue.variables.filter((variable) => variable.group === path);
    for (const variable of [...own, ...constantsOf(catalogue, path)]) {
      if (!byName.has(variable.name)) byName.set(variable.name, variable);
    }
  }
  return [...byName.values()];
}

/** Those of this path or name, in any case. An exact match comes alone. */
export function named(variables: readonly Variable[], wanted: string): Variable[] {
  const path = wanted.trim().replace(/^\//, '');
  const tests: ((variable: Variable) => boolean)[] = [
    (variable) => pathOf(variable) === path,
    ({ name }) => name === path,
    (variable) => [pathOf(variable), variable.name].some((text) => text.toLowerCase() === path.toLowerCase()),
  ];
  return tests.map((test) => variables.filter(test)).find((found) => found.length > 0) ?? [];
}
