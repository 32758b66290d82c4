// A stage's options as users write them: one value may stand for a list, and a faulty list is shown a good one.
import { check, InputError, type Located, type Stage, within } from '@driftbeam/core';
import { stringify } from 'yaml';
import { z } from 'zod';
import { isOverride, withValue } from './overrides';

type JsonSchema = z.core.JSONSchema.JSONSchema;

/** The options, with each single value that stands for a list put in one. */
export function withLists({ options }: Stage, given: Located): Located {
  const single = options
    .safeParse(given.value)
    .error?.issues.filter((issue) => issue.code === 'invalid_type' && issue.expected === 'array')
    .map(({ path }) => ({ path: path.map(String), value: within(given, ...(path as string[])).value }))
    .filter(({ value }) => value !== undefined && value !== null);
  if (!single?.length) return given;
  return { ...given, value: single.reduce((all, { path, value }) => withValue(all, path, [value]), given.value) };
}

const choicesOf = (schema: JsonSchema): JsonSchema[] => schema.anyOf ?? [schema];

/** The schema's own example or default; or else its form, with names in capitals for the values. */
function exampleOf(schema: JsonSchema): unknown {
  const [stated] = [...(schema.examples ?? []), schema.default, ...(schema.enum ?? [])].filter(
    (value) => value !== undefined && !(Array.isArray(value) && value.length === 0),
  );
  if (stated !== undefined) return stated;
  if (schema.anyOf) return exampleOf(schema.anyOf.find(({ type }) => type === 'array') ?? schema.anyOf[0]);
  if (schema.type === 'object') {
    const keys = schema.required ?? [];
    return Object.fromEntries(keys.map((key) => [key, exampleOf(schema.properties?.[key] as JsonSchema)]));
  }
  if (schema.type !== 'array') return schema.type === 'string' ? 'TEXT' : String(schema.type ?? 'value').toUpperCase();
  const items = [schema.prefixItems ?? schema.items ?? {}].flat().map((item) => exampleOf(item as JsonSchema));
  return items.length === 1 && typeof items[0] !== 'object' ? [items[0], items[0]] : items;
}

/** An example of the list option that an error speaks of, if it speaks of one. */
function listExample(stage: Stage, options: Located, { reason, fault }: InputError): string | undefined {
  const { properties = {} } = z.toJSONSchema(stage.options, { io: 'input', unrepresentable: 'any' });
  const faulty = stage.options.safeParse(options.value).error?.issues.map(({ path }) => String(path[0])) ?? [];
  const name = faulty.find((key) => Object.hasOwn(properties, key) && reason.includes(key));
  const schema = name === undefined ? {} : (properties[name] as JsonSchema);
  if (!choicesOf(schema).some(({ type }) => type === 'array')) return undefined;
  const value = stringify(exampleOf(schema), {
    collectionStyle: 'flow',
    flowCollectionPadding: false,
    lineWidth: 0,
  }).trim();
  if (!isOverride(fault)) return `${name}: ${value}`;
  const [target] = (fault.file ?? '').slice('--set '.length).split('.');
  return `--set '${target === name ? '' : `${target}.`}${name}=${value}'`;
}

export function checkOptions(stage: Stage, given: Located, subject: string): unknown {
  const options = withLists(stage, given);
  try {
    return check(stage.options, options, subject);
  } catch (error) {
    const example = error instanceof InputError && listExample(stage, options, error);
    if (!example) throw error;
    const remedy = `${error.fault.remedy} It takes one value or a list, for example: ${example}`;
    throw new InputError(error.reason, { ...error.fault, remedy });
  }
}
