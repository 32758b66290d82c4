import type { PointedGeometry } from '@driftbeam/core';
import type { PlanRequest, Recording } from './types';

export interface PointedChannels {
  /** What to schedule with. Only ratios of frequencies enter the times, so any one frequency stands for an unknown one. */
  frequenciesMhz: number[];
  referenceMhz: number;
  /** The widths in the middle of the channels, over those at the reference frequency. */
  scale: number;
  /** What the plan says of them. */
  stated: Pick<Recording, 'frequency_mhz' | 'frequencies_mhz'>;
}

export function pointedChannels(antenna: PointedGeometry, request: PlanRequest): PointedChannels {
  const ownMhz = antenna.reference_frequency_mhz;
  const channels = [...new Set(request.frequenciesMhz ?? (ownMhz ? [ownMhz] : []))].sort((a, b) => a - b);
  const frequenciesMhz = channels.length > 0 ? channels : [1];
  const middleMhz = (frequenciesMhz[0] + frequenciesMhz[frequenciesMhz.length - 1]) / 2;
  const referenceMhz = ownMhz ?? middleMhz;
  return {
    frequenciesMhz,
    referenceMhz,
    scale: referenceMhz / middleMhz,
    stated: { frequency_mhz: channels.length > 0 ? middleMhz : null, frequencies_mhz: channels },
  };
}
