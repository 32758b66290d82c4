import { passAmplitude, sourceLevel } from './amplitude';
import { background } from './background';
import { channelGain } from './channel-gain';
import { surveyedSky, unknownSky } from './diffuse-sky';
import { gainDrift } from './gain-drift';
import { gainWander } from './gain-wander';
import { wander } from './ionosphere';
import { passClock } from './pass-clock';
import { passShift } from './pass-shift';
import { passWidth } from './pass-width';
import { centroid, earthRotation, measuredRefractivity, refractivity } from './positions';
import { scanLaw } from './scan-law';
import { backgroundSlope, lag } from './scanning';
import { sidelobesAlongBand } from './sidelobes-along-band';
import { sourceCrossShift, sourceWidth } from './source-differences';
import { temperature, unrecordedTemperature } from './temperature';
import type { Term } from './term';
import { filterShape, gainSpectrum, trackedSky } from './tracking-gain';
import { passTurn, turn } from './turn';
import { widthLaw } from './width-law';

/** Every effect that the joint fit knows. The layout of its parameters follows from this list. */
export const TERMS: readonly Term[] = [
  turn,
  scanLaw,
  temperature,
  widthLaw,
  earthRotation,
  refractivity,
  lag,
  centroid,
  sourceLevel,
  sourceWidth,
  sourceCrossShift,
  sidelobesAlongBand,
  surveyedSky,
  unknownSky,
  background,
  backgroundSlope,
  passAmplitude,
  gainDrift,
  gainWander,
  passShift,
  passTurn,
  passWidth,
  passClock,
  measuredRefractivity,
  unrecordedTemperature,
  channelGain,
  gainSpectrum,
  filterShape,
  trackedSky,
  wander,
];
