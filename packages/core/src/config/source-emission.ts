import type { Source } from './source';
import { sunCentroidSigmaDeg, sunDiameterDeg } from './source-sun';

const YEAR_S = 365.25 * 86_400;
/** A Gaussian of this many diameters at half power has the second moment of a uniform disc. */
const GAUSSIAN_PER_DISC = Math.sqrt(Math.LN2 / 2);
/** A fitted polynomial is followed for an octave past its range. Further out its high powers take over. */
const MAX_EXTRAPOLATION = 2;

/** Half-power width of the equivalent Gaussian; 0 for a point. */
export function sourceSizeDeg(source: Source, frequencyMhz: number, timeUnixS: number): number {
  if (source.size_arcmin !== undefined) return source.size_arcmin / 60;
  return source.body ? GAUSSIAN_PER_DISC * sunDiameterDeg(frequencyMhz, timeUnixS) : 0;
}

/** The diameter of the uniform disc that has that equivalent Gaussian; 0 for a source that is no disc. */
export function sourceDiscDeg(source: Source, frequencyMhz: number, timeUnixS: number): number {
  return source.body ? sourceSizeDeg(source, frequencyMhz, timeUnixS) / GAUSSIAN_PER_DISC : 0;
}

/** A centroid moves with the logarithm of the frequency, away from where catalogues measure it at about this one. */
const CATALOGUE_MHZ = 5000;

/** How far the source's centroid may lie from its catalogue position, on each axis. */
export function centroidSigmaDeg(source: Source, frequencyMhz: number, timeUnixS: number): number {
  if (source.body && source.centroid_sigma_arcsec === undefined) return sunCentroidSigmaDeg(frequencyMhz);
  const at150MhzDeg = (source.centroid_sigma_arcsec ?? 360 * sourceSizeDeg(source, frequencyMhz, timeUnixS)) / 3600;
  return at150MhzDeg * Math.max(0.1, Math.log(CATALOGUE_MHZ / frequencyMhz) / Math.log(CATALOGUE_MHZ / 150));
}

function statedFluxJy({ spectrum, flux_jy }: Source, frequencyGhz: number): number {
  if (!spectrum) return flux_jy ?? NaN;
  const [lowGhz, highGhz] = spectrum.valid_ghz ?? [0, Infinity];
  if (frequencyGhz < lowGhz / MAX_EXTRAPOLATION || frequencyGhz > highGhz * MAX_EXTRAPOLATION) return NaN;
  return 10 ** spectrum.log_coefficients.reduceRight((sum, a) => sum * Math.log10(frequencyGhz) + a, 0);
}

/** NaN when the source has no flux, or none near this frequency. */
export function sourceFluxJy(source: Source, frequencyMhz: number, timeUnixS: number): number {
  const { fading } = source;
  const left = fading ? (1 - fading.percent_per_year / 100) ** (1970 + timeUnixS / YEAR_S - fading.since_year) : 1;
  return left * statedFluxJy(source, frequencyMhz / 1000);
}
