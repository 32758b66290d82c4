import { DataError, LAW, NOTES, readRows, scanAngleDeg, SOLUTION, SUPPORT_POINTS } from '@driftbeam/core';
import { antennaOf, bell, dish, findLaw, normalNumbers, pass } from '../test/made-up-passes';

const radar = antennaOf('irkutsk-isr');
const nominalDeg = (f) => scanAngleDeg(radar.scan_law, radar.scan_law.k_str, f);

/** A source that climbs 5° in scan angle while it crosses 24° of a fan beam, on 20 channels. */
function radarPass(sky, { centreMhz = 157, shiftDeg = 0, seed = 1, name = 'source 1' } = {}) {
  const noise = normalNumbers(seed);
  return pass(name, 8000, (i) => {
    const frequency = centreMhz + ((i % 20) - 10) / 16;
    const [cross, scan] = [12 - i * 0.003, nominalDeg(centreMhz) + shiftDeg + (i - 4000) / 1600];
    const beam = bell(scan - nominalDeg(frequency) - shiftDeg, 0.42) * bell(cross, 10);
    return { frequency, cross, scan, power: (1 + sky(beam, i, frequency)) * (1 + 0.01 * noise()) };
  });
}

const lawAt = (tables, f) => readRows(LAW, tables.law).find((row) => row.frequency_mhz === f);

describe('a frequency-scanned antenna', () => {
  test.each([-3, 0, 3])('has its law found %d° from the nominal one', async (shiftDeg) => {
    const tables = await findLaw(radar, [radarPass((beam) => 3 * beam, { shiftDeg })]);
    for (const f of [156.5, 157, 157.5])
      expect(Math.abs(lawAt(tables, f).scan_deg - nominalDeg(f) - shiftDeg)).toBeLessThan(0.01);
    expect([lawAt(tables, 157).observed, lawAt(tables, 159).observed]).toEqual([true, false]);
  });

  test('takes the strongest channel as the third support point', async () => {
    const tables = await findLaw(radar, [radarPass((beam) => 3 * beam)], { method: 'three-point' });
    const third = readRows(SUPPORT_POINTS, tables.support_points)[2];
    expect(third.frequency_mhz).toBe(157);
    expect(third.scan_deg).toBeCloseTo(nominalDeg(157), 2);
  });

  test.each([150.5, 161.75])('gets a local three-point law from a source at %d MHz', async (centreMhz) => {
    const tables = await findLaw(radar, [radarPass((beam) => 3 * beam, { centreMhz, shiftDeg: 0.8 })], {
      method: 'three-point',
    });
    for (const f of [centreMhz - 0.25, centreMhz + 0.25])
      expect(Math.abs(lawAt(tables, f).scan_deg - nominalDeg(f) - 0.8)).toBeLessThan(0.015);
    expect(readRows(NOTES, tables.notes).map((note) => note.code)).toContain('local-law');
  });

  test('gives shared peaks to neither source, even the one that lies on the nominal law', async () => {
    const [near, far] = [0, 2].map((shiftDeg) =>
      radarPass((beam) => 3 * beam, { shiftDeg, name: `source-${shiftDeg} 1` }),
    );
    await expect(findLaw(radar, [near, far])).rejects.toThrow(/could as well be/);
  });

  test('names a channel that has noise but no sky', async () => {
    const tables = await findLaw(radar, [radarPass((beam, _, f) => (f === 157.125 ? 0 : 3 * beam))]);
    expect(readRows(NOTES, tables.notes)).toEqual([
      { code: 'dead-channel', message: expect.stringContaining('157.125 MHz') },
    ]);
  });

  test.each([
    ['noise', () => 0],
    ['a burst in all channels at once', (_, i) => 2 * bell(i - 4000, 650)],
    ['a step in the gain', (_, i) => (i > 4000 ? 0.5 : 0)],
    ['an oscillating gain', (_, i) => 0.2 * Math.sin(i / 200)],
  ])('finds no beam in %s', async (_, sky) => {
    for (const seed of [1, 2, 3]) await expect(findLaw(radar, [radarPass(sky, { seed })])).rejects.toThrow(DataError);
  });
});

describe('a pointed antenna', () => {
  const drift = (name, scan, { slope = 0, frequency = 1400, startS = 0 } = {}) => {
    const noise = normalNumbers(Math.round(scan * 100));
    const scale = 1400 / frequency;
    const sample = (i) => {
      const cross = 3 - i / 100;
      const beam = bell(cross - 0.2, scale) * bell(scan + slope * cross + 0.1, 1.3 * scale);
      return { frequency, cross, scan: scan + slope * cross, power: 1 + 0.2 * beam + 0.002 * noise() };
    };
    return pass(name, 600, sample, startS);
  };

  test('has both axes measured by three drifts, and one by one or two', async () => {
    const drifts = [drift('a 1', -0.6), drift('a 2', 0.6), drift('a 3', 0)];
    const [band] = readRows(SOLUTION, (await findLaw(dish(), drifts)).solution);
    expect(band.rough_cross_width_deg).toBeCloseTo(1, 1);
    expect(band.rough_scan_width_deg).toBeCloseTo(1.3, 1);
    expect(band.cross_centre_deg).toBeCloseTo(0.2, 2);
    expect(band.scan_centre_deg).toBeCloseTo(-0.1, 1);
    for (const count of [1, 2]) {
      expect(readRows(SOLUTION, (await findLaw(dish(), drifts.slice(0, count))).solution)[0].scan_form).toBe(
        'unmeasured',
      );
    }
  });

  test('keeps bands apart', async () => {
    const tables = await findLaw(dish(), [drift('a 1', 0), drift('a 2', 0, { frequency: 2800 })]);
    expect(readRows(SOLUTION, tables.solution).map((band) => band.rough_cross_width_deg.toFixed(1))).toEqual([
      '1.0',
      '0.5',
    ]);
  });

  test('refuses one oblique drift, which measures neither axis', async () => {
    await expect(findLaw(dish({ mount: 'alt-az' }), [drift('a 1', 0, { slope: 0.8 })])).rejects.toThrow(/obliquely/);
  });

  test('refuses peaks that two sources could have made', async () => {
    await expect(findLaw(dish(), [drift('a 1', 0), drift('b 1', 0.3)])).rejects.toThrow(/could as well be/);
    await expect(findLaw(dish(), [drift('a 1', 0), drift('b 1', 0.3, { startS: 5000 })])).resolves.toBeDefined();
  });

  test.each([0, 0.02, 0.1, 1])('finds no beam in noise whose gain wanders by %d sigma a sample', async (wander) => {
    let beams = 0;
    for (let seed = 0; seed < 25; seed++) {
      const noise = normalNumbers(seed);
      let gain = 1;
      const sample = (i) => ({
        frequency: 1400,
        cross: 3 - i / 100,
        scan: 0,
        power: (gain += 0.001 * wander * noise()) + 0.001 * noise(),
      });
      beams += await findLaw(dish(), [pass('a 1', 600, sample)]).then(
        () => 1,
        (error) => (error instanceof DataError ? 0 : NaN),
      );
    }
    expect(beams).toBe(0);
  });
});
