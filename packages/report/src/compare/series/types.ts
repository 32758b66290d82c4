// The content of comparison.json for three results or more. docs/results.md explains it.
import type { Warning } from '../../calibration/types';
import type { ChangeVerdict, Subject } from '../change';
import type { Side } from '../comparison';

export interface Series {
  format: 1;
  layout: 'over time' | 'side by side';
  verdict: ChangeVerdict;
  /** The chance of the verdict `changed` for an antenna that did not change, if the error bars hold. */
  false_alarm_probability: number;
  /** Over time they are in order of date, and otherwise as given. */
  results: SeriesResult[];
  figures: SeriesFigure[];
  warnings: Warning[];
}

export interface SeriesResult extends Side {
  /** The mean of its passes' times. */
  time_utc: string | null;
  temperature_c: number | null;
  simulated: boolean;
}

export interface Measured {
  value: number;
  sigma: number;
}

/** Results are named by their place in `results`. */
export interface Step extends Measured {
  first_result: number;
  /** The times of the results on each side. */
  after_utc: string;
  before_utc: string;
  /** The 95 % interval of its time. */
  earliest_utc: string;
  latest_utc: string;
}

export interface Outlier extends Measured {
  result: number;
  /** An earlier result of a long series, after which the figure came back. It is no change. */
  passed: boolean;
}

export interface SeriesPoint {
  result: number;
  /** As the result states it. */
  stated: number;
  /** At the figure's `reference_c`; or, for a position angle, on the same half turn as the others. */
  value: number;
  /** The result's `sigma_repeat` or `sigma`, as `judged_by` says. */
  sigma: number | null;
  /** The common value, with the steps and the trend. */
  expected: number | null;
  /** Why it takes no part in the test. */
  left_out?: string;
}

export interface Scatter {
  chi_squared: number;
  degrees_of_freedom: number;
  verdict: 'fits' | 'larger' | 'smaller';
}

export interface SeriesFigure extends Subject {
  receiver?: string;
  verdict: ChangeVerdict;
  /** The verdict's grounds, in words. */
  finding: string;
  judged_by: 'sigma' | 'sigma_repeat';
  /** Before any step, and at the start of any trend. Its sigma holds the errors that the results share. */
  common: Measured | null;
  scatter: Scatter | null;
  steps: Step[];
  trend_per_day: Measured | null;
  /** Whether a trend would fit about as well as a step that was found, or the reverse. */
  step_or_trend: boolean;
  outliers: Outlier[];
  temperature: { reference_c: number; deg_per_kelvin: Measured } | null;
  points: SeriesPoint[];
}
