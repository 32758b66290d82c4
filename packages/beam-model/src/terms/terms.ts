import { passAmplitude, sourceLevel } from './amplitude';
import { background } from './background';
import { channelGain } from './channel-gain';
import { gainDrift } from './gain-drift';
import { passClock } from './pass-clock';
import { passShift } from './pass-shift';
import { passWidth } from './pass-width';
import { scanLaw } from './scan-law';
import { sourceCrossShift, sourceWidth } from './source-differences';
import type { Term } from './term';
import { passTurn, turn } from './turn';

/** Every effect that the joint fit knows. The layout of its parameters follows from this list. */
export const TERMS: readonly Term[] = [
  turn,
  scanLaw,
  sourceLevel,
  sourceWidth,
  sourceCrossShift,
  background,
  passAmplitude,
  gainDrift,
  passShift,
  passTurn,
  passWidth,
  passClock,
  channelGain,
];
