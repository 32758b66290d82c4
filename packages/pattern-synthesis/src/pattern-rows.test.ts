import { BeamView, modelOf } from '@driftbeam/beam-model';
import { antennaSchema, geometryOf, sinDeg } from '@driftbeam/core';
import { groupBy } from '@driftbeam/numerics';
import { cutRows, pathRows, patternColumns, planDrawing } from './pattern-rows';

const dish = antennaSchema.parse({ name: 'dish', kind: 'pointed', site: { latitude_deg: 50, longitude_deg: 100 } });
const band = {
  band_mhz: 1420,
  scan_centre_deg: 0,
  cross_centre_deg: 0,
  rough_scan_width_deg: 2,
  rough_cross_width_deg: 2,
};
const view = new BeamView(modelOf(geometryOf(dish)), band, [], 1420);
const steps = (count, from, step) => Array.from({ length: count }, (_, i) => from + i * step);

/** Of cross and scan angles in degrees: an ellipse 2.4° by 1.8°, with its major axis 30° from cross towards scan. */
function oval(cross, scan) {
  const [major, minor] = [cross * sinDeg(60) + scan * sinDeg(30), scan * sinDeg(60) - cross * sinDeg(30)];
  return 2 ** -((major / 1.2) ** 2 + (minor / 0.9) ** 2);
}
const pair = (cross, scan) => oval(cross, scan) - oval(cross - 8, scan);

/** The tables for a path of [cross, scan] angles through a beam, and a fit that may differ from it. */
function draw(paths, beam = oval, fit = beam) {
  const at = (u, v) => fit(view.angleDeg('cross', v), view.angleDeg('scan', u));
  const cut = (axis) => ({
    form: 'spline',
    at: (offset) => (axis === 'scan' ? at(offset, 0) : at(0, offset)),
    reaches: () => true,
    lobes: { peak: 1, peakAt: 0 },
  });
  const sections = paths.map((path, k) => ({
    pass: `pass ${k}`,
    offsets: {
      cross: Float32Array.from(path, ([cross]) => sinDeg(cross)),
      scan: Float32Array.from(path, ([, scan]) => sinDeg(scan)),
    },
    response: Float32Array.from(path, ([cross, scan], i) => beam(cross, scan) + 0.001 * Math.sin(i * i)),
  }));
  const drawing = planDrawing(view, { at, cut, reaches: () => true, peak: () => 1 }, sections, 61);
  const { beam_cross_deg, beam_scan_deg, measured } = patternColumns(drawing);
  return {
    nodes: Array.from(measured, (power, i) => ({ cross: beam_cross_deg[i], scan: beam_scan_deg[i], power })),
    cuts: cutRows(drawing),
    paths: [...groupBy(pathRows(drawing), (row) => row.path).values()].map((rows) =>
      rows.map((row) => [row.beam_cross_deg, row.beam_scan_deg]),
    ),
  };
}

const zigzag = (halfDeg) =>
  steps(9, -3.2, 0.8).flatMap((scan, row) => [
    ...steps(20 * halfDeg + 1, -halfDeg, 0.1).map((cross) => [row % 2 ? -cross : cross, scan]),
    ...(row < 8 ? steps(7, scan + 0.1, 0.1).map((between) => [row % 2 ? -halfDeg : halfDeg, between]) : []),
  ]);
const pointings = steps(9, -4, 1).flatMap((scan) => steps(9, -4, 1).map((cross) => [cross, scan]));
const stepped = pointings.flatMap((place) => [place, place, place]);
const drift = (angleDeg) => steps(201, -6, 0.06).map((t) => [t * sinDeg(90 - angleDeg), t * sinDeg(angleDeg)]);

/** NaN if a node is unmeasured. */
const worstError = (nodes, beam) =>
  Math.max(...nodes.map(({ cross, scan, power }) => Math.abs(power - beam(cross, scan))));
const within = (nodes, halfDeg) =>
  nodes.filter(({ cross, scan }) => Math.max(Math.abs(cross), Math.abs(scan)) < halfDeg);

test.each([
  ['a zigzag raster', zigzag(4)],
  ['a grid half a beam apart', stepped],
])('the map of %s is the beam, whatever the fit, and ends where the samples do', (_, path) => {
  const { nodes } = draw([path], oval, (cross, scan) => oval(-cross, scan));
  expect(worstError(within(nodes, 3.2), oval)).toBeLessThan(0.03);
  expect(nodes.filter(({ cross, power }) => Math.abs(cross) > 4.4 && !Number.isNaN(power))).toEqual([]);
});

test('both arms of a slanting cross are mapped, and the sky between them is not', () => {
  const { nodes } = draw([drift(45), drift(135)]);
  const onArms = within(nodes, 4).filter(({ cross, scan }) => Math.abs(Math.abs(cross) - Math.abs(scan)) < 0.01);
  expect(onArms.length).toBeGreaterThan(60);
  expect(worstError(onArms, oval)).toBeLessThan(0.02);
  const between = nodes.filter(({ cross, scan }) => Math.abs(cross) > 2 && Math.abs(scan) < 0.5);
  expect(between.filter(({ power }) => !Number.isNaN(power))).toEqual([]);
});

test('a zigzag is one line through all its corners', () => {
  const corners = steps(9, -3.2, 0.8).flatMap((scan, row) =>
    (row % 2 ? [4, -4] : [-4, 4]).map((cross) => [cross, scan]),
  );
  expect(draw([zigzag(4)]).paths).toEqual([corners.map((corner) => corner.map((angle) => expect.closeTo(angle, 3)))]);
});

test('a raster that turns beyond the map is not joined across it', () => {
  const { paths } = draw([zigzag(9)]);
  expect(paths.map((path) => path.map(([, scan]) => scan))).toEqual(
    steps(9, -3.2, 0.8).map((scan) => [expect.closeTo(scan, 3), expect.closeTo(scan, 3)]),
  );
});

test('each pointing of a stepped grid is one point', () => {
  expect(draw([stepped]).paths).toEqual(pointings.map((place) => [place.map((angle) => expect.closeTo(angle, 3))]));
});

test('a cut shows where the samples depart from the fit', () => {
  const bump = (cross) => 0.05 * 2 ** -((cross - 3) ** 2);
  const { cuts } = draw([zigzag(4)], (cross, scan) => oval(cross, scan) + bump(cross), oval);
  const rows = cuts.filter((row) => row.axis === 'cross' && Math.abs(row.angle_deg) < 3.9);
  expect(Math.max(...rows.map((row) => Math.abs(row.measured - row.fitted - bump(row.angle_deg))))).toBeLessThan(0.004);
});

test("the map and the cut take in a pair's negative beam, four widths away", () => {
  const { nodes, cuts } = draw([zigzag(12)], pair);
  const second = nodes.filter(({ cross, scan }) => Math.hypot(cross - 8, scan) < 2);
  expect(Math.max(...second.map(({ cross }) => cross))).toBeGreaterThan(9.5);
  expect(worstError(second, pair)).toBeLessThan(0.03);
  const cut = cuts.filter((row) => row.axis === 'cross');
  expect(Math.min(...cut.map((row) => row.measured))).toBeCloseTo(-1, 1);
});
