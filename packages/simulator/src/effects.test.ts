import { localToAntenna } from '@driftbeam/core';
import { dish, mean, prepare, rms, simulated } from '../test/simulated';
import { ionosphereOf } from './ionosphere';
import { recordPass } from './record-pass';
import { filterPower } from './tracking';
import { trueObservatory } from './true-observatory';
import { centroidErrorDeg, truePath } from './true-positions';
import { weatherCsv } from './weather';

const DEG = Math.PI / 180;
const range = (count: number) => Array.from({ length: count }, (_, i) => i);
const clean = simulated({});
const change = (power: Float64Array, from = clean.power) => power.map((value, row) => value - from[row]);

test('a released preset and seed give the released samples', () => {
  const rough = { noise: 0.005, scintillation: 0.12, gain_ripple: 0.08, gain_drift: 0.015, background_change: 0.15 };
  const { power } = simulated({ ...rough, conditions: 'rough', background_index: -2.5, seed: 4, ionosphere_arcmin: 1 });
  expect(power.length).toBe(8900);
  expect(mean(power)).toBeCloseTo(1.19258458, 7);
});

describe('the ionosphere', () => {
  const { settings } = prepare({ conditions: 'real' });
  const passes = range(2000).map((number) => ionosphereOf(settings, { ...clean.pass, number }));

  test('shifts a pass by 25″ at 158 MHz, and four times that at 79', () => {
    expect(3600 * rms(passes.map((pass) => pass.steadyDeg(158).scan))).toBeCloseTo(25, -0.4);
    expect(3600 * rms(passes.map((pass) => pass.steadyDeg(79).cross))).toBeCloseTo(100, -1);
  });

  test('is disturbed in one pass of ten', () => {
    const levels = passes.map(({ wanderArcsec }) => wanderArcsec);
    expect(Math.abs(mean(levels.map((level) => Number(level > 20))) - 0.1)).toBeLessThan(0.02);
    expect([Math.min(...levels), Math.max(...levels)].map((level) => Math.round(level / 5) * 5)).toEqual([10, 80]);
  });

  test('wanders by its rms, mostly with periods of 8 to 20 minutes', () => {
    const { shiftDeg } = ionosphereOf(prepare({ wander_arcsec: 15 }).settings, clean.pass);
    const arcsec = range(20_000).map((i) => 3600 * shiftDeg(77, 20 * i).scan);
    expect(rms(arcsec) / 60).toBeCloseTo(1, 1);
    const periodS = (2 * Math.PI * 20 * rms(arcsec)) / rms(arcsec.slice(1).map((value, i) => value - arcsec[i]));
    expect(periodS).toBeGreaterThan(480);
    expect(periodS).toBeLessThan(1500);
  });

  test('moves the samples as a shift of the law the other way does', () => {
    const { power, truth } = simulated({ shift_arcsec: 60 });
    const moved = simulated({
      law_shift_deg: -truth.files[0].scan_shift_deg,
      cross_offset_deg: truth.aperture.cross_offset_deg - truth.files[0].cross_shift_deg,
      schedule: [clean.pass],
    });
    expect(rms(change(power, moved.power))).toBeLessThan(0.05 * rms(change(power)));
    expect(rms(change(simulated({ wander_arcsec: 60 }).power))).toBeGreaterThan(0.005);
  });
});

describe('positions', () => {
  test('a centroid error is a source moved by the angles in the truth', () => {
    const { power, truth } = simulated({ centroid_error: 5 });
    const [{ centroid_east_deg: east, centroid_north_deg: north }] = truth.sources;
    const source = {
      ...clean.pass.path.source,
      ra_deg: 299.86815 + east / Math.cos(40.73392 * DEG),
      dec_deg: 40.73392 + north,
    };
    const moved = simulated({ sources: source, schedule: [clean.pass] });
    expect(rms(change(power, moved.power))).toBeLessThan(0.02 * rms(change(power)));
  });

  test('the drawn errors have their sizes', () => {
    const real = prepare({ conditions: 'real' });
    const all = range(2000).map((seed) => ({ ...real.settings, seed, antenna_seed: seed }));
    const centroids = all.map((settings) => 3600 * centroidErrorDeg({ ...real, settings }, clean.pass).north);
    expect(rms(centroids) / 17).toBeCloseTo(1, 1);
    const sites = all.map((settings) => trueObservatory(real.observatory, settings));
    expect(rms(sites.map(({ ut1MinusUtcS }) => ut1MinusUtcS))).toBeCloseTo(0.9 / Math.sqrt(3), 1);
    expect(1e6 * rms(sites.map(({ refractivity }) => refractivity - 325e-6))).toBeCloseTo(65 / Math.sqrt(3), -0.5);
  });

  test('UT1 turns the sky early, and refractivity lifts it by the tangent of the zenith angle', () => {
    const { transit_unix_s: timeUnixS, path } = clean.pass;
    const at = (options: object) => [...truePath(prepare(options), clean.pass)(timeUnixS)];
    expect(at({ ut1_minus_utc_s: 0.8 })[0]).toBeCloseTo(path.at(timeUnixS + 0.8)[0], 8);
    const zenithRad = Math.acos(path.at(timeUnixS)[2]);
    expect((zenithRad - Math.acos(at({ refractivity: 390e-6 })[2])) / (90e-6 * Math.tan(zenithRad))).toBeCloseTo(1, 2);
  });
});

describe('temperature', () => {
  const warm = simulated({ law_deg_per_kelvin: -0.01, law_reference_c: 5, days: 4, days_between: 91 });
  const { weather, passes } = warm.simulation;
  if (!weather) throw new Error('There is no weather');

  test('moves the beam by the angle for each kelvin', () => {
    const row = warm.power.findIndex((power, i) => i > warm.power.length / 2 && power > 3);
    const law_shift_deg = -0.01 * ((warm.temperature_c?.[row] ?? NaN) - 5);
    expect(law_shift_deg).toBeGreaterThan(0.1);
    expect(simulated({ law_shift_deg, schedule: [warm.pass] }).power[row]).toBeCloseTo(warm.power[row], 2);
  });

  test('follows the seasons and the local day', () => {
    const meanC = (from: string) =>
      mean(range(60).map((day) => weather.temperatureC(Date.parse(from) / 1000 + 86_400 * day)));
    expect(meanC('2025-06-20T08:00Z') - meanC('2025-06-20T20:00Z')).toBeCloseTo(14, -0.3);
    expect(meanC('2025-06-20T02:00Z') - meanC('2024-12-20T02:00Z')).toBeCloseTo(38, -0.7);
    expect((passes[3].transit_unix_s - passes[0].transit_unix_s) / 86_400).toBeCloseTo(273, -0.5);
  });

  test('is logged around every pass', () => {
    const log = weatherCsv(weather, passes)
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(','));
    for (const { transit_utc, temperature_c } of warm.truth.files) {
      const near = log.find(([time]) => Math.abs(Date.parse(time) - Date.parse(transit_utc)) <= 300_000);
      expect(Number(near?.[1])).toBeCloseTo(temperature_c, 0);
    }
  });
});

test.each([1, -1.5])('with an exponent of %d the truth gives the width that the beam has', (width_exponent) => {
  const { truth, simulation } = simulated({ width_exponent });
  const { beam } = simulation;
  const [{ frequency_mhz, scan_deg, scan_width_deg }] = truth.scan_law.filter((row) => !row.observed);
  const [response] = beam.responses([frequency_mhz], 0);
  const cross = Math.sin(truth.beam.cross_offset_deg * DEG);
  const above = range(2000).filter((i) => response(cross, Math.sin((scan_deg + (i - 1000) / 1000) * DEG)) > 0.5);
  expect(above.length / 1000).toBeCloseTo(scan_width_deg, 2.6);
  const foreshortening = Math.cos(beam.lawDeg(157.359375) * DEG) / Math.cos(scan_deg * DEG);
  expect(scan_width_deg).toBeCloseTo(
    truth.beam.scan_width_deg * foreshortening * (157.359375 / frequency_mhz) ** width_exponent,
    4,
  );
});

test("half-horns have the widths and leans of the operators' model, and peak at their own times", () => {
  const { truth, power, receiver } = simulated({
    half_horns: true,
    cross_width_deg: 10.8,
    edge_taper: 1,
    cross_offset_deg: 0,
  });
  expect(receiver?.values).toEqual(['upper', 'lower']);
  const [upper, lower] = truth.receivers.map(({ beam }) => beam);
  expect(upper.cross_width_deg).toBeCloseTo(17.9, 0);
  expect([upper.cross_offset_deg, lower.cross_offset_deg].map((deg) => deg.toFixed(1))).toEqual(['1.0', '-1.0']);
  const middleRow = (code: number) => {
    const excess = power.map((value, row) => (receiver?.codes[row] === code ? value - 1 : 0));
    return mean(excess.map((value, row) => value * row)) / mean(excess);
  };
  // The source comes from the east.
  expect(middleRow(0)).toBeLessThan(middleRow(1) - 200);
});

describe('tracking', () => {
  test('the filter has the stated amplitudes', () => {
    expect([0, 0.2, -0.35, 0.4].map((mhz) => Math.sqrt(filterPower(mhz)).toFixed(2))).toEqual([
      '1.00',
      '0.98',
      '0.94',
      '0.46',
    ]);
  });

  test.each([[[]], [[1]]])('the tuning follows the source, with reverse passes %j', (reverse_passes) => {
    const { simulation, pass, time_unix_s, tuning_mhz = [] } = simulated({ tracking: true, reverse_passes, gaps: 1 });
    const missesDeg = Array.from(tuning_mhz, (tuningMhz, row) => {
      const { scanDeg } = localToAntenna(pass.path.at(time_unix_s[row]), simulation.beam.axes(pass));
      // In reverse the source leaves the band, and the tuning stays at its edge.
      return tuningMhz === 149 ? 0 : Math.abs(pass.feed * simulation.beam.lawDeg(tuningMhz) - scanDeg);
    });
    expect(Math.max(...missesDeg)).toBeLessThan(0.15);
    expect(new Set(tuning_mhz).size).toBeGreaterThan(200);
    expect(time_unix_s.length).toBe(20 * new Set(time_unix_s).size);
  });

  test('gain is the filter about the tuning, times a smooth function of frequency', () => {
    const {
      power,
      frequency_mhz,
      tuning_mhz = [],
    } = simulated({ tracking: true, gain_ripple: 0.05, source_excess: 1e-9 });
    const gains = Array.from(power, (value, row) => [
      frequency_mhz[row],
      value / filterPower(frequency_mhz[row] - tuning_mhz[row]),
    ])
      .sort(([a], [b]) => a - b)
      .map(([, gain]) => gain);
    expect(Math.max(...gains.slice(1).map((gain, i) => Math.abs(gain - gains[i])))).toBeLessThan(0.005);
    expect(rms(gains.map((gain) => gain - mean(gains.slice(0, 1))))).toBeGreaterThan(0.02);
  });

  test('the bins of a spectrum scintillate together', () => {
    const still = simulated({ tracking: true });
    const simulation = prepare({ tracking: true, scintillation: 0.1, scintillation_common: 1 });
    const factors = recordPass(simulation, simulation.passes[0]).power.map((power, row) => {
      const filter = filterPower(still.frequency_mhz[row] - (still.tuning_mhz?.[row] ?? NaN));
      return (power - filter) / (still.power[row] - filter);
    });
    expect(factors[4012]).toBeCloseTo(factors[4007], 6);
    expect(factors[4032]).not.toBeCloseTo(factors[4012], 3);
  });
});

test.each([{ half_horns: true }, { tracking: true }, { law_deg_per_kelvin: 0.01 }])('a dish refuses %j', (options) => {
  expect(() => prepare(options, dish(2))).toThrow(/does not apply to a pointed antenna/);
});
