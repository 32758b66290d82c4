import { Field, Float64, RecordBatch, Schema, Table, tableToIPC, TimestampSecond, vectorFromArray } from 'apache-arrow';
import { timedFits } from '../../test/binary-files';
import { scratchIngest } from '../../test/ingest-files';

const { ingest } = scratchIngest();
const AT = Date.parse('2025-03-10T07:21:09Z') / 1000;
const OF_DAY_S = 26_469;
const MJDREF = 60_744;

test.each<[number[], object, object?, string[]?]>([
  [[OF_DAY_S + 37], { MJDREF, TCTYP1: 'TAI', TIMESYS: 'UTC' }],
  [[OF_DAY_S + 69.184], {}, { MJDREF, TIMESYS: 'TT' }],
  [[OF_DAY_S], { JDREF: 2_460_744.5, TIMESYS: 'UTC(NIST)' }],
  [[1269], { DATEREF: '2025-03-10T07:00:00' }],
  [[OF_DAY_S - 21_600], { MJDREFI: MJDREF, MJDREFF: 0.25 }],
  [[441], { MJDREF, TIMEUNIT: 'min', TIMEOFFS: 0.15 }],
  [[9000], { MJDREF, TUNIT1: 'ms', TIMEZERI: OF_DAY_S - 10, TIMEZERF: 1 }],
  [[5], { MJDREF, TCRVL1: OF_DAY_S - 8, TCDLT1: 2, TCRPX1: 1 }],
  [[OF_DAY_S - 2], { MJDREF, TIMEPIXR: 0, TIMEDEL: 4 }],
  [[OF_DAY_S + 1], { MJDREF, TIMEPIXR: 0.75, TIMEDEL: 4 }],
  [[2_460_745, (OF_DAY_S + 37) / 86_400 - 0.5], { TTYPE1: 'seen', JDREF: 0, TCTYP1: 'TAI', TCUNI1: 'd' }],
  [[MJDREF + OF_DAY_S / 86_400], { TTYPE1: 'MJD', MJDREF: 51_544, TIMEUNIT: 's' }],
  [[AT], { MJDREF: 40_587 }],
  [[AT], { MJDREF: 0, TUNIT1: 's' }],
  [[9], { TUNIT1: 's' }, { 'DATE-OBS': '2025-03-10T07:21:00' }],
  // astropy counts 794906474 s from 2000-01-01 UTC.
  [[794_906_474], { MJDREF: 51_544 }, {}, ['leap-seconds']],
  [[OF_DAY_S], { MJDREF, TIMELAG: 3 }, {}, ['time-word-unknown']],
  [[OF_DAY_S], { MJDREF, TREFPOS: 'BARYCENTER' }, {}, ['time-word-unknown']],
])('FITS time %j under %j', async (time, cards, primary = {}, codes = []) => {
  const read = await ingest(timedFits(time, cards, primary));
  expect([read.time_unix_s[0], read.codes]).toEqual([expect.closeTo(AT, 3), codes]);
});

test.each([{ TIMESYS: 'TCB' }, { TIMEUNIT: 'cy' }])('%j is refused by name', async (cards) => {
  await expect(ingest(timedFits([1], { MJDREF, ...cards }))).rejects.toThrow(Object.values(cards)[0]);
});

function arrowFile(columns: object, attributes = {}, metadata = {}) {
  const numbers = { f_mhz: vectorFromArray([1420], new Float64()), power: vectorFromArray([1], new Float64()) };
  const table = new Table({ ...columns, ...numbers });
  const fields = table.schema.fields.map(
    ({ name, type }, i) => new Field(name, type, true, new Map(i ? [] : Object.entries(attributes))),
  );
  const schema = new Schema(fields, new Map(Object.entries(metadata)));
  return tableToIPC(new Table(schema, new RecordBatch(schema, table.batches[0].data)), 'file');
}

test.each<[number, object, object?, string[]?]>([
  [1269, { units: 'seconds since 2025-03-10 08:00:00 +01:00', calendar: 'standard' }],
  [AT / 60, { units: 'minutes since 1970-01-01 00:00:00 0:00' }],
  [AT + 37, { time_scale: 'TAI' }],
  [9, { unit: 's' }, { start_time: '2025-03-10T07:21:00Z' }],
  [AT, { calendar: 'noleap' }, {}, ['time-word-unknown']],
])('Arrow time %d with %j', async (value, attributes, metadata = {}, codes = []) => {
  const read = await ingest(arrowFile({ time: vectorFromArray([value], new Float64()) }, attributes, metadata));
  expect([read.time_unix_s[0], read.codes]).toEqual([expect.closeTo(AT, 3), codes]);
});

test.each([{}, { time_zone: 'Europe/Helsinki' }])(
  'a date at a local midnight gives its day and its zone (%j)',
  async (options) => {
    const date = vectorFromArray([Date.parse('2025-03-10T00:00+02:00')], new TimestampSecond('Europe/Helsinki'));
    expect((await ingest(arrowFile({ date, time: vectorFromArray(['09:21:09']) }), options)).time_unix_s[0]).toBe(AT);
  },
);
