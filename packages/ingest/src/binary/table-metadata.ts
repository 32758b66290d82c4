// What the metadata of an Arrow or Parquet file says of its columns.
import { readAstropyHeader } from '../table/astropy-header';
import type { TypedTable } from './typed-table';

type Metadata = ReadonlyMap<string, string>;

/** An Arrow schema, as far as it is needed. */
export interface Described {
  metadata: Metadata;
  fields: readonly { name: string; type: unknown; metadata: Metadata }[];
}

const MAX_VALUE_LENGTH = 400;

const short = (metadata: Metadata): [string, string][] =>
  [...metadata].filter(
    ([key, value]) =>
      typeof key === 'string' && typeof value === 'string' && value.length <= MAX_VALUE_LENGTH && !key.includes(':'),
  );

/** pandas keeps a frame's `attrs` as JSON. */
function pandasAttributes(metadata: Metadata): [string, unknown][] {
  try {
    const attributes: unknown =
      JSON.parse(metadata.get('PANDAS_ATTRS') ?? 'null') ?? JSON.parse(metadata.get('pandas') ?? '{}').attributes;
    return Object.entries(attributes ?? {});
  } catch {
    return [];
  }
}

/** A function that adds the file's metadata to each of its tables. */
export function describedBy({ metadata, fields }: Described): (table: TypedTable) => TypedTable {
  const astropy = readAstropyHeader(metadata.get('table_meta_yaml') ?? '');
  const pairs = [
    ...short(metadata).filter(([key]) => !/^(pandas|table_meta)/i.test(key)),
    ...pandasAttributes(metadata),
  ];
  const comments = [...pairs.map(([key, value]) => `${key}: ${String(value)}`), ...(astropy?.comments ?? [])];
  return (table) => ({
    ...table,
    comments,
    columns: table.columns.map((column) => {
      const field = fields.find(({ name }) => name === column.name);
      const own = short(field?.metadata ?? new Map());
      const [, duration] = /^Duration<(\w+)>$/.exec(String(field?.type)) ?? [];
      if (duration) own.push(['units', duration.toLowerCase()]);
      return {
        attributes: Object.fromEntries(own),
        ...astropy?.columns.find(({ name }) => name === column.name),
        ...column,
      };
    }),
  });
}
