import { skyFrameRow } from '@driftbeam/beam-model';
import { pointedAxes } from '@driftbeam/core';
import { dishRows } from '../../test/made-up-dish';
import { inputsOf, madeUpRows, pointed, scanned } from '../../test/made-up-result';
import { buildCalibration } from '../calibration/calibration';
import { calibratedAntenna } from '../exports/calibrated-antenna';
import { formatSummary } from '../summary';
import { pageOf } from './page';

function resultOf(rows, antenna = scanned) {
  const inputs = inputsOf(rows);
  const calibration = buildCalibration(inputs, antenna);
  const page = pageOf(calibration, antenna, [{ inputs, calibration }], [], { files: [], remark: '' });
  const plain = (html) =>
    html
      .replace(/<[^>]*>/g, ' ')
      .replace(/\s+/g, ' ')
      .trim();
  return { calibration, page, text: plain(page), opening: plain(/<p class="opening">.*/.exec(page)[0]) };
}

// The made-up law gives 9° at 155 MHz. The nominal one gives asin(2 - 299.792458 / 155) = 3.776°.
test('the page opens with the distance from the nominal law, in degrees and in widths', () => {
  const { opening, text } = resultOf(madeUpRows());
  expect(opening).toMatch(/^At 155 MHz the beam points about 5\.2°, or 12 beam widths, .* 9\.000°, .* 3\.776°/);
  expect(text).toContain('155 9.000° observed +5.224°');
  expect(text).toContain('158 18.000° extrapolated');
  expect(text).toContain('a 2 = 0.00022574274 a 1 = -0.07431684982 a 0 = 6.83939309295');
  expect(text).toContain('Site: 50° N, 100° E, 0 m');
});

test('a difference within the uncertainty is not stated as one', () => {
  const rows = madeUpRows();
  for (const point of rows.law) point.sigma_deg = 3;
  expect(resultOf(rows).opening).toContain('points where the nominal law says, within the uncertainty');
});

test('a poor fit or a withheld figure is said first', () => {
  const rows = madeUpRows();
  const poor = { ...rows, notes: [{ code: 'poor-fit', message: 'The residuals are large.' }] };
  expect(resultOf(poor).opening).toMatch(/^This result is in doubt, so do not act/);
  const budget = [{ band_mhz: 155, figure: 'scan_width_deg', cause: 'noise', sigma: 0.01 }];
  const partly = { ...poor, budget, solution: [{ ...rows.solution[0], method: 'joint' }] };
  expect(resultOf(partly).opening).toMatch(/^The model fits some of the data poorly/);
  rows.figures[1].value = NaN;
  expect(resultOf(rows).opening).toMatch(/^This result is incomplete: the data support no cross width\./);
});

test('a given law is nowhere called measured, and the transits stand beside its point', () => {
  const rows = madeUpRows();
  for (const point of rows.support_points) point.given = 1;
  for (const transit of rows.transits) transit.scan_deg -= 0.02;
  const { calibration, opening, text } = resultOf(rows);
  expect(calibration.scan_law.given_points.map((point) => point.measured_scan_deg)).toEqual([
    null,
    expect.closeTo(8.98, 6),
    null,
  ]);
  expect(opening).toMatch(/^The scan law was given, not measured.* 8\.980°, beside the given 9°/);
  expect(text).not.toMatch(/Fitted coefficients|9\.000° observed/);
  expect(formatSummary(calibration)).toMatch(/given, not measured\n.*8\.980°/);
  expect(calibratedAntenna(scanned, calibration)).toContain('k_str is not measured');
  rows.support_points[1].given = 0;
  expect(resultOf(rows).opening).toMatch(/^At 155 MHz the beam points/);
});

test('simulated input is said before the result, and leaves no place to sign', () => {
  const rows = madeUpRows();
  const real = resultOf(rows);
  expect([
    real.page.includes('class="signature"'),
    /simulated/i.test(real.opening),
    real.calibration.simulated,
  ]).toEqual([true, false, undefined]);
  rows.recordings = [0, 1].map((simulated) => ({ ...rows.recordings[0], recording: `${simulated}.csv`, simulated }));
  const { calibration, page, text } = resultOf(rows);
  expect([page.includes('class="signature"'), calibration.simulated]).toEqual([false, true]);
  expect(text).toMatch(/Simulated input in 1 of the 2 recordings.*At 155 MHz the beam points/);
});

test('the budget names the large causes, and the rest add in quadrature', () => {
  const rows = madeUpRows();
  rows.solution[0].method = 'joint';
  const causes = { noise: 0.0084, size: 0.0112, ripple: 0.0003, drift: 0.0004 };
  rows.budget = Object.entries(causes).map(([cause, sigma]) => ({
    band_mhz: 155,
    figure: 'scan_width_deg',
    cause,
    sigma,
    repeats: cause === 'size',
  }));
  expect(resultOf(rows).text).toContain('Scan width (HPBW) ± 0.014° 0.011° size † 0.008° noise 0.001° all others');
});

test("a pointed antenna's page opens with its offset and the correction, which a poor fit takes out", () => {
  const rows = dishRows();
  rows.pass_frames = [
    { pass: rows.passes[0].pass, ...skyFrameRow(pointed.site, pointedAxes(180, 0, 'equatorial', 50)) },
  ];
  // The beam is 0.3° east and 0.2° north. On the southern horizon that is to the left, and up.
  expect(resultOf(rows, pointed).opening).toMatch(
    /0\.30° east and 0\.20° north.*add \+0\.30° to the azimuth and -0\.20° to the elevation/,
  );
  expect(resultOf({ ...rows, notes: [{ code: 'poor-fit', message: '' }] }, pointed).opening).not.toContain('add');
});
