import fc from 'fast-check';
import { scratchIngest } from '../../test/ingest-files';

const { ingest, ingestAll } = scratchIngest();
const AT = Date.parse('2025-03-10T07:21:09Z') / 1000;
const iso = (i: number) => new Date(1000 * (AT + 10 * i)).toISOString().slice(0, 19);
const lines = (count: number, write: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => `${write(i)}\n`).join('');
const level = (i: number) => (2 + Math.sin(i * i) / 100).toFixed(4);
const HEADER = 'time,frequency_mhz,power\n';
const plain = (i: number) => `${iso(i)}Z,1420,${level(i)}`;
const ECSV = `# %ECSV 1.0
# ---
# datatype:
# - {name: obs, datatype: string}
# - {name: f, unit: GHz, datatype: float64}
# - {name: power, unit: 0.1 dB, datatype: float32}
# meta: !!omap
# - __serialized_columns__:
#     obs:
#       __class__: astropy.time.core.Time
#       format: iso
#       scale: tai
#       value: !astropy.table.SerializedColumn {name: obs}
# schema: astropy-2.0
obs f power
"2025-03-10 07:21:46.000" 1.42 100
`;

test.each<[string, object?, string[]?]>([
  [ECSV],
  [`${iso(0)}Z,10\n`, { frequency_mhz: 1420 }, ['columns-assumed']],
  [`# roof\n2025-03-10 07:21:09 1420 10\n`, { frequency_unit: 'MHz' }, ['columns-assumed']],
  [`${AT};3;10,0;4\n`, { frequency_mhz: 1420, columns: { power: 3 } }, ['unused-columns']],
  [`Unnamed: 0,f_mhz,power\n${iso(0)},1420,10\n`],
  [`f_mhz power_db\n2025-03-10 07:21:09 1420 10\n`],
  [`| time | f_mhz | power |\n| ${iso(0)} | 1420 | 10 |\n`],
  [`,time,f_mhz,power\n0,${iso(0)},1420,10\n`],
  [`time f(MHz) power\nMar 10 2025 7:21:09 AM 1420 10\n`],
  [`# time f_mhz power\n# local time UTC+1\n2025-03-10 08:21:09 1420 10\n`],
  [`time,freq,power\nTAI,10**6 Hz,dB*100\n2025-03-10 07:21:46,1420,1000\n`],
  [`time,f_mhz,power (bels)\n${AT},1420,10\n`, {}, ['unit-unknown']],
])('the table %j', async (text, options = {}, codes = []) => {
  const read = await ingest(text, options);
  expect([read.time_unix_s[0], read.frequency_mhz[0], read.power[0], read.codes]).toEqual([
    AT,
    1420,
    expect.closeTo(10, 9),
    codes,
  ]);
});

test.each([
  [`${AT},1,2,3\n`, /no header.*\n.*columns.power/],
  [`when,how much\n${AT},1\n`, /no time column among "when"/],
  [ECSV.replace('datatype:\n', 'datatype: [\n'), /ECSV header is damaged/],
])('%j is refused', (text, message) => expect(ingest(text)).rejects.toThrow(message));

test('an elevation past the zenith is folded', async () => {
  const read = await ingest(`time,f_mhz,power,az,el\n${AT},1420,1,350,100\n`);
  expect([read.pointing_azimuth_deg[0], read.pointing_elevation_deg[0]]).toEqual([170, 80]);
});

describe('two polarisations', () => {
  test.each([
    ['LCP,RCP', 'LCP,RCP'],
    ['Power (H),Power (V)', 'H,V'],
    ['pol0_power,pol1_power', 'pol0,pol1'],
    ['power1,power2', '1,2'],
  ])('as the columns %s', async (heads, names) => {
    const read = await ingest(`time,f_mhz,${heads}\n${AT},1420,1,2\n`);
    expect([read.receiver.values.join(), read.codes]).toEqual([names, []]);
  });

  test('as rows that nothing tells apart', async () => {
    const read = await ingest(HEADER + lines(30, (i) => `${plain(i)}\n${iso(i)}Z,1420,3.1`));
    expect(read.codes).toContain('receivers-mixed');
  });

  test('as files, which a copy is not', async () => {
    const [h, v] = [HEADER + lines(30, plain), HEADER + lines(30, (i) => `${iso(i)}Z,1420,${level(i + 1)}`)];
    const names = async (files) => (await ingestAll(files)).map(({ receiver }) => receiver?.values.join());
    expect(await names({ 'cyg_H.csv': h, 'cyg_V.csv': v })).toEqual(['H', 'V']);
    expect(await names({ 'a.csv': h, 'b.csv': h })).toEqual([undefined, undefined]);
  });
});

describe('torn rows', () => {
  const rows = Array.from({ length: 30 }, (_, i) => `${plain(i)}\n`);

  test('are skipped wherever the tear is, and the others stay true', async () => {
    const property = fc.asyncProperty(
      fc.integer({ min: 1, max: 28 }),
      fc.integer({ min: 1, max: 32 }),
      fc.nat(3),
      async (row, kept, zeros) => {
        const read = await ingest(HEADER + rows.with(row, rows[row].slice(0, kept) + '\0'.repeat(zeros)).join(''));
        const whole = [...rows.keys()].filter((i) => i !== row && i !== row + 1);
        expect([[...read.time_unix_s], [...read.power]]).toEqual([
          whole.map((i) => AT + 10 * i),
          whole.map((i) => Number(level(i))),
        ]);
        expect(read.warnings).toMatch(`skipped: 1, the first in line ${row + 2}`);
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 40 });
  });

  test('may hold more zeros than a line may have bytes', async () => {
    expect((await ingest(HEADER + rows.with(9, `${'\0'.repeat(3 << 20)}\n`).join(''))).codes).toEqual(['torn-row']);
  });

  test.each([(i: number) => i % 4 === 1, (i: number) => i > 100 && i < 104])(
    'are an error if many, or in a run (%#)',
    async (bad) => {
      await expect(ingest(HEADER + lines(200, (i) => plain(i) + (bad(i) ? ',5' : '')))).rejects.toThrow(
        'this row has 4',
      );
    },
  );
});

describe("rtl_power's relatives", () => {
  const HACKRF = ['09.000000, 1410000000, 1415000000', '09.020000, 1415000000, 1420000000']
    .map((part) => `2025-03-10, 07:21:${part}, 2500000.00, 8, -10.00, -20.00\n`)
    .join('');
  const sweeps = (rest: string) => lines(2, (i) => `${iso(i).replace('T', ', ')}, ${rest}`);
  const SOAPY = sweeps('1419000000.0, 1420500000.0, 500000.0, 99, -10.0, -20.0, -30.0');

  test('hackrf_sweep has bins from the low edge, and one stamp a sweep', async () => {
    const read = await ingest(HACKRF, { time_zone: 'UTC' });
    expect([read.format, ...read.frequency_mhz]).toEqual(['hackrf_sweep', 1411.25, 1413.75, 1416.25, 1418.75]);
    expect([...new Set(read.time_unix_s)]).toEqual([expect.closeTo(AT + 0.01, 5)]);
  });

  test('soapy_power stamps in UTC, whatever zone is given', async () => {
    const read = await ingest(SOAPY, { time_zone: 2 });
    expect([read.time_unix_s[0], ...read.frequency_mhz.subarray(0, 3)]).toEqual([AT - 5, 1419, 1419.5, 1420]);
    expect(read.warnings).toMatch('soapy_power');
  });

  test.each([
    ['10.007, 9.9739', 10.007, ['linear-assumed']],
    ['1.2e+05, 1.3e+05', 1.2e5, ['linear-assumed']],
    ['20.00, 9.97', 100, []],
  ])('the values %s', async (values, power, codes) => {
    const read = await ingest(sweeps(`1419000000, 1420000000, 500000, 99, ${values}`), { time_zone: 'UTC' });
    expect([read.power[0], read.codes]).toEqual([power, codes]);
  });

  test('a step that was rounded for printing still fills its band', async () => {
    const read = await ingest(sweeps(`1419000000, 1420000000, 30.52, 99${', -1.00'.repeat(32_769)}`));
    expect([read.power.length, read.frequency_mhz[0], read.frequency_mhz[32_767]]).toEqual([65_536, 1419, 1419.999969]);
  });

  const FILES = [
    ECSV,
    HACKRF,
    SOAPY,
    lines(4, plain),
    `# start: 10 Mar 2025 07:21 CET\n# tz: UTC+1\nt (10 ms),f_mhz,H,V\n0,1420,1,2\n5,1420,1,2\n`,
  ];
  test('these and the other forms, cut or mutated, give a result or a clear error', async () => {
    const changes = fc.array(fc.tuple(fc.noBias(fc.nat(999)), fc.nat(255)), { maxLength: 3 });
    const property = fc.asyncProperty(fc.constantFrom(...FILES), changes, fc.nat(60), async (text, edits, lost) => {
      const bytes = Buffer.from(text);
      for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
      await ingest(bytes.subarray(0, bytes.length - lost)).then(
        ({ time_unix_s }) => expect(time_unix_s.every(Number.isFinite)).toBe(true),
        (error) => expect(error).toMatchObject({ exitCode: 2 }),
      );
    });
    await fc.assert(property, { seed: 3, numRuns: 200 });
  });
});
