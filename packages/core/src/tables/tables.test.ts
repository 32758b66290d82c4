import { tableFromArrays, tableFromIPC, tableToIPC } from 'apache-arrow';
import fc from 'fast-check';
import { takeRows } from './columns';
import { readColumns, readGroups, readRows } from './read';
import { column, defineTable, optionalColumn } from './spec';
import { makeTable, tableOfRows } from './write';

const EVERY_TYPE = defineTable({
  name: 'every_type',
  description: '',
  columns: {
    f64: column('f64', ''),
    f32: column('f32', ''),
    u8: column('u8', ''),
    i8: column('i8', ''),
    label: column('label', ''),
    text: column('text', ''),
    bool: column('bool', ''),
    bytes: column('bytes', ''),
  },
});
const PAIRS = defineTable({
  name: 'pairs',
  description: '',
  columns: { key: column('label', ''), value: column('f64', ''), extra: optionalColumn('f64', '') },
});

const rows = fc.array(
  fc.record(
    {
      f64: fc.double(),
      f32: fc.float(),
      u8: fc.integer({ min: 0, max: 255 }),
      i8: fc.integer({ min: -128, max: 127 }),
      label: fc.constantFrom('a', 'Лебедь', ''),
      text: fc.string({ unit: 'grapheme' }),
      bool: fc.boolean(),
      bytes: fc.uint8Array(),
    },
    { noNullPrototype: true },
  ),
  { maxLength: 20 },
);

test('every column type survives Arrow IPC, and several tables read as one', () => {
  fc.assert(
    fc.property(fc.array(rows, { maxLength: 3 }), (parts) => {
      const tables = parts.map((part) => tableFromIPC(tableToIPC(tableOfRows(EVERY_TYPE, part), 'file')));
      expect(readRows(EVERY_TYPE, tables)).toEqual(parts.flat());
    }),
    { seed: 1, numRuns: 40, examples: [[[[]]]] },
  );
});

test('equal tables have equal bytes, which the cache relies on', () => {
  const bytes = () => tableToIPC(tableOfRows(PAIRS, [{ key: 'a', value: 1 }]));
  expect(bytes()).toEqual(bytes());
});

test('a run of rows that shares memory is written as those rows alone', () => {
  const columns = readColumns(
    PAIRS,
    tableOfRows(
      PAIRS,
      [...'abcd'].map((key, value) => ({ key, value })),
    ),
  );
  expect(readRows(PAIRS, tableFromIPC(tableToIPC(makeTable(PAIRS, takeRows(columns, [1, 2])))))).toEqual([
    { key: 'b', value: 1 },
    { key: 'c', value: 2 },
  ]);
});

test('groups gather across tables, and an optional column that one lacks is NaN there', () => {
  const first = tableOfRows(PAIRS, [
    { key: 'b', value: 1 },
    { key: 'a', value: 2 },
  ]);
  const groups = readGroups(PAIRS, [first, tableOfRows(PAIRS, [{ key: 'b', value: 3, extra: 4 }])], 'key');
  expect([...groups].map(([key, { value, extra }]) => [key, [...value], extra && [...extra]])).toEqual([
    ['a', [2], undefined],
    ['b', [1, 3], [NaN, 4]],
  ]);
});

test("another program's table is converted, with an empty cell as NaN, or refused by its column", () => {
  expect([...readColumns(PAIRS, tableFromArrays({ key: ['a', 'b'], value: [1, null] })).value]).toEqual([1, NaN]);
  expect(() => readRows(PAIRS, tableFromArrays({ key: ['a'] }))).toThrow('column value of the pairs table is missing');
  expect(() => readRows(PAIRS, tableFromArrays({ key: ['a'], value: ['1'] }))).toThrow('does not hold numbers');
});
