import { checkMessages } from './arrow-messages';
import { describedBy } from './table-metadata';

/** Parquet has no place for a column's metadata, so Arrow's writers keep their schema under a key of the file's. */
export async function parquetDescription(
  pairs: readonly { key: string; value?: string }[] = [],
): Promise<ReturnType<typeof describedBy>> {
  const metadata = new Map(pairs.map(({ key, value }) => [key, value ?? '']));
  const schema = Buffer.from(metadata.get('ARROW:schema') ?? '', 'base64');
  if (schema.length === 0) return describedBy({ metadata, fields: [] });
  checkMessages(schema);
  const { RecordBatchReader } = await import('apache-arrow');
  return describedBy({ metadata, fields: RecordBatchReader.from(schema).open().schema.fields });
}
