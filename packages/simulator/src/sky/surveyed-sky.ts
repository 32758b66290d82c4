// The diffuse sky as surveys have it, less the bright sources.
import { brightnessAt, cosDeg, DEG_PER_RAD, InputError, sinDeg, type SkyMap, type Vector3 } from '@driftbeam/core';
import { COSMIC_K, dot, HASLAM_MHZ, type SkyModel, unitVector, USUAL_INDEX, usualSkyK } from './emission';
import { madeUpSky } from './made-up-sky';

const { abs, atan2, hypot, log, log10, max, min, round } = Math;

/** Two widths of the 408 MHz survey's beam, where a bright source has died away. */
const FILL_RADIUS_DEG = 1.6;
const RIM_POINTS = 48;
/** A tenth of the 408 MHz survey is fainter than this, less the cosmic background. */
const FAINT_SKY_K = 15;
/** From old synchrotron emission to thermal. Beyond these, the ratio of two surveys shows only their errors. */
const INDEX_RANGE = [-3, -2.1];
/** Surveys closer in frequency than this ratio give no index. */
const LEAST_RATIO = 1.3;
/** Keeps a survey's noise and zero level from making the Galaxy negative: a share of the faint sky's. */
const FLOOR_SHARE = 0.3;

export interface Place {
  name: string;
  ra_deg: number;
  dec_deg: number;
}

/** How a map was taken, as truth.json records it. */
export interface Survey {
  name: string;
  frequency_mhz: number;
  kelvin_per_unit: number;
}

/** A map may state no unit, and is then in kelvin times a power of ten. One with no frequency stands for 408 MHz. */
function surveyOf({ name, frequencyMhz, brightness }: SkyMap): Survey {
  const sampled: number[] = [];
  for (let i = 0; i < brightness.length; i += 101) if (Number.isFinite(brightness[i])) sampled.push(brightness[i]);
  const faint = sampled.sort((a, b) => a - b)[Math.floor(sampled.length / 10)];
  if (!(faint > 0)) {
    throw new InputError(`the sky map ${name} is blank, or much of it is not above zero`, {
      remedy: 'Give a map of the whole brightness temperature, with no background taken off.',
    });
  }
  const ratio = usualSkyK(FAINT_SKY_K, frequencyMhz || HASLAM_MHZ) / faint;
  return {
    name,
    frequency_mhz: frequencyMhz || HASLAM_MHZ,
    kelvin_per_unit: frequencyMhz ? 10 ** round(log10(ratio)) : ratio,
  };
}

interface Patch {
  centre: Vector3;
  brightness(direction: Vector3): number;
}

/** The plane that best fits the map on a circle about a source. Blanks on the circle leave only its mean. */
function patchAt(map: SkyMap, { ra_deg, dec_deg }: Place): Patch {
  const [centre, east, north] = [
    unitVector(ra_deg, dec_deg),
    unitVector(ra_deg + 90, 0),
    unitVector(ra_deg, dec_deg + 90),
  ];
  const radius = sinDeg(FILL_RADIUS_DEG);
  const rim = Array.from({ length: RIM_POINTS }, (_, i) => {
    const [e, n] = [cosDeg((360 * i) / RIM_POINTS), sinDeg((360 * i) / RIM_POINTS)];
    const [x, y, z] = centre.map(
      (part, axis) => part * cosDeg(FILL_RADIUS_DEG) + radius * (e * east[axis] + n * north[axis]),
    );
    return { e, n, value: brightnessAt(map, DEG_PER_RAD * atan2(y, x), DEG_PER_RAD * atan2(z, hypot(x, y))) };
  }).filter(({ value }) => !Number.isNaN(value));
  const mean = (of: (point: (typeof rim)[number]) => number): number =>
    rim.reduce((sum, point) => sum + of(point), 0) / rim.length;
  const level = mean(({ value }) => value);
  const slopeScale = rim.length === RIM_POINTS ? 2 / radius : 0;
  const [eastSlope, northSlope] = [
    slopeScale * mean(({ e, value }) => e * value),
    slopeScale * mean(({ n, value }) => n * value),
  ];
  return {
    centre,
    brightness: (direction) => level + eastSlope * dot(direction, east) + northSlope * dot(direction, north),
  };
}

/** The Galaxy's brightness in kelvin; NaN where the map has no data. */
function filledIn(
  map: SkyMap,
  survey: Survey,
  sources: Place[],
): (raDeg: number, decDeg: number, direction: Vector3) => number {
  const patches = sources.map((source) => patchAt(map, source));
  const [inside, floorK] = [
    cosDeg(FILL_RADIUS_DEG),
    FLOOR_SHARE * (usualSkyK(FAINT_SKY_K, survey.frequency_mhz) - COSMIC_K),
  ];
  return (raDeg, decDeg, direction) => {
    const patch = patches.find(({ centre }) => dot(centre, direction) > inside);
    const value = patch ? patch.brightness(direction) : brightnessAt(map, raDeg, decDeg);
    return max(survey.kelvin_per_unit * value - COSMIC_K, floorK);
  };
}

/**
 * In each direction, the survey nearest in frequency gives the brightness, and the next gives the index. Where none has
 * data the made-up sky stands in, but a source that is `recorded` must lie on a survey.
 */
export function surveyedSky(
  maps: SkyMap[],
  bright: Place[],
  recorded: Place[],
  frequencyMhz: number,
): { model: SkyModel; surveys: Survey[] } {
  const distance = ({ survey }: { survey: Survey }): number => abs(log(survey.frequency_mhz / frequencyMhz));
  const layers = maps
    .map((map) => ({ map, survey: surveyOf(map) }))
    .sort((a, b) => distance(a) - distance(b))
    .map(({ map, survey }) => ({ survey, at: filledIn(map, survey, [...bright, ...recorded]) }));
  const emissions = (raDeg: number, decDeg: number): { brightnessK: number; frequencyMhz: number }[] => {
    const direction = unitVector(raDeg, decDeg);
    return layers
      .map(({ survey, at }) => ({ brightnessK: at(raDeg, decDeg, direction), frequencyMhz: survey.frequency_mhz }))
      .filter(({ brightnessK }) => Number.isFinite(brightnessK));
  };
  const off = recorded.find(({ ra_deg, dec_deg }) => emissions(ra_deg, dec_deg).length === 0);
  if (off) throw new InputError(`no sky map has data around ${off.name}`, { remedy: 'Give a map that covers it.' });
  const model: SkyModel = (raDeg, decDeg) => {
    const found = emissions(raDeg, decDeg);
    if (found.length === 0) return madeUpSky(raDeg, decDeg);
    const { brightnessK, frequencyMhz: nearestMhz } = found[0];
    const next = found.find((other) => abs(log(other.frequencyMhz / nearestMhz)) > log(LEAST_RATIO));
    const index = next ? log(next.brightnessK / brightnessK) / log(next.frequencyMhz / nearestMhz) : USUAL_INDEX;
    return { brightnessK, frequencyMhz: nearestMhz, index: max(INDEX_RANGE[0], min(index, INDEX_RANGE[1])) };
  };
  return { model, surveys: layers.map(({ survey }) => survey) };
}
