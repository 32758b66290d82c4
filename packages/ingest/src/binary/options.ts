import { z } from 'zod';

const table = z.union([z.string().min(1), z.int().min(1)]);

export const binaryOptions = {
  tables: z
    .union([table, z.array(table).min(1)])
    .optional()
    .describe('The FITS tables or the sheets to read, by name or number, or the HDF5 groups, by path'),
  ise_mode: z
    .enum(['sounding', 'scanning', 'tracking'])
    .optional()
    .describe("ISE: the radar's mode; by default the file's channels and name tell"),
  receiver_channel: z
    .int()
    .min(0)
    .max(3)
    .optional()
    .describe('ISE: the receiver channel; by default 0, or in a passive file both 1 and 3'),
  sample_range: z
    .strictObject({ from: z.int().min(0).describe('The first sample'), to: z.int().min(0).describe('The last sample') })
    .refine(({ from, to }) => from <= to, { message: '"from" must not come after "to"' })
    .optional()
    .describe('ISE: the samples of each record to average, {from, to}, counted from 0, both included'),
  interval_s: z
    .number()
    .min(0.001)
    .max(3600)
    .optional()
    .describe('ISE: the time to average over; by default 1 s, or 20 s in a passive file'),
};
