import { z } from 'zod';
import { parseIsoUtc } from './time/stamp';

/** Also takes a space for the T, and does without the seconds and the Z. NaN for anything else. */
export function unixSOf(text: string): number {
  const parts = /^(\S{10})[T ](\d\d:\d\d)(:[\d.]+)?Z?$/.exec(text.trim());
  if (!parts) return NaN;
  const bytes = Buffer.from(`${parts[1]}T${parts[2]}${parts[3] ?? ':00'}Z`);
  return parseIsoUtc(bytes, 0, bytes.length);
}

/** A moment, as an option gives it. */
export const utcText = z.string().refine((text) => Number.isFinite(unixSOf(text)), {
  message: 'expected a UTC time such as 2024-02-11T03:22:00Z',
});
