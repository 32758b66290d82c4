import { loadSources } from './source-catalogue';
import { sourceFluxJy, sourceSizeDeg } from './source-emission';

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

test("the Sun's equivalent Gaussian is 0.589 of a disc of 32.53' in January and 31.46' in July", () => {
  expect((60 * sourceSizeDeg(sun, newYear(2025))) / 0.5887).toBeCloseTo(32.53, 1);
  expect((60 * sourceSizeDeg(sun, Date.UTC(2025, 6, 4) / 1000)) / 0.5887).toBeCloseTo(31.46, 1);
  expect(sourceSizeDeg({ ...sun, size_arcmin: 30 }, 0)).toBe(0.5);
  expect(sourceSizeDeg(hydra, 0)).toBe(0);
});
