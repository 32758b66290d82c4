import type { IngestOptions } from '../options';
import type { Scale } from './scales';

/** What a numeric stamp counts. `day` is the time since midnight, and `hhmmss` the same with its colons left out. */
export type Count = 'unix' | 'mjd' | 'jd' | 'gps' | 'spreadsheet' | 'elapsed' | 'day' | 'hhmmss';

/** What one source (a heading, the comments, FITS keywords, the options) says of a clock. Absent means unsaid. */
export interface ClockFacts {
  scale?: Scale;
  /** As written. */
  zone?: string;
  /** The stamps are said to be local, which does not tell their zone. */
  local?: boolean;
  count?: Count;
  unitS?: number;
  /** What numbers count from: a stamp as written, or seconds since 1970 on the clock's scale. */
  origin?: string | number;
  /** Whether the count from a UTC origin includes leap seconds. */
  leapSeconds?: boolean;
  /** When the recording began, as written. It dates times of day, and is the origin of numbers that have no other. */
  start?: string;
  /** The date of the first row, as written. */
  date?: string;
  order?: IngestOptions['date_order'];
  /** Added to every stamp. */
  shiftS?: number;
  stamp?: IngestOptions['stamp'];
  integrationS?: number;
  /** Words and keywords about time that were not understood, each fit for a message. */
  unknown?: string[];
}

/** Each fact from the first source that has it, and the unknown words of all. */
export function mergeFacts(...sources: (ClockFacts | undefined)[]): ClockFacts {
  const said = sources.flatMap((facts) => Object.entries(facts ?? {})).filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(said.reverse()), unknown: sources.flatMap((facts) => facts?.unknown ?? []) };
}
