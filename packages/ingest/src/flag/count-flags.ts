import { FLAG, type FLAG_COUNTS, type Row } from '@driftbeam/core';

export function countFlags(recording: string, flags: Uint8Array): Row<typeof FLAG_COUNTS>[] {
  const byValue = new Float64Array(256);
  for (let i = 0; i < flags.length; i++) byValue[flags[i]]++;
  return Object.entries(FLAG).flatMap(([flag, bit]) => {
    const samples = byValue.reduce((sum, count, value) => (value & bit ? sum + count : sum), 0);
    return samples > 0 ? [{ recording, flag, samples }] : [];
  });
}
