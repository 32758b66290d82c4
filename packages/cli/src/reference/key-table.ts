// Markdown tables of the keys in a JSON Schema.
import { type JsonSchema, SOURCE_TITLE } from './json-schemas';

export const code = (text: string): string => `\`${text}\``;

export function markdownTable(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [line(header), `|${'---|'.repeat(header.length)}`, ...rows.map(line)].join('\n');
}

const literal = (value: unknown): string => code(typeof value === 'string' ? value : JSON.stringify(value));
const itemsOf = (schema: JsonSchema): JsonSchema[] => [schema.items ?? []].flat() as JsonSchema[];

function alternativesOf(schema: JsonSchema): JsonSchema[] {
  if (Array.isArray(schema.type)) return schema.type.map((type) => ({ ...schema, type }));
  return (schema.anyOf ?? schema.oneOf)?.flatMap(alternativesOf) ?? [schema];
}

function rangeOf({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: JsonSchema): string {
  const bounds = Object.entries({ '≥': minimum, '>': exclusiveMinimum, '≤': maximum, '<': exclusiveMaximum });
  // zod bounds every integer by the largest safe one, which tells a reader nothing.
  const stated = bounds.filter(([, bound]) => typeof bound === 'number' && Math.abs(bound) < Number.MAX_SAFE_INTEGER);
  return stated.length > 0 ? ` (${stated.map((bound) => bound.join(' ')).join(', ')})` : '';
}

function plainTypeOf(schema: JsonSchema): string {
  if (schema.title === SOURCE_TITLE) return '[source](#source-files)';
  if (schema.enum || 'const' in schema) return (schema.enum ?? [schema.const]).map(literal).join(', ');
  switch (schema.type) {
    case 'array': {
      const length = Array.isArray(schema.items) ? `${schema.items.length} × ` : '';
      return `list of ${length}[${typeOf(itemsOf(schema)[0] ?? {})}]`;
    }
    case 'number':
    case 'integer':
      return `${schema.type}${rangeOf(schema)}`;
    case 'string':
      return schema.format === 'date' ? 'date' : 'text';
    case 'object':
      return 'mapping';
    default:
      return String(schema.type ?? 'anything');
  }
}

function typeOf(schema: JsonSchema): string {
  const given = alternativesOf(schema).filter(({ type }) => type !== 'null');
  return [...new Set(given.map(plainTypeOf))].join(' or ');
}

/** One row for each key, followed by those of the keys under it. */
export function keyRows(schema: JsonSchema, prefix = ''): string[][] {
  return alternativesOf(schema).flatMap((one) => {
    if (prefix && one.title === SOURCE_TITLE) return [];
    if (one.type === 'array') return itemsOf(one).flatMap((item) => keyRows(item, `${prefix}[]`));
    if (typeof one.additionalProperties === 'object') return keyRows(one.additionalProperties, `${prefix}.NAME`);
    return Object.entries((one.properties ?? {}) as Record<string, JsonSchema>).flatMap(([key, value]) => {
      const path = prefix ? `${prefix}.${key}` : key;
      const absent = one.required?.includes(key) ? 'required' : '';
      const row = [code(path), typeOf(value), 'default' in value ? literal(value.default) : absent];
      return [[...row, value.description ?? ''], ...keyRows(value, path)];
    });
  });
}

export const keyTable = (rows: string[][], heading = 'Key'): string =>
  markdownTable([heading, 'Type', 'Default', 'Meaning'], rows);
