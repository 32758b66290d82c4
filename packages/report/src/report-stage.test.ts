import { calibrationOf, inputsOf, madeUpRows, pointed, report, scanned, textOf } from '../test/made-up-result';

test('a three-point result has its law, figures, passes and warnings', async () => {
  const result = await calibrationOf(madeUpRows());
  expect(result).toMatchObject({ format: 1, method: 'three-point', antenna: { name: 'array' }, provenance: {} });
  expect(result.scan_law.k_str).toEqual([0.00022574274, -0.07431684982, 6.83939309295]);
  expect(result.scan_law.support_points[1]).toEqual({ frequency_mhz: 155, scan_deg: 9 });
  expect(result.scan_law.table[0].scan_deg).toBeNull();
  expect(result.scan_law.table[20]).toEqual({
    frequency_mhz: 155,
    scan_deg: 9,
    sigma_deg: null,
    sigma_repeat_deg: null,
    scan_width_deg: null,
    scan_width_sigma_deg: null,
    observed: true,
  });
  expect(result.orientation.turn_deg).toEqual({ value: 7, held: true, reason: 'one source' });
  expect(result.orientation.tilt_deg).toMatchObject({ value: 10, held: true });
  expect(result.beam.scan_width_deg).toEqual({ value: 0.42218, sigma: null });
  expect(result.beam.scan_offset_deg).toEqual({ value: null, reason: 'part of the scan law' });
  expect(result.passes).toMatchObject([
    { source: 'cyg-a', recordings: ['night.csv'], end_utc: '2000-04-04T01:16:39Z', samples_used: 997, sefd_jy: null },
  ]);
  expect(result.unused_passes).toMatchObject([{ source: 'vir-a', reason: 'no transit', start_utc: null }]);
  expect(result.transits[0].time_utc).toBe('2000-04-04T01:05:00Z');
  expect(result.recordings).toMatchObject([{ time_basis: 'UTC', flags: { spike: 3 } }]);
  expect(result.warnings.map((warning) => warning.message)).toEqual([
    'Channel 1 of cyg-a is dead',
    'Channel 2 of cyg-a is dead',
  ]);
});

test('a joint result has a measured turn and no support points', async () => {
  const rows = madeUpRows();
  Object.assign(rows.solution[0], { method: 'joint', turn_deg: 7.25, turn_sigma_deg: 0.003 });
  const result = await calibrationOf(rows);
  expect(result.orientation.turn_deg).toEqual({ value: 7.25, sigma: 0.003 });
  expect(result.scan_law).not.toHaveProperty('support_points');
});

test("a pointed antenna's law is the scan offset of each band, ascending", async () => {
  const rows = madeUpRows();
  rows.solution = [{ band_mhz: 12218, method: 'joint' }, ...rows.solution];
  rows.figures.push({ band_mhz: 12218, frequency_mhz: 12218, name: 'scan_offset_deg', value: 0.002, sigma: 0.001 });
  const result = await calibrationOf(rows, pointed);
  expect(result.scan_law).toMatchObject({
    k_str: null,
    table: [
      { frequency_mhz: 155, scan_deg: null, sigma_deg: null, observed: false },
      { frequency_mhz: 12218, scan_deg: 0.002, sigma_deg: 0.001, observed: true },
    ],
  });
  expect(result.bands.map((beam) => beam.reference_frequency_mhz)).toEqual([12218, 155]);
  expect(result.beam).toEqual(result.bands[0]);
  expect(result.orientation.turn_deg).toEqual({ value: null, reason: expect.stringContaining('pointed') });
});

test('without html it writes the two JSON files and leaves the long tables unread', async () => {
  const inputs = inputsOf(madeUpRows());
  const read = new Set();
  const files = await report(new Proxy(inputs, { get: (_, name) => (read.add(name), inputs[name]) }));
  expect(files.map((file) => file.path)).toEqual(['calibration.json', 'beam-model.json']);
  expect(['angles', 'sections', 'pattern'].filter((name) => read.has(name))).toEqual([]);
  expect(JSON.parse(textOf(files, 'beam-model.json'))).toMatchObject({
    antenna: scanned,
    solution: [{ turn_deg: 7, turn_sigma_deg: null }],
    k_str: [{ exponent: 2 }, { exponent: 1 }, { exponent: 0, coefficient: 6.83939309295 }],
    shape: [{ axis: 'scan', step: 0.01, measured_from: -1 }, { axis: 'cross' }],
  });
});

test('an empty solution is refused', async () => {
  await expect(calibrationOf({ ...madeUpRows(), solution: [] })).rejects.toMatchObject({ exitCode: 2 });
});

test('a recording is explained as a miss only if no branch found a pass in it', async () => {
  const rows = madeUpRows();
  rows.recordings.push({ ...rows.recordings[0], recording: 'noon.csv' });
  const misses = rows.recordings.map(({ recording }) => ({ recording, explanation: 'far off' }));
  const { recordings } = await calibrationOf({ ...rows, misses });
  expect(recordings.map(({ no_source }) => no_source)).toEqual([undefined, 'far off']);
});
