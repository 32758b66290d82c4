import { loadSources } from './source-catalogue';
import { centroidSigmaDeg, sourceDiscDeg, sourceFluxJy, sourceSizeDeg } from './source-emission';

const [cygnus, cassiopeia, hydra, sun] = loadSources(['cyg-a', 'cas-a', 'hyd-a', 'sun'], '.');
const newYear = (year: number) => Date.UTC(year, 0, 1) / 1000;

test('a spectrum is a polynomial in the logarithm of GHz, lowest power first', () => {
  expect(Math.log10(sourceFluxJy(cygnus, 1000, 0))).toBeCloseTo(3.3498, 9);
  expect(Math.log10(sourceFluxJy(cygnus, 100, 0))).toBeCloseTo(3.3498 + 1.0022 - 0.2246 - 0.0227 + 0.0425, 9);
});

test('Cassiopeia A fades by 0.67 % a year from 2016', () => {
  expect(sourceFluxJy(cassiopeia, 1000, newYear(2026)) / 10 ** 3.3584).toBeCloseTo(0.9933 ** 10, 4);
});

test('a constant flux holds everywhere; a spectrum only near its range; the Sun has none', () => {
  expect(sourceFluxJy({ ...sun, flux_jy: 5e5 }, 150, 0)).toBe(5e5);
  expect(sourceFluxJy(cassiopeia, 150, 0)).toBeGreaterThan(0);
  expect(sourceFluxJy(cassiopeia, 12_000, 0)).toBeNaN();
  expect(sourceFluxJy(sun, 150, 0)).toBeNaN();
});

test("at millimetres the Sun is 2 % over its optical 32.53' in January and 31.46' in July", () => {
  expect((60 * sourceDiscDeg(sun, 35_000, newYear(2025))) / 1.02).toBeCloseTo(32.53, 1);
  expect((60 * sourceDiscDeg(sun, 35_000, Date.UTC(2025, 6, 4) / 1000)) / 1.02).toBeCloseTo(31.46, 1);
});

test('the Sun grows with the wavelength, and its equivalent Gaussian is 0.589 of its disc', () => {
  expect(60 * sourceDiscDeg(sun, 1000, newYear(2025))).toBeCloseTo(1.24 * 32.53, 1);
  expect(60 * sourceDiscDeg(sun, 100, newYear(2025))).toBeCloseTo(1.402 * 32.53, 1);
  expect(sourceSizeDeg(sun, 1420, 0) / sourceDiscDeg(sun, 1420, 0)).toBeCloseTo(0.5887, 4);
});

test('a stated size wins, and only the Sun is a disc', () => {
  expect(sourceSizeDeg({ ...sun, size_arcmin: 30 }, 150, 0)).toBe(0.5);
  expect(sourceDiscDeg({ ...sun, size_arcmin: 30 }, 150, 0)).toBeCloseTo(0.5 / 0.5887, 3);
  expect([sourceSizeDeg(hydra, 150, 0), sourceDiscDeg(cygnus, 150, 0)]).toEqual([0, 0]);
});

test("the Sun's centroid strays less at short wavelengths, unless its description says otherwise", () => {
  const arcsec = (mhz: number, source = sun) => Math.round(3600 * centroidSigmaDeg(source, mhz, 0));
  expect([50, 150, 1400, 5477, 35_000, 90_000].map((mhz) => arcsec(mhz))).toEqual([180, 180, 72, 35, 5, 5]);
  expect(arcsec(150, { ...sun, centroid_sigma_arcsec: 10 })).toBe(10);
});
