import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { NOTES, readRows, runStage, WEATHER } from '@driftbeam/core';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { weatherStage } from './weather-stage';

const folder = mkdtempSync(join(tmpdir(), 'driftbeam-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

async function read(text: string | Uint8Array, options = {}) {
  const file = { path: join(folder, 'air.csv'), name: 'air.csv' };
  writeFileSync(file.path, text);
  const tables = await runStage(weatherStage, {}, { files: file.path, ...options }, { antenna: undefined, file });
  return { rows: readRows(WEATHER, tables.weather), codes: readRows(NOTES, tables.notes).map(({ code }) => code) };
}

const AT_FIVE = Date.parse('2025-01-15T05:00:00Z') / 1000;
const T = '2025-01-15T05:00:00Z';

test.each<[string | Uint8Array, object?]>([
  [`time,temperature_c\n${T},-18.5\n`],
  [`time,temperature_c\n${T},-18.5`],
  [`time,temperature_c\n${T},-18.5\n`, { time_zone: '+08:00' }],
  ['time_utc,temp\n2025-01-15 05:00,-18.5\n', { time_zone: '+08:00' }],
  ['Date Time,Air temperature (°C)\n2025-01-15 13:00,-18.5\n', { time_zone: 'Asia/Irkutsk' }],
  ['Метеостанция\r\nДата;Время;Температура, °С\r\n15.01.2025;05:00;-18,5\r\n;;\r\n'],
  ['# time zone: CET\ntime,temp (0.1 °C)\n15 Jan 2025 06:00,-185\n', { time_zone: '+08:00' }],
  [tableToIPC(tableFromArrays({ time: [AT_FIVE], temperature_c: [-18.5] }))],
  [`# t T [C]\n${AT_FIVE} -18.5\n`],
  [`time\ttemperature\nUTC\tdegC\n${T}\t-18.5\ntime\ttemperature\n`],
  [`time,temperature,outside\n${T},21,-18.5\n`, { columns: { temperature: 'outside' } }],
])('form %#', async (text, options = {}) => {
  expect(await read(text, options)).toEqual({ rows: [{ time_unix_s: AT_FIVE, temperature_c: -18.5 }], codes: [] });
});

test('rows are put in order, and nines are no reading unless they are a possible one', async () => {
  const lines = [`${AT_FIVE + 60},-9.9,999.9,99`, `${AT_FIVE + 30},-999,970,50`, `${AT_FIVE},1,-9999,`];
  expect(await read(`time,temperature_c,pressure_hpa,RH (%)\n${lines.join('\n')}\n`)).toEqual({
    rows: [
      { time_unix_s: AT_FIVE, temperature_c: 1, pressure_hpa: NaN, humidity_percent: NaN },
      { time_unix_s: AT_FIVE + 60, temperature_c: -9.9, pressure_hpa: 999.9, humidity_percent: 99 },
    ],
    codes: ['weather-sentinels'],
  });
});

test('a last row torn by a power cut is left out', async () => {
  const { rows, codes } = await read(`time,temperature_c\n${T},-18.5\n2025-01-15T05:10:00Z,-1`);
  expect([rows.length, codes]).toEqual([1, ['last-line-cut']]);
});

test.each([
  [`time,temperature_c\n${T},254.6\n`, /air.csv:2: .*looks like kelvin/],
  [`time,Temperature (°F)\n${T},20\n`, /air.csv:1: .*is in Fahrenheit/],
  [`time,temperature\n,°F\n${T},20\n`, /is in Fahrenheit/],
  [`time,temp,pressure\n${T},1,96800\n`, /looks like Pa/],
  [`time,temp,pressure_mmHg\n${T},1,720\n`, /is in mmHg/],
  [`time,temperature_c\n${T},-18,5\n`, /:2: the header has 2 cells and this row has 3/],
  [`time,temperature_c\n${T},cold\n`, /"cold" is not a valid temperature/],
  ['time,temperature_c\n2025-02-30T05:00:00Z,1\n', /is not a valid time/],
  ['time,temperature_c\n03/04/2025 05:00,1\n', /--set weather\.date_order=/],
  [`time,temp,temperature\n${T},1,2\n`, /more than one temperature column/],
  [`time,power\n${T},1\n`, /no temperature column among "time", "power"/],
  [`time,temperature_c\n${T},-999\n`, /has no temperature/],
  ['', /is empty/],
  ['PAR1....', /Parquet file is damaged/],
])('refuses %j', (text, message) => expect(read(text)).rejects.toThrow(message));
