import type { ClockFacts } from '../time/clock-facts';

export interface ColumnName {
  name: string;
  /** As written: `MHz`, `0.1 dB` or `seconds since 2020-01-01 00:00:00 +00:00`. */
  unit?: string;
  /** The column's other metadata as text, such as `calendar` or `time_zone`. Those about time are read or warned of. */
  attributes?: Record<string, string>;
  /** What the format's own keywords say of the column's clock. A column that has this may be the time, whatever its name. */
  time?: ClockFacts;
}
