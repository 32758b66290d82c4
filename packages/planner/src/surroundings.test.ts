import {
  antennaSchema,
  loadAntenna,
  loadSources,
  nominalKStr,
  scanAngleDeg,
  type ScannedGeometry,
} from '@driftbeam/core';
import { dateRange } from './dates';
import { makePlan } from './make-plan';
import { skyStructure } from './sky-structure';
import type { PlanRequest } from './types';

const irkutsk = loadAntenna({ value: 'irkutsk-isr', locate: () => ({}) }, '.');
const { scan_law } = irkutsk as ScannedGeometry;
const nominalDeg = (frequencyMhz: number) => scanAngleDeg(scan_law, nominalKStr(scan_law), frequencyMhz);
const plan = (more: Partial<PlanRequest>) =>
  makePlan({
    antenna: irkutsk,
    sources: loadSources('cyg-a', '.'),
    range: dateRange('2025-10-14'),
    timeZone: 'UTC',
    ...more,
  });
const dish = (scanWidthDeg: number, frequencyMhz: number) => ({
  antenna: antennaSchema.parse({ name: 'dish', kind: 'pointed', site: { latitude_deg: 50, longitude_deg: 7 } }),
  scanWidthDeg,
  frequenciesMhz: [frequencyMhz],
});
const diffuse = (more: Partial<PlanRequest>) => plan(more).warnings.filter(({ code }) => code.startsWith('diffuse'));
const mapOf = (kelvin: (raDeg: number, decDeg: number) => number) => ({
  name: 'map',
  frequencyMhz: 408,
  inKelvin: true,
  brightness: Float32Array.from({ length: 1440 * 721 }, (_, i) => kelvin((i % 1440) / 4, ((i / 1440) | 0) / 4 - 90)),
});

describe('the diffuse sky', () => {
  // Cygnus A's temperatures in lossless beams, worked out apart from this code. The fan there is 0.425° by 10.8°.
  test.each([
    ['Irkutsk', {}, 7560],
    ['5° at 50 MHz', dish(5, 50), 33_400],
    ['5° at 1420 MHz', dish(5, 1420), 2.9],
  ])('spoils Cygnus A for %s', (_, request, peakK) => {
    const [{ message }, ...others] = diffuse(request);
    expect(others).toEqual([]);
    expect(message).toMatch(/^cyg-a: .*diffuse.*calibrate with --sky-map/);
    expect(Math.abs(Number(/source's ([\d.]+) K/.exec(message)?.[1]) / peakK - 1)).toBeLessThan(0.2);
  });

  test('spoils no source for a narrow dish at 5 GHz', () => {
    expect(diffuse({ ...dish(0.16, 5000), sources: loadSources(undefined, '.') })).toEqual([]);
  });

  test('a wave is seen at the height that a Gaussian beam leaves of it', () => {
    // Four whole periods fill the drift, and a beam of one period keeps exp(-pi² / (4 ln 2)) of a wave.
    const map = mapOf((raDeg) => 50 + 10 * Math.cos((2 * Math.PI * (raDeg - 100)) / 30));
    const rmsK = skyStructure(map, { ra_deg: 100, dec_deg: 0 }, { scanWidthDeg: 30, crossWidthDeg: 30 });
    expect(rmsK / (10 * Math.SQRT1_2 * Math.exp(-(Math.PI ** 2) / (4 * Math.LN2)))).toBeCloseTo(1, 1);
  });

  test('a map overrules the catalogue, and neither a slope nor the source itself is structure', () => {
    const source = (raDeg: number, decDeg: number) => (Math.hypot(raDeg - 299.87, decDeg - 40.73) < 1 ? 4000 : 0);
    expect(diffuse({ skyMaps: [mapOf((raDeg, decDeg) => raDeg + decDeg + source(raDeg, decDeg))] })).toEqual([]);
  });

  test('a map that misses the source is said to, and the catalogue serves', () => {
    const skyMaps = [mapOf((_, decDeg) => (decDeg < 0 ? 20 : NaN))];
    expect(diffuse({ skyMaps }).map(({ code }) => code)).toEqual(['diffuse-sky-unknown', 'diffuse-sky']);
  });
});

describe('the temperature', () => {
  const temperature = { reference_c: 0, deg_per_kelvin: -0.01 };
  const antenna = antennaSchema.parse({ ...irkutsk, scan_law: { ...scan_law, temperature } });
  const measured = { turnDeg: 7, scanDeg: nominalDeg };
  const shiftDeg = (more: Partial<PlanRequest>) => {
    const [{ scan_deg, frequency_mhz, feed }] = plan(more).passes;
    return feed * scan_deg - nominalDeg(Number(frequency_mhz));
  };

  test.each<[string, Partial<PlanRequest>, number]>([
    ['nothing unless it is given', { antenna }, 0],
    ["the antenna's law", { antenna, temperatureC: -30 }, 0.3],
    ['the reverse feed alike', { antenna, temperatureC: -30, feed: -1 }, 0.3],
    [
      "a result's law",
      { antenna, temperatureC: 20, measured: { ...measured, referenceC: 10, degPerKelvin: -0.02 } },
      -0.2,
    ],
    [
      "a result's law by the antenna's coefficient",
      { antenna, temperatureC: 20, measured: { ...measured, referenceC: 10 } },
      -0.1,
    ],
  ])('moves %s', (_, request, expectedDeg) => expect(shiftDeg(request)).toBeCloseTo(expectedDeg, 2));

  test('needs a coefficient, and says when it borrows the reference', () => {
    expect(() => plan({ temperatureC: 5 })).toThrow(/the antenna does not say[^]*scan_law\.temperature/);
    expect(() => plan({ temperatureC: 5, measured: { ...measured, referenceC: 3 } })).toThrow(/neither the result/);
    expect(plan({ antenna, temperatureC: 5, measured }).warnings[0].code).toBe('assumed-temperature');
  });
});
