import { shapeToRows, startingShape } from '@driftbeam/beam-model';
import { asinDeg, sinDeg } from '@driftbeam/core';
import fc from 'fast-check';
import { inputsOf, madeUpRows, scanned, START_S, steps } from '../../test/made-up-result';
import { inUnits } from '../../test/read-plot';
import { buildCalibration } from '../calibration/calibration';
import { verdictSection } from '../page/verdict';
import { allCharts } from './charts';
import { residualsOf } from './residuals';
import { bandOutline, FLAG_COLOUR, nthColour } from './series';
import { surfaceScene } from './surface-scene';

function chartOf(rows, name) {
  const inputs = inputsOf(rows);
  return allCharts(inputs, buildCalibration(inputs, scanned), scanned).find((chart) => chart.name === name);
}

/** Where each piece of the last mark in that colour starts, in the units of the axes. */
function pointsOf({ plot }, colour) {
  const { path } = plot.marks.findLast(({ stroke, fill }) => (stroke ?? fill) === colour);
  return inUnits(plot, path.match(/M[-\d.]+,[-\d.]+/g).join(''));
}

test('a flagged sample is marked at its time and frequency', () => {
  const rows = madeUpRows();
  rows.angles[803].flag = 2;
  const [[timeS, topMhz], ...others] = pointsOf(chartOf(rows, 'waterfall-1'), FLAG_COLOUR);
  expect(others).toEqual([]);
  expect(Math.abs(timeS - START_S - 803)).toBeLessThan(8);
  expect(topMhz).toBeCloseTo(155.1 + 0.05, 2);
  expect(pointsOf(chartOf(rows, 'power-1'), FLAG_COLOUR)[0][0] - START_S).toBeCloseTo(803, 0);
});

test('a law 1° below the nominal one is drawn at -1°', () => {
  const points = pointsOf(chartOf(madeUpRows(), 'scan-law-difference'), nthColour(0));
  expect(points.map(([, y]) => y)).toEqual(Array(5).fill(expect.closeTo(-1, 2)));
});

test('transits are drawn in the frame of the measured turn', () => {
  const rows = madeUpRows();
  rows.solution[0].turn_deg += 0.25;
  // On the normal of an antenna tilted by 10°, a turn moves the scan angle by -turn × sin(tilt).
  const [, missDeg] = pointsOf(chartOf(rows, 'scan-law-observed'), nthColour(0))[2];
  expect(missDeg).toBeCloseTo(-0.25 * sinDeg(10), 3);
});

test('a band is broken where its width is unknown', () => {
  expect(bandOutline({ x: [0, 1, 2, 3], y: [5, 6, 7, 8] }, [1, 2, NaN, 3])).toEqual({
    x: [0, 1, 1, 0, NaN, 3, 3, NaN],
    y: [6, 8, 4, 4, NaN, 11, 5, NaN],
  });
});

test('a source a third as wide as the beam leaves no residual, and a bump leaves its height', () => {
  const rows = madeUpRows();
  const [width, size] = [sinDeg(0.6), sinDeg(0.2)];
  const seen = Math.hypot(width, size);
  const band = (widthDeg) => ({
    ...rows.solution[0],
    rough_scan_width_deg: widthDeg,
    rough_cross_width_deg: widthDeg,
    scan_form: 'gaussian',
    cross_form: 'gaussian',
  });
  rows.shape = shapeToRows(155, startingShape(band(0.6), [{ scan: [0, -1, 1, 0, 0], cross: [0, 0, 0, -1, 1] }]));
  rows.solution = [band(Math.hypot(0.6, 0.2))];
  rows.passes[0].source_size_deg = 0.2;
  rows.transits = [];
  rows.sections = steps(9, -width, width / 4).map((u, i) => ({
    ...rows.sections[0],
    u,
    v: 0,
    response: (width / seen) ** 2 * 2 ** -(((2 * u) / seen) ** 2) + (i === 6 ? 0.03 : 0),
  }));
  const inputs = inputsOf(rows);
  const { beam, passes } = buildCalibration(inputs, scanned);
  const [{ percent }] = residualsOf(inputs, beam, passes, 'joint');
  expect(percent).toEqual([0, 0, 0, 0, 0, 0, 3, 0, 0].map((value) => expect.closeTo(value, 1)));
});

test("each pass's offset is drawn in its source's colour", () => {
  const rows = madeUpRows();
  const [first] = rows.pass_fits;
  rows.pass_fits = [
    { ...first, cross_offset_deg: 0.3, cross_offset_sigma_deg: 0.1 },
    { ...first, pass: 'later', source: 'tau-a', end_unix_s: START_S + 9000, cross_offset_deg: -0.1 },
  ];
  const chart = chartOf(rows, 'agreement-cross');
  expect([0, 1].map((i) => pointsOf(chart, nthColour(i))[0][1])).toEqual([expect.closeTo(0.3), expect.closeTo(-0.1)]);
});

test('from above, the surface is not mirrored, and from any side it stays in the picture', () => {
  const axis = { title: '', ticks: [] };
  const heights = [null, 0, 0, 0, 0, 1, 0, 1, 1];
  const surface = { columns: 3, heights, colours: ['low', 'high'], axes: [axis, axis, axis] };
  const corners = (faces) => faces.flatMap(({ path }) => [...path.matchAll(/([-\d.]+),([-\d.]+)/g)]);
  const above = surfaceScene({ ...surface, turnDeg: 0, elevationDeg: 90 }, 400, 400).faces;
  expect(corners(above)).toHaveLength(12);
  const high = corners(above.filter((face) => face.colour === 'high'));
  expect(high.map(([, x, y]) => x >= 200 && y <= 200)).toEqual([true, true, true, true]);
  const stays = fc.property(
    fc.integer({ min: -720, max: 720 }),
    fc.integer({ min: 0, max: 90 }),
    (turnDeg, elevationDeg) =>
      corners(surfaceScene({ ...surface, turnDeg, elevationDeg }, 360, 300).faces).every(
        ([, x, y]) => x > 0 && x < 360 && y > 0 && y < 300,
      ),
  );
  fc.assert(stays, { seed: 1 });
});

test('a hundred warnings of one kind take one entry, and none is lost', () => {
  const notes = steps(100, 0, 1).map((i) => ({ code: 'dead-channel', message: `Channel ${i} is dead` }));
  const { text } = verdictSection(buildCalibration(inputsOf({ ...madeUpRows(), notes }), scanned));
  expect(text.match(/<li>/g)).toHaveLength(1);
  expect(text.match(/is dead/g)).toHaveLength(100);
  expect(text).toContain('99 more of this kind');
});

test("the channels' colour bar ends at the first and the last channel", () => {
  const rows = madeUpRows();
  for (const row of [...rows.angles, ...rows.levels]) row.frequency_mhz += 2.41;
  const [{ ticks }] = chartOf(rows, 'power-1').plot.bars;
  expect([ticks[0], ticks.at(-1)]).toEqual([
    [0, '157.21'],
    [1, '157.61'],
  ]);
});

test('the fitted map is pale just where nothing was measured', () => {
  const { plot } = chartOf(madeUpRows(), 'pattern-fitted');
  const crosses = inUnits(plot, plot.marks.find(({ opacity }) => opacity < 1).path).map(([cross]) => cross);
  expect([Math.min(...crosses), Math.max(...crosses)]).toEqual([-20, expect.closeTo(-10.5)]);
});

test('a plot that could only show zeros is left out', () => {
  const rows = madeUpRows();
  const [first] = rows.pass_fits;
  rows.pass_fits = [first, { ...first, pass: 'other', source: 'tau-a' }].map((fit) => ({ ...fit, scan_offset_deg: 0 }));
  const withOther = (shiftMhz) => ({
    ...rows,
    transits: rows.transits.flatMap((row) => [
      row,
      { ...row, pass: 'other', frequency_mhz: row.frequency_mhz + shiftMhz },
    ]),
  });
  expect(chartOf(withOther(0.2), 'agreement-scan')).toBeDefined();
  expect(chartOf(withOther(3), 'agreement-scan')).toBeUndefined();
  // The made-up antenna's nominal law: k_str is 2, and the slots are 1 m apart.
  for (const row of rows.law) row.scan_deg = asinDeg(2 - 299.792458 / row.frequency_mhz);
  expect(chartOf(rows, 'scan-law-difference')).toBeUndefined();
});

test("a season shows each pass's SEFD at its date, and their median at the middle channel", () => {
  const rows = madeUpRows();
  const [first] = rows.pass_fits;
  rows.pass_fits = [2000, 2100, 2900].map((sefd_jy, day) => {
    const startS = START_S + 86_400 * day;
    return { ...first, pass: `day ${day}`, start_unix_s: startS, end_unix_s: startS, sefd_jy, sefd_sigma_jy: 100 };
  });
  rows.pass_fits.push({ ...first, source: 'tau-a', sefd_jy: 1500 });
  rows.levels.push(...[157, 158, 159].map((frequency_mhz) => ({ ...rows.levels[0], pass: 'day 1', frequency_mhz })));
  const byDay = pointsOf(chartOf(rows, 'agreement-sefd'), nthColour(0)).map(([s, kJy]) => [
    (s - START_S) / 86_400,
    kJy,
  ]);
  const near = (point) => point.map((value) => expect.closeTo(value, 2));
  expect(byDay).toEqual(
    [
      [0, 2],
      [1, 2.1],
      [2, 2.9],
    ].map(near),
  );
  expect(pointsOf(chartOf(rows, 'sefd'), nthColour(0))).toEqual([near([158, 2.1])]);
});
