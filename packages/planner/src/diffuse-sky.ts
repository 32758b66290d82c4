// Whether the diffuse sky will spoil a source's passes.
import {
  type BeamWidths,
  DEG_PER_RAD,
  RAD_PER_DEG,
  brightnessAt,
  type SkyMap,
  type Source,
  sourceFluxJy,
  sourceSizeDeg,
} from '@driftbeam/core';
import { FOUR_LN2, quantile } from '@driftbeam/numerics';
import { type Place, skyStructure } from './sky-structure';
import type { PlanningMap, Remark } from './types';

const { abs, asin, hypot, log, max, min, PI, sqrt } = Math;

/** A sixth of a first sidelobe at -12 dB, which it moves by 0.7 dB. */
const SPOILING_SHARE = 0.01;
/** The widths of the round beams for which a source's `diffuse_sky` gives the structure. */
export const CATALOGUE_WIDTHS_DEG = [1, 2, 5, 10, 30];
const CATALOGUE_SKY_MHZ = 408;
/** The usual indices of the Galaxy's brightness temperature, below and above 408 MHz. */
const [LOW_INDEX, HIGH_INDEX] = [-2.5, -2.8];
/** A fan averages less sky than a round beam as wide. This gives Irkutsk's for each catalogue source within a factor of 2. */
const FAN_EXPONENT = 0.15;
/** The usual index of a radio source's flux density. */
const FLUX_INDEX = -0.7;
/** Between the quartiles of the whole sky, in the 408 MHz survey of Haslam et al. (1982). */
const QUARTILE_RANGE_K = 15;
const SKY_SAMPLES = 20_000;
const GOLDEN_ANGLE_DEG = 180 * (3 - sqrt(5));
const LEAST_SKY_COVER = 0.9;
/** c² / 2k, in K sr MHz² / Jy. */
const KELVIN_SR_MHZ2_PER_JY = (299.792458 ** 2 * 1e-26) / (2 * 1.380649e-23);

/** A beam at one frequency. */
export interface PlannedBeam extends BeamWidths {
  frequencyMhz: number;
}

/** The sky's brightness at a frequency, over that at 408 MHz. */
const skySpectrum = (frequencyMhz: number, highIndex = HIGH_INDEX): number =>
  (frequencyMhz / CATALOGUE_SKY_MHZ) ** (frequencyMhz < CATALOGUE_SKY_MHZ ? LOW_INDEX : highIndex);

/** What takes a map to kelvin at 408 MHz. With no unit or frequency, only a whole sky can be scaled; NaN otherwise. */
function scaleOf(map: PlanningMap): number {
  if (map.inKelvin && map.frequencyMhz > 0) return 1 / skySpectrum(map.frequencyMhz);
  const spread = Array.from({ length: SKY_SAMPLES }, (_, i) =>
    brightnessAt(map, i * GOLDEN_ANGLE_DEG, DEG_PER_RAD * asin((2 * i + 1) / SKY_SAMPLES - 1)),
  ).filter(Number.isFinite);
  if (spread.length < LEAST_SKY_COVER * SKY_SAMPLES) return NaN;
  return QUARTILE_RANGE_K / (quantile(spread, 0.75) - quantile(spread, 0.25));
}

/** From the map nearest in frequency that covers the drift. */
function mappedStructureK(maps: PlanningMap[], place: Place, beam: PlannedBeam): number | undefined {
  const distance = ({ frequencyMhz }: SkyMap): number =>
    abs(log((frequencyMhz || CATALOGUE_SKY_MHZ) / beam.frequencyMhz));
  for (const map of maps.toSorted((a, b) => distance(a) - distance(b))) {
    const structureK = skyStructure(map, place, beam) * scaleOf(map) * skySpectrum(beam.frequencyMhz);
    if (Number.isFinite(structureK)) return structureK;
  }
  return undefined;
}

function cataloguedStructureK({ diffuse_sky }: Source, beam: PlannedBeam): number | undefined {
  if (!diffuse_sky) return undefined;
  const { rms_k, spectral_index } = diffuse_sky;
  const widths = CATALOGUE_WIDTHS_DEG;
  const widthDeg = min(beam.crossWidthDeg, widths[widths.length - 1]);
  const above = widths.findIndex((listedDeg) => listedDeg >= widthDeg);
  const share = log(widthDeg / widths[above - 1]) / log(widths[above] / widths[above - 1]);
  // Over a short drift only the sky's curvature is left, which goes as the square of the length.
  const roundK =
    above === 0 ? rms_k[0] * (widthDeg / widths[0]) ** 2 : rms_k[above - 1] ** (1 - share) * rms_k[above] ** share;
  return (
    roundK * (beam.crossWidthDeg / beam.scanWidthDeg) ** FAN_EXPONENT * skySpectrum(beam.frequencyMhz, spectral_index)
  );
}

/** Beyond the range of its spectrum, a source is carried on at the usual index. */
function roughFluxJy(source: Source, frequencyMhz: number, timeUnixS: number): number {
  const [lowGhz, highGhz] = source.spectrum?.valid_ghz ?? [0, Infinity];
  const nearestMhz = max(1000 * lowGhz, min(frequencyMhz, 1000 * highGhz));
  return sourceFluxJy(source, nearestMhz, timeUnixS) * (frequencyMhz / nearestMhz) ** FLUX_INDEX;
}

/** The source's peak antenna temperature for each jansky, in a lossless Gaussian beam. */
function kelvinPerJy(source: Source, beam: PlannedBeam, timeUnixS: number): number {
  const sizeDeg = sourceSizeDeg(source, beam.frequencyMhz, timeUnixS);
  const areaDeg2 = (PI / FOUR_LN2) * hypot(beam.scanWidthDeg, sizeDeg) * hypot(beam.crossWidthDeg, sizeDeg);
  return KELVIN_SR_MHZ2_PER_JY / (beam.frequencyMhz ** 2 * areaDeg2 * RAD_PER_DEG ** 2);
}

const roughly = (value: number): number => Number(value.toPrecision(2));

/** What to say of the diffuse sky about a source, if anything. The Sun outshines it in any beam. */
export function diffuseRemarks(source: Source, beam: PlannedBeam, timeUnixS: number, maps: PlanningMap[]): Remark[] {
  if (source.body) return [];
  const remarks: Remark[] = [];
  const mappedK = mappedStructureK(maps, source, beam);
  if (maps.length > 0 && mappedK === undefined) {
    const text =
      'no map gives the diffuse sky along its drift; give one that covers it, and is of the whole sky or states its unit and frequency';
    remarks.push({ code: 'diffuse-sky-unknown', text });
  }
  const structureK = mappedK ?? cataloguedStructureK(source, beam);
  if (structureK === undefined) return remarks;
  const perJy = kelvinPerJy(source, beam, timeUnixS);
  const peakK = perJy * roughFluxJy(source, beam.frequencyMhz, timeUnixS);
  const varies = `at ${Number(beam.frequencyMhz.toPrecision(4))} MHz the diffuse sky along its drift varies by about ${roughly(structureK)} K`;
  if (Number.isNaN(peakK)) {
    const text = `${varies}, which spoils a source under ${roughly(structureK / SPOILING_SHARE / perJy)} Jy; give it flux_jy, or calibrate with --sky-map`;
    remarks.push({ code: 'diffuse-sky-unknown', text });
  } else if (structureK >= SPOILING_SHARE * peakK) {
    const text = `${varies}, ${roughly((100 * structureK) / peakK)} % of the source's ${roughly(peakK)} K, which spoils the sidelobes and widths; calibrate with --sky-map`;
    remarks.push({ code: 'diffuse-sky', text });
  }
  return remarks;
}
