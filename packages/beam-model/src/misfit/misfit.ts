// The tests of a fitted model against its data.
import type { BandModel } from '../fit/band-model';

/** What a failed test says. */
export interface Misfit {
  /** A sentence, less its full stop. */
  words: string;
  /** By what share of the width the figures may be off for it. */
  doubt: number;
  /** Where in the pass it lies, if not all over it. */
  spanUnixS?: [from: number, to: number];
}

/** One pass's samples against the model, in units of the source's peak and of the beam's widths. */
export interface PassResiduals {
  /** From the beam's middle, along the drift and across it. */
  along: Float64Array;
  across: Float64Array;
  residual: Float64Array;
  /** The model's beam. */
  response: Float64Array;
}

/** `label` names the pass for the user. Undefined if the pass is sound. */
export type PassTest = (model: BandModel, p: number, residuals: PassResiduals, label: string) => Misfit | undefined;

export const percent = (share: number): string => `${(100 * Math.abs(share)).toFixed(0)} %`;
