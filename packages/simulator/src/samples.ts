import type { Columns, SAMPLES } from '@driftbeam/core';

export type Samples = Columns<typeof SAMPLES>;

/** The source's passage as the first receiver would record it with no disturbance. */
export interface Transit {
  background: number;
  /** What the source adds at most, and when. */
  peak: number;
  peakUnixS: number;
  /** How long the channel of that peak stays above half of it. */
  widthS: number;
  /** As a share of the peak, on the channel or bin of a sample. */
  responseAt(timeUnixS: number, sample: number): number;
}
