import { type Fault, InputError, type Located } from '@driftbeam/core';
import { parseDocument } from 'yaml';

/** One --set STEP.OPTION=VALUE. Where no step has that name, `step` is a stage. */
export interface Override {
  step: string;
  path: string[];
  value: unknown;
  fault: Fault;
}

function parseValue(text: string, fault: Fault): unknown {
  // To YAML a leading star is an alias, and here there is nothing that it could refer to: it is a glob.
  if (text.startsWith('*')) return text;
  try {
    const document = parseDocument(text, { prettyErrors: false, logLevel: 'error' });
    if (document.errors.length > 0) throw document.errors[0];
    return document.toJS();
  } catch (error) {
    const remedy = 'Check the quotes and brackets.';
    throw new InputError(`the value is not valid YAML: ${(error as Error).message}`, { ...fault, remedy });
  }
}

export function parseOverride(setting: string): Override {
  const [, target, text] = /^([^.=]+(?:\.[^.=]+)+)=(.*)$/s.exec(setting) ?? [];
  const fault = { file: `--set ${target ?? setting}` };
  if (!target) {
    const remedy = 'For example: --set pattern.frequency_mhz=158';
    throw new InputError('expected STEP.OPTION=VALUE', { ...fault, remedy });
  }
  const [step, ...path] = target.split('.');
  return { step, path, value: parseValue(text, fault), fault };
}

/** Whether a place is a --set flag, and not a line of a file. */
export const isOverride = ({ file }: Fault): boolean => file?.startsWith('--set ') ?? false;

export function withValue(outer: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  if (Array.isArray(outer) && /^\d+$/.test(key) && Number(key) <= outer.length) {
    return outer.toSpliced(Number(key), 1, withValue(outer[Number(key)], rest, value));
  }
  const fields = (typeof outer === 'object' && !Array.isArray(outer) ? { ...outer } : {}) as Record<string, unknown>;
  return { ...fields, [key]: withValue(fields[key], rest, value) };
}

/** The options with the overrides in place. A fault in an overridden value is laid to its flag. */
export function applyOverrides(options: Located, overrides: readonly Override[]): Located {
  return {
    value: overrides.reduce<unknown>((outer, { path, value }) => withValue(outer, path, value), options.value ?? {}),
    locate: (at) => {
      const overlaps = ({ path }: Override): boolean => path.every((key, i) => i >= at.length || String(at[i]) === key);
      return overrides.findLast(overlaps)?.fault ?? options.locate(at);
    },
  };
}
