import { readFileSync } from 'node:fs';
import { packagePath } from '@driftbeam/core';
import parquet from 'parquetjs-lite';
import { arrowFile, fitsFile } from '@driftbeam/ingest/test/binary-files';
import { scratch } from '../test/command';
import { describeWithReferenceData } from '@driftbeam/core/test/reference-data';

function calibrate(...args) {
  const folder = scratch();
  folder.succeed('calibrate', ...args, '--out', 'out');
  return folder.readJson('out/calibration.json');
}

test('a simulated night gives the same scan law from FITS, Arrow and Parquet as from CSV', async () => {
  const csv = packagePath('data/simulated/cyg-a_2000-04-04.csv');
  const rows = readFileSync(csv, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','))
    .map(([time, mhz, power]) => [Date.parse(time) / 1000, Number(mhz), Number(power)]);
  const folder = scratch();
  const double = { type: 'DOUBLE' };
  const schema = new parquet.ParquetSchema({ time: double, frequency_mhz: double, power: double });
  const writer = await parquet.ParquetWriter.openFile(schema, folder.path('night.parquet'));
  for (const [time, frequency_mhz, power] of rows) await writer.appendRow({ time, frequency_mhz, power });
  await writer.close();
  const lawOf = (file) => calibrate(file, '--antenna', 'irkutsk-isr').scan_law.table.map((row) => row.scan_deg);
  const expected = lawOf(csv);
  for (const file of [
    folder.write('night.fits', fitsFile(rows)),
    folder.write('night.arrow', arrowFile(rows, 'file')),
    folder.path('night.parquet'),
  ]) {
    const law = lawOf(file);
    expect(law).toHaveLength(expected.length);
    expect(Math.max(...law.map((deg, i) => Math.abs(deg - expected[i])))).toBeLessThan(0.0005);
  }
}, 120_000);

describeWithReferenceData('HartRAO FITS files', (reference) => {
  test.each([
    [2280, ['cross_width_deg']],
    [12218, ['cross_width_deg', 'scan_width_deg']],
  ])(
    '%s MHz gives the widths of its CSV extracts',
    (mhz, widths) => {
      const beamOf = (name) =>
        calibrate(reference('real/hartrao', name), '--antenna', reference('real/hartrao/antenna.yaml')).beam;
      const [fits, csv] = [beamOf(`hydra-a_${mhz}.fits`), beamOf(`hydra-a_${mhz}_*.csv`)];
      for (const width of widths) expect(Math.abs(fits[width].value / csv[width].value - 1)).toBeLessThan(0.005);
    },
    120_000,
  );
});

describeWithReferenceData("a cloud radar's NetCDF file", (reference) => {
  test('gives the widths of its CSV extract', () => {
    const inCase = (name) => reference('cases/real/cloud-radar-raster', name);
    const beamOf = (name, settings = []) =>
      calibrate(
        inCase(name),
        '--antenna',
        inCase('antenna.yaml'),
        '--no-report',
        ...settings.flatMap((setting) => ['--set', `ingest.${setting}`]),
      ).beam;
    const names = ['columns.power=sun_signal', 'columns.azimuth=gamma+dgamma', 'columns.elevation=omega'];
    // The file states neither of these.
    const [netcdf, csv] = [
      beamOf('sunscan1.nc', [...names, 'frequency_mhz=35200', 'power_unit=dB']),
      beamOf('scan.csv'),
    ];
    for (const width of ['cross_width_deg', 'scan_width_deg'])
      expect(netcdf[width].value).toBeCloseTo(csv[width].value, 3);
  });
});
