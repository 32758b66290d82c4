import { shapeToRows, startingShape } from '@driftbeam/beam-model';
import { InputError } from '@driftbeam/core';
import fc from 'fast-check';
import { loadBeamModel } from './beam-model';

const site = { latitude_deg: 50, longitude_deg: 100 };
const EVERYWHERE = [{ scan: [0, -1, 1, 0, 0], cross: [0, 0, 0, -1, 1] }];

function modelOf(antenna: object, bands: object[], rest = {}) {
  const solution = bands.map((band) => ({
    ...{
      method: 'joint',
      turn_deg: NaN,
      turn_sigma_deg: NaN,
      turn_reason: '',
      scan_centre_deg: 0,
      cross_centre_deg: 0,
    },
    ...{
      rough_scan_width_deg: 1,
      rough_cross_width_deg: 2,
      scan_form: 'gaussian',
      cross_form: 'gaussian',
      band_mhz: 0,
    },
    ...band,
  }));
  const shape = solution.flatMap((band) => shapeToRows(band.band_mhz, startingShape(band, EVERYWHERE)));
  const model = { format: 1, antenna: { name: 'a', site, ...antenna }, solution, shape, k_str: [], law: [], ...rest };
  return JSON.parse(JSON.stringify(model));
}

describe('a pointed antenna', () => {
  const dish = { kind: 'pointed', mount: 'alt-az' };
  // The first band's beam lies 0.3° below the boresight and 0.2° towards larger azimuth.
  const bands = [
    { band_mhz: 1000, low_mhz: 900, high_mhz: 1250, scan_centre_deg: 0.3, cross_centre_deg: 0.2 },
    { band_mhz: 5000, low_mhz: 5000, high_mhz: 5000, rough_scan_width_deg: 0.2 },
  ];
  const beam = loadBeamModel(modelOf({ ...dish, pointing: { azimuth_deg: 90, elevation_deg: 0 } }, bands));
  const at = (azimuthDeg: number, elevationDeg: number, frequencyMhz = 1000) =>
    beam.power({ azimuthDeg, elevationDeg, frequencyMhz });

  test('gives its offset Gaussian, narrowing with frequency', () => {
    const offset = fc.double({ min: -1, max: 1, noNaN: true });
    fc.assert(
      fc.property(offset, offset, fc.integer({ min: 900, max: 1250 }), (right, up, f) => {
        const widthsSquared = (((right - 0.2) / 2) ** 2 + (up + 0.3) ** 2) * (f / 1000) ** 2;
        expect(at(90 + right, up, f)).toBeCloseTo(2 ** (-4 * widthsSquared), 3);
      }),
      { seed: 1 },
    );
    expect(beam.scanDeg(1000)).toBeCloseTo(0.3, 5);
  });

  test('picks the band, and gives NaN between bands, far off and behind', () => {
    expect(at(90, 0.1, 5000)).toBeCloseTo(0.5, 4);
    expect([at(90, 0, 3000), at(90, 5), at(270, 0)]).toEqual([NaN, NaN, NaN]);
  });

  test("takes a direction's own pointing first, and needs one or the other", () => {
    const query = { azimuthDeg: 10, elevationDeg: 40.1, frequencyMhz: 5000 };
    expect(beam.power({ ...query, pointing: { azimuthDeg: 10, elevationDeg: 40 } })).toBeCloseTo(0.5, 4);
    expect(() => loadBeamModel(modelOf(dish, bands)).power(query)).toThrow(/boresight is unknown/);
  });
});

describe('a frequency-scanned antenna', () => {
  // With no ribs, sin scan = 1.5 - 100 MHz / f: 30° at 100 MHz.
  const array = {
    ...{ kind: 'frequency-scanned', turn_deg: 0, tilt_deg: 0, reversible: true, reference_frequency_mhz: 100 },
    band: { low_mhz: 90, high_mhz: 110 },
    scan_law: { slot_spacing_m: 3, speed_of_light_m_s: 3e8, k_str: [1.4] },
  };
  const model = (sigma_deg = NaN, antenna = array) => {
    const law = Array.from({ length: 201 }, (_, i) => {
      const frequency_mhz = 90 + i / 10;
      const scan_deg = (Math.asin(1.5 - 100 / frequency_mhz) * 180) / Math.PI;
      return { frequency_mhz, scan_deg, sigma_deg, nominal_scan_deg: 0, observed: Math.abs(i - 100) <= 5 };
    });
    const band = { band_mhz: 100, low_mhz: 90, high_mhz: 110, turn_deg: 3 };
    return modelOf(antenna, [band], { law, k_str: [{ exponent: 0, coefficient: 1.5 }] });
  };

  test('peaks where the measured law and turn put it, mirrored for the reverse feed', () => {
    const beam = loadBeamModel(model());
    const peak = { elevationDeg: 60, frequencyMhz: 100 };
    expect(beam.scanDeg(100)).toBeCloseTo(30, 9);
    expect(beam.scanDeg(100, -1)).toBeCloseTo(-30, 9);
    expect(beam.power({ ...peak, azimuthDeg: 177 })).toBeCloseTo(1, 6);
    expect(beam.power({ ...peak, azimuthDeg: 357, feed: -1 })).toBeCloseTo(1, 6);
    expect(beam.power({ ...peak, azimuthDeg: 357 })).toBeNaN();
    expect(() => loadBeamModel(model(NaN, { ...array, reversible: false })).scanDeg(100, -1)).toThrow(InputError);
  });

  test.each([
    [NaN, [true, true, false, false]],
    [0.01, [true, true, true, false]],
    [0.5, [true, false, false, false]],
  ])('a law with a sigma of %d is followed only as far as it can be trusted', (sigmaDeg, covered) => {
    expect([100, 102, 109, 111].map(loadBeamModel(model(sigmaDeg)).covers)).toEqual(covered);
  });

  test.each([
    [null, /names no format/],
    [{ ...model(), format: 2 }, /has format 2/],
    [{ ...model(), shape: [] }, /lacks its shape/],
    [{ ...model(), k_str: [{ exponent: 0, coefficient: null }] }, /k_str\.0\.coefficient/],
    [{ ...model(), solution: undefined }, /needs solution/],
  ])('damaged model %# is refused', (json, message) => {
    expect(() => loadBeamModel(json)).toThrow(InputError);
    expect(() => loadBeamModel(json)).toThrow(message);
  });
});
