import fc from 'fast-check';
import { csvLines, preciseUtc } from './csv';
import { column, defineTable } from './spec';
import { tableOfRows } from './write';

const SPEC = defineTable({
  name: 'toy',
  description: '',
  columns: { name: column('text', ''), time_unix_s: column('f64', ''), gain: column('f32', '') },
});
const linesOf = (...rows) => [...csvLines(SPEC, tableOfRows(SPEC, rows))];

test('puts UTC beside Unix seconds, and leaves NaN empty', () => {
  expect(
    linesOf({ name: 'a,"b"', time_unix_s: 1e9 + 0.25, gain: -0.1 }, { name: '', time_unix_s: NaN, gain: NaN }),
  ).toEqual([
    'name,time_unix_s,time_utc,gain\n',
    '"a,""b""",1000000000.25,2001-09-09T01:46:40.250000Z,-0.1\n',
    ',,,\n',
  ]);
  expect(preciseUtc(59.9999999)).toBe('1970-01-01T00:01:00.000000Z');
});

test.each(['=1+1', '+1', '-1', '@A1', ' =1'])('keeps %j as text', (name) => {
  expect(linesOf({ name, time_unix_s: NaN, gain: 1 })[1]).toBe(`'${name},,,1\n`);
});

test('every number reads back as itself', () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true }), fc.float({ noNaN: true }), (time_unix_s, gain) => {
      const cells = linesOf({ name: '', time_unix_s, gain })[1].split(',');
      return Number(cells[1]) === time_unix_s && Math.fround(Number(cells[3])) === gain;
    }),
    { seed: 1 },
  );
});
