import {
  FIGURES,
  geometryOf,
  kStrTable,
  loadAntenna,
  NOTES,
  PASS_FITS,
  PASSES,
  PATTERN,
  readRows,
  runStage,
  SECTIONS,
  SOLUTION,
  tableOfRows,
} from '@driftbeam/core';
import { patternStage } from './index';

const RAD = Math.PI / 180;
const antenna = geometryOf(loadAntenna({ value: 'irkutsk-isr', locate: () => ({}) }, '.'));
const rowOf = (spec, cells) => ({
  ...Object.fromEntries(
    Object.entries(spec.columns)
      .filter(([, { optional }]) => !optional)
      .map(([name, { type }]) => [name, type === 'text' ? '' : NaN]),
  ),
  ...cells,
});

// At 154 MHz this radar looks along its normal, so u and v are the sines of the pattern's angles.
const sinc2 = (x) => (x === 0 ? 1 : (Math.sin(Math.PI * x) / (Math.PI * x)) ** 2);
const truth = (u, v) =>
  sinc2((0.886 * u) / (0.5 * RAD)) * (u > 0.565 * RAD ? 2 : 1) * Math.exp(-4 * Math.LN2 * ((v / RAD - 1) / 8) ** 2);

/** Slanting sections from 6° west to 7° east, 1° apart. */
async function synthesise(options = {}, sourceSizeDeg = 0) {
  const sections = Array.from({ length: 14 * 200 }, (_, i) => {
    const u = ((i % 200) / 50 - 2) * RAD;
    const v = (Math.floor(i / 200) - 6) * RAD + 0.3 * u;
    const response = truth(u, v) + 0.001 * Math.sin(i * i);
    return rowOf(SECTIONS, {
      pass: 'p',
      time_unix_s: i,
      frequency_mhz: 154 + Math.floor(i / 200) / 1e6,
      u,
      v,
      response,
    });
  });
  const band = {
    band_mhz: 154,
    low_mhz: 149,
    high_mhz: 163,
    method: 'three-point',
    turn_deg: 7,
    scan_centre_deg: 0,
    cross_centre_deg: 0,
  };
  const rough = {
    rough_scan_width_deg: 0.48,
    rough_cross_width_deg: 8.5,
    scan_form: 'spline',
    cross_form: 'log-spline',
  };
  const inputs = {
    sections: [tableOfRows(SECTIONS, sections)],
    solution: [tableOfRows(SOLUTION, [rowOf(SOLUTION, { ...band, ...rough })])],
    k_str: [kStrTable(antenna.scan_law.k_str)],
    passes: [tableOfRows(PASSES, [rowOf(PASSES, { pass: 'p', source_size_deg: sourceSizeDeg })])],
    pass_fits: [tableOfRows(PASS_FITS, [rowOf(PASS_FITS, { pass: 'p', band_mhz: 154, used: true, peak_excess: 1 })])],
  };
  const tables = await runStage(patternStage, inputs, patternStage.options.parse(options), { antenna });
  return { tables, figures: Object.fromEntries(readRows(FIGURES, tables.figures).map((row) => [row.name, row.value])) };
}

test('the figures of a lopsided beam are those of its formula', async () => {
  const { figures } = await synthesise();
  expect(figures.scan_width_deg).toBeCloseTo(0.5, 2);
  expect(figures.cross_width_deg).toBeCloseTo(8, 1);
  expect(figures.cross_offset_deg).toBeCloseTo(1, 1);
  expect(Math.abs(figures.first_sidelobe_low_db + 13.26)).toBeLessThan(0.2);
  expect(Math.abs(figures.first_sidelobe_high_db + 10.25)).toBeLessThan(0.2);
  // 41253 square degrees over 0.5 × 8 × 1.13 (sinc²) × 1.06 (Gaussian), give or take the sidelobes.
  expect(Math.abs(figures.directivity_dbi - 39.3)).toBeLessThan(0.25);
});

test('the map follows the sections where they are, and is unmeasured elsewhere', async () => {
  const rows = readRows(PATTERN, (await synthesise()).tables.pattern);
  const errors = rows
    .filter((row) => Math.abs(row.beam_cross_deg) < 5)
    .map((row) => row.measured - truth(row.beam_scan_deg * RAD, row.beam_cross_deg * RAD));
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.03);
  const beyond = rows.filter((row) => row.beam_cross_deg < -7 || row.beam_cross_deg > 8);
  expect(beyond.length).toBeGreaterThan(1000);
  expect(beyond.every((row) => Number.isNaN(row.measured) && Number.isNaN(row.fitted))).toBe(true);
});

test('at another frequency the beam narrows with the wavelength and widens with the scan angle', async () => {
  const { figures } = await synthesise({ frequency_mhz: 162 });
  expect(figures.scan_width_deg).toBeCloseTo((0.5 * 154) / 162 / Math.cos(30 * RAD), 2);
  await expect(synthesise({ frequency_mhz: 300 })).rejects.toThrow(/outside the band/);
});

test("a source's size is taken out, until too little of the beam is left", async () => {
  expect((await synthesise({}, 0.3)).figures.scan_width_deg).toBeCloseTo(0.4, 2);
  const { figures, tables } = await synthesise({}, 0.45);
  expect(figures.scan_width_deg).toBeNaN();
  expect(readRows(NOTES, tables.notes).map((note) => note.code)).toEqual(['source-too-large']);
});
