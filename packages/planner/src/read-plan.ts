import {
  type Antenna,
  antennaSchema,
  check,
  parseJson,
  pointingSchema,
  pointingsSchema,
  readTextFile,
  type ScheduledPass,
  scheduledPassSchema,
  type SourceDescription,
  sourceSchema,
} from '@driftbeam/core';
import { z } from 'zod';

const MAX_PLAN_MIB = 64;

const unixS = z.iso.datetime().transform((text) => Date.parse(text) / 1000);

const pointing = pointingSchema
  .omit({ time_unix_s: true })
  .extend({ time_utc: unixS })
  .transform(({ time_utc, ...rest }): z.input<typeof pointingSchema> => ({ time_unix_s: time_utc, ...rest }));

const pass = scheduledPassSchema
  .pick({ source: true, interval_s: true, feed: true, pointing: true, pattern: true })
  .extend({
    transit_utc: unixS,
    start_utc: unixS,
    stop_utc: unixS,
    pointings: z.array(pointing).pipe(pointingsSchema).optional(),
    frequencies_mhz: z.array(z.number().positive()).min(1, 'there are none; plan again with --frequency-mhz'),
  })
  .refine(({ start_utc, stop_utc }) => stop_utc > start_utc, {
    path: ['stop_utc'],
    message: 'it must follow start_utc',
  });

const planSchema = z.object({
  passes: z.array(pass).min(1, 'there are none; see out_of_reach'),
  beam: z.object({ scan_width_deg: z.number().positive(), cross_width_deg: z.number().positive() }),
  antenna: antennaSchema,
  sources: z.array(sourceSchema).min(1),
});

/** A plan's JSON as a simulation needs it. An antenna with no nominal beam gets the widths that were planned for. */
export function readPlan(file: string): { antenna: Antenna; sources: SourceDescription[]; schedule: ScheduledPass[] } {
  const value = parseJson(readTextFile(file, MAX_PLAN_MIB), { file, remedy: 'Write it with plan --json.' });
  const { antenna, beam, sources, passes } = check(planSchema, { value, locate: () => ({ file }) }, 'the plan');
  return {
    antenna: { ...antenna, nominal_beam: antenna.nominal_beam ?? beam },
    sources,
    schedule: passes.map(({ transit_utc, start_utc, stop_utc, ...setup }) => ({
      ...setup,
      transit_unix_s: transit_utc,
      start_unix_s: start_utc,
      duration_s: stop_utc - start_utc,
    })),
  };
}
