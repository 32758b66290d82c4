import { InputError } from '@driftbeam/core';
import type { ReaderInput } from '../reader';

/** The samples of a record that are used, both ends included. */
export function sampleRange(count: number, { options, path }: ReaderInput): { from: number; to: number } {
  const range = options.sample_range ?? { from: 0, to: count - 1 };
  if (range.to < count) return range;
  throw new InputError(`sample_range runs to ${range.to}, and a record has only ${count} samples`, {
    file: path,
    remedy: `Give a range within 0 to ${count - 1}.`,
  });
}
