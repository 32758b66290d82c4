import { column, defineTable, tableOfRows } from '@driftbeam/core';
import fc from 'fast-check';
import { parquetReadObjects } from 'hyparquet';
import { toParquet } from './parquet';

const types = { wide: 'f64', narrow: 'f32', flag: 'u8', feed: 'i8', pass: 'label', note: 'text', used: 'bool' };
const spec = defineTable({
  name: 'trial',
  description: '',
  columns: Object.fromEntries(
    Object.entries({ ...types, time_unix_s: 'f64' }).map(([name, type]) => [name, column(type, '')]),
  ),
});

const row = fc.record({
  wide: fc.double(),
  narrow: fc.float(),
  flag: fc.nat(255),
  feed: fc.constantFrom(-1, 1),
  pass: fc.constantFrom('Лебедь A', 'cas-a'),
  note: fc.string(),
  used: fc.boolean(),
  time_unix_s: fc.oneof(
    { weight: 9, arbitrary: fc.integer({ min: -1e9, max: 2e9 }).map((seconds) => seconds + 0.25) },
    { weight: 1, arbitrary: fc.constant(NaN) },
  ),
});

test('another reader gets every value back, with times also as timestamps', async () => {
  const property = fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 400, size: 'max' }), async (rows) => {
    const bytes = await toParquet(spec, tableOfRows(spec, rows));
    const read = await parquetReadObjects({ file: Uint8Array.from(bytes).buffer });
    expect(read.map((cells) => ({ ...cells, time_utc: cells.time_utc?.getTime() ?? NaN }))).toEqual(
      rows.map((cells) => ({ ...cells, time_utc: 1000 * cells.time_unix_s })),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});
