// What is unsure about where the source was: its centroid, the Earth's rotation, and the air's refraction.
import { dotProduct, USUAL_REFRACTIVITY, type Vector3 } from '@driftbeam/core';
import { near } from '@driftbeam/solver';
import { acrossOf, compassAt, scaled, tilted } from '../antennas/sky-frame';
import { middleDirection } from '../observations/observations';
import { constant, skyShift } from './bases';
import { skyRotation } from './pass-clock';
import type { Pass, Setting } from './setting';
import type { AntennaTerm, Effects, PassTerm, SourceTerm } from './term';

/** Each parameter moves the source by one of the vectors, so the beam seems to move the other way. */
function movesSource({ antenna }: Setting, ...vectors: Vector3[]): Effects {
  const moves = vectors.map((vector) => tilted(vector, antenna.tiltDeg));
  return { scan: skyShift(...moves.map(([, y]) => y)), cross: constant(...moves.map(([x]) => -x)) };
}

export const centroid: SourceTerm = {
  name: "the sources' centroids",
  unit: 'direction cosine, east and north',
  belongsTo: 'source',
  origin: "The source's centroid_sigma_arcsec",
  count: (_, { centroidSigma }) => (centroidSigma > 0 ? 2 : 0),
  priors: (_, { centroidSigma }) => [near(0, centroidSigma), near(1, centroidSigma)],
  effects: (setting, { data }) =>
    data.frame
      ? movesSource(setting, ...compassAt(data.frame, middleDirection(data)))
      : movesSource(setting, [1, 0, 0], [0, 1, 0]),
};

export const earthRotation: AntennaTerm = {
  name: 'UT1 - UTC',
  unit: 's',
  belongsTo: 'antenna',
  origin: 'It lies within 0.9 s, unless the ephemeris step is given it',
  changes: true,
  count: ({ passes }) => Number(passes.some(({ ut1SigmaS }) => ut1SigmaS > 0)),
  priors: ({ passes }) => [near(0, Math.max(...passes.map(({ ut1SigmaS }) => ut1SigmaS)))],
  effects: (setting, pass) => (pass.ut1SigmaS > 0 ? skyRotation(setting, pass) : {}),
};

/** Refraction raises a source by the refractivity times the tangent of its zenith distance, which is held above 3° of elevation. */
function refraction(setting: Setting, { data }: Pass): Effects {
  if (!data.frame) return {};
  const [{ zenith }, source] = [data.frame, middleDirection(data)];
  return movesSource(setting, scaled(acrossOf(zenith, source), 1 / Math.max(0.05, dotProduct(zenith, source))));
}

const isGuessed = ({ antenna }: Setting): boolean => antenna.refractivity === USUAL_REFRACTIVITY;

export const refractivity: AntennaTerm = {
  name: 'refractivity',
  unit: 'refractive index',
  belongsTo: 'antenna',
  origin: 'At the surface it runs from 260e-6 to 390e-6, which is 45e-6 rms about the default',
  changes: true,
  count: (setting) => Number(isGuessed(setting)),
  priors: () => [near(0, 45e-6)],
  effects: (setting, pass) => (Number.isNaN(pass.data.refractivity) ? refraction(setting, pass) : {}),
};

export const measuredRefractivity: PassTerm = {
  name: 'refractivity',
  unit: 'refractive index',
  belongsTo: 'pass',
  origin: 'From the weather. A tenth of the range of humidity makes about 8e-6',
  count: (setting, { data }) => Number(isGuessed(setting) && data.refractivity > 0),
  priors: ({ antenna }, { data }) => [near(0, 8e-6, data.refractivity - antenna.refractivity)],
  effects: refraction,
};
