import { z } from 'zod';
import { utcText } from '../utc-option';

/** The options of `ingest` that settle a fault with two readings. */
export const faultOptions = {
  clock_step: z
    .enum(['right-before', 'right-after', 'none'])
    .optional()
    .describe(
      'On which side of a jump the clock is right; the other side is moved to join it. none takes the stamps as they are',
    ),
  clock_step_at: utcText
    .optional()
    .describe('The first stamp after a jump forward, in UTC. Without it such a jump is taken for a pause'),
  db_per_unit: z
    .number()
    .min(-1e4)
    .max(1e4)
    .refine((slope) => slope !== 0, 'expected a slope other than 0')
    .optional()
    .describe('For a logarithmic detector: the decibels in one unit of its reading; negative if it falls'),
  detector: z.enum(['rising', 'falling']).optional().describe('Whether the reading rises or falls with the power'),
  detector_zero: z.number().optional().describe('The reading with no power at all, if it is not 0'),
  pointing_unit: z
    .enum(['deg', 'rad'])
    .optional()
    .describe("The unit of the file's pointing, where its heading names none"),
  time_constant_s: z
    .number()
    .min(0)
    .max(86_400)
    .optional()
    .describe("Of the receiver's one-pole output filter, which is then undone; 0 for none"),
  mend: z
    .boolean()
    .optional()
    .describe('false leaves a wrapped counter, failed pointing polls and a jittering frequency as they were written'),
};
