import { parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { dishRows } from '../../test/made-up-dish';
import { calibrationOf, inputsOf, madeUpRows, pointed, report, textOf } from '../../test/made-up-result';
import { formatSummary } from '../summary';
import { OPTIONAL_BEAM_FIGURES } from './types';

function rowsWith(figures) {
  const rows = dishRows();
  const added = Object.entries(figures).map(([name, cells]) => ({ band_mhz: 155, frequency_mhz: 155, name, ...cells }));
  return { ...rows, figures: [...rows.figures, ...added] };
}

const ELLIPSE = {
  major_width_deg: { value: 2.4921, sigma: 0.05 },
  minor_width_deg: { value: 1.9136, sigma: 0.04 },
  position_angle_deg: { value: 35.24, sigma: 1.5 },
};

test('the ellipse has its sigmas and its budget, and one beam has no throw', async () => {
  const budget = [
    { band_mhz: 155, figure: 'major_width_deg', cause: 'source size', sigma: 0.04, repeats: true },
    { band_mhz: 155, figure: 'major_width_deg', cause: 'noise', sigma: 0.03, repeats: false },
  ];
  const calibration = await calibrationOf({ ...rowsWith(ELLIPSE), budget }, pointed);
  expect(calibration.beam).toMatchObject(ELLIPSE);
  expect(calibration.beam.major_width_deg.sigma_repeat).toBe(0.03);
  expect(calibration.bands).toEqual([calibration.beam]);
  expect(calibration.budget.map(({ figure }) => figure)).toEqual(['beam.major_width_deg', 'beam.major_width_deg']);
  expect(calibration.beam).not.toHaveProperty('throw_deg');
});

test('a result without these rows has neither the fields nor a word on them', async () => {
  const calibration = await calibrationOf(madeUpRows());
  expect(OPTIONAL_BEAM_FIGURES.filter((name) => name in calibration.beam)).toEqual([]);
  expect(formatSummary(calibration)).not.toMatch(/major|position angle|throw/i);
});

test('a withheld position angle gives its reason', async () => {
  const position_angle_deg = { value: NaN, reason: 'the beam is round' };
  const calibration = await calibrationOf(rowsWith({ ...ELLIPSE, position_angle_deg }), pointed);
  expect(calibration.beam.position_angle_deg).toEqual({ value: null, reason: 'the beam is round' });
  expect(formatSummary(calibration)).toContain('No position angle: the beam is round');
});

test('the summary, the page and the table of figures show the ellipse and the throw', async () => {
  const files = await report(
    inputsOf(rowsWith({ ...ELLIPSE, throw_deg: { value: 4.013, sigma: 0.006 } })),
    pointed,
    true,
  );
  const summary = formatSummary(JSON.parse(textOf(files, 'calibration.json')));
  for (const text of [summary, textOf(files, 'report.html').replace(/<\/th><td>|<\/td><td>/g, ' ')]) {
    expect(text).toMatch(/Major width \(HPBW\) +2\.49° ± 0\.05°/);
    expect(text).toMatch(/Minor width \(HPBW\) +1\.91° ± 0\.04°/);
    expect(text).toMatch(/Position angle +35\.2° ± 1\.5° +of the major axis, from cross towards scan/);
    expect(text).toMatch(/Throw +4\.013° ± 0\.006°/);
  }
  const { content } = files.find(({ path }) => path === 'tables/figures.parquet');
  const rows = await parquetReadObjects({ file: Uint8Array.from(content).buffer, compressors });
  expect(rows.find(({ name }) => name === 'position_angle_deg')).toMatchObject(ELLIPSE.position_angle_deg);
}, 60_000);

test('only the recording of a switched pair states a throw', async () => {
  const rows = dishRows();
  rows.recordings.push({ ...rows.recordings[0], recording: 'pair.fits', throw_deg: 0.25 });
  const [single, switched] = (await calibrationOf(rows, pointed)).recordings;
  expect(single).not.toHaveProperty('throw_deg');
  expect(switched.throw_deg).toBe(0.25);
});
