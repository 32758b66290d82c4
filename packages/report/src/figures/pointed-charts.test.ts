import { extent } from '@driftbeam/numerics';
import { CENTRE_DEG, dishRows, roundBeam, zigzag } from '../../test/made-up-dish';
import { inputsOf, pointed, START_S, steps } from '../../test/made-up-result';
import { inUnits, pixelsOf } from '../../test/read-plot';
import { buildCalibration } from '../calibration/calibration';
import { COLOUR } from './chart';
import { allCharts } from './charts';
import { RAMP } from './decibels';
import { choosePasses, nthColour, seenExcesses } from './series';
import { surfaceScene } from './surface-scene';

function chartsOf(rows) {
  const inputs = inputsOf(rows);
  return Object.fromEntries(
    allCharts(inputs, buildCalibration(inputs, pointed), pointed).map((one) => [one.name, one]),
  );
}

const spanOf = (points, k) => extent(points.map((point) => point[k])).reduce((low, high) => high - low);

const pathsIn = ({ plot }, colour) => plot.marks.filter(({ stroke }) => stroke === colour).map(({ path }) => path);
const pointsOf = (chart, colour) => inUnits(chart.plot, pathsIn(chart, colour)[0]);
const outlineOf = ({ plot }, colour) => plot.marks.find(({ fill }) => fill === colour).path;

const pair = (cross, scan) => roundBeam(cross, scan) - roundBeam(cross + 4, scan);

test('a round beam is drawn round and in its place, on a map twice as wide as high', () => {
  const { pattern } = chartsOf(dishRows());
  const outline = outlineOf(pattern, RAMP.at(-1));
  expect(spanOf(pixelsOf(outline), 0) / spanOf(pixelsOf(outline), 1)).toBeCloseTo(1, 2);
  const radii = [...inUnits(pattern.plot, outline), ...pointsOf(pattern, COLOUR.vermilion)].map(([x, y]) =>
    Math.hypot(x - CENTRE_DEG.cross, y - CENTRE_DEG.scan),
  );
  expect(extent(radii)).toEqual([expect.closeTo(1, 2), expect.closeTo(1, 2)]);
});

test('the half-power contour stops where the fit does', () => {
  const rows = dishRows();
  for (const node of rows.pattern) if (node.beam_scan_deg > 0.25) node.fitted = NaN;
  const points = pointsOf(chartsOf(rows).pattern, COLOUR.vermilion);
  expect(extent(points.map(([, scan]) => scan))).toEqual([expect.closeTo(-1.2, 1), expect.closeTo(0.2, 2)]);
  expect(extent(points.map((place) => roundBeam(...place)))).toEqual([expect.closeTo(0.5, 2), expect.closeTo(0.5, 2)]);
});

test('a beam that is measured along one axis has no map', () => {
  const rows = dishRows();
  rows.cuts = rows.cuts.filter(({ axis }) => axis === 'cross');
  expect(Object.keys(chartsOf(rows)).filter((name) => /pattern|surface|cut/.test(name))).toEqual(['cross-cut']);
});

test('from above, the surface of a round beam is round', () => {
  const { surface } = chartsOf(dishRows()).surface;
  const { faces } = surfaceScene({ ...surface, turnDeg: 0, elevationDeg: 90 }, 600, 600);
  const lobe = faces.filter(({ colour }) => colour !== surface.colours[0]).flatMap(({ path }) => pixelsOf(path));
  expect(Math.abs(spanOf(lobe, 0) / spanOf(lobe, 1) - 1)).toBeLessThan(0.07);
});

test('a path is a line, and a pointing is a dot', () => {
  const rows = dishRows();
  const [first] = rows.section_paths;
  rows.section_paths.push({ ...first, path: 1, beam_cross_deg: 5, beam_scan_deg: -1 });
  const { pattern } = chartsOf(rows);
  const [line, dots] = pathsIn(pattern, 'white').map((path) => inUnits(pattern.plot, path));
  expect(line).toEqual(zigzag.map((place) => place.map((angle) => expect.closeTo(angle, 2))));
  expect(dots).toEqual([[expect.closeTo(5, 2), expect.closeTo(-1, 2)]]);
});

test("a raster's power has the model over it, which does not follow a bump in the data", () => {
  const bumped = (cross, scan) => roundBeam(cross, scan) + (cross > 2 && scan > 2 ? 0.1 : 0);
  const model = pointsOf(chartsOf(dishRows(zigzag, bumped))['power-1'], COLOUR.black);
  expect(model.map(([, power]) => power)).toEqual(
    zigzag.map((place) => expect.closeTo(1 + 2 * roundBeam(...place), 2)),
  );
  expect(model[400][0] - START_S).toBeCloseTo(400, 0);
});

test("a raster's residuals are drawn against the angle from the beam, and against time", () => {
  const radius = (cross, scan) => Math.hypot(cross - CENTRE_DEG.cross, scan - CENTRE_DEG.scan);
  const ringed = (cross, scan) => roundBeam(cross, scan) + 0.02 * 2 ** -((2 * (radius(cross, scan) - 2.5)) ** 2);
  const charts = chartsOf(dishRows(zigzag, ringed));
  const [highest] = pointsOf(charts['residuals-beam'], nthColour(0)).sort((a, b) => b[1] - a[1]);
  expect(highest).toEqual([expect.closeTo(2.5, 1), expect.closeTo(2, 1)]);
  expect(charts).toHaveProperty('residuals-time');
});

test("a drift's residuals keep the sign of the angle", () => {
  const charts = chartsOf(dishRows(steps(81, -4, 0.1).map((cross) => [cross, 0])));
  expect(charts['residuals-beam'].plot.frame.x.range).toEqual([-4, 4]);
  expect(charts).not.toHaveProperty('residuals-time');
});

test('a switched pair on a negative background shows its negative beam in the power, the cut and the map', () => {
  const rows = dishRows(zigzag, pair, -0.5);
  rows.passes[0].throw_deg = 4;
  const charts = chartsOf(rows);
  const powers = pointsOf(charts['power-1'], COLOUR.sky).map(([, power]) => power);
  expect(powers).toEqual(zigzag.map((place) => expect.closeTo(pair(...place), 2)));
  expect(charts['cross-cut'].plot.frame.y.range[0]).toBeLessThan(-1);
  const crosses = inUnits(charts.pattern.plot, outlineOf(charts.pattern, '#feebe2')).map(([cross]) => cross);
  expect(extent(crosses)).toEqual([expect.closeTo(-4.7, 1), expect.closeTo(-2.7, 1)]);
});

test('a cut also shows the beam as a large source sees it', () => {
  const rows = dishRows();
  expect(pathsIn(chartsOf(rows)['cross-cut'], COLOUR.green)).toEqual([]);
  rows.passes[0].source_size_deg = 0.8;
  const seenDeg = Math.hypot(2, 0.8);
  Object.assign(rows.solution[0], { rough_scan_width_deg: seenDeg, rough_cross_width_deg: seenDeg });
  const misses = pointsOf(chartsOf(rows)['cross-cut'], COLOUR.green).map(([cross, power]) =>
    Math.abs(power - (2 / seenDeg) ** 2 * roundBeam(cross, CENTRE_DEG.scan, seenDeg)),
  );
  expect(Math.max(...misses)).toBeLessThan(0.01);
});

test('of several drifts, the one through the centre is shown first', () => {
  const passes = ['edge', 'centre'].map((pass, i) => ({
    pass,
    source: 'sun',
    band_mhz: 155,
    peak_excess: 2 - i / 100,
  }));
  const transits = [
    { pass: 'edge', excess: 0.3 },
    { pass: 'centre', excess: 1.9 },
  ];
  expect(choosePasses(passes, 1, seenExcesses(inputsOf({ transits })))).toEqual([passes[1]]);
});
