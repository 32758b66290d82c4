import { z } from 'zod';
import { binaryOptions } from './binary/options';
import { SIDEREAL_SCALES, UNIFORM_SCALES } from './time/scales';
import { faultOptions } from './faults/options';

const text = z.string().min(1);
const column = z.union([text, z.number()]).optional();
const optionalRole = z.union([text, z.number(), z.literal(false)]).optional();

export const ingestOptions = z.strictObject({
  files: z.union([text, z.array(text).min(1)]).describe('A path or glob, or a list of them'),
  columns: z
    .strictObject({
      time: column.describe('The time stamp, or the time of day'),
      date: column.describe('The date, where it has a column of its own'),
      frequency: column.describe('The frequency of each row'),
      power: column.describe('The received power'),
      azimuth: column.describe("The boresight's azimuth"),
      elevation: column.describe("The boresight's elevation"),
      feed: column.describe('The end from which the antenna was fed'),
      receiver: optionalRole.describe('The polarisation, half-horn or beam; false to read none'),
      status: optionalRole.describe('What the antenna was doing, such as slewing; false to read none'),
      tuning: optionalRole.describe("The receiver's centre frequency; false to read none"),
      temperature: optionalRole.describe("The air's temperature in °C; false to read none"),
      pressure: optionalRole.describe("The air's pressure in hPa; false to read none"),
      humidity: optionalRole.describe('The relative humidity in percent; false to read none'),
    })
    .optional()
    .describe('The name of the column that holds each quantity, where it is not a usual one'),
  encoding: z
    .enum(['utf-8', 'windows-1251', 'windows-1252'])
    .optional()
    .describe('The encoding of a text table with no byte-order mark'),
  time_zone: z
    .union([text, z.number()])
    .optional()
    .describe('The zone of stamps that name none, as Asia/Irkutsk or +08:00'),
  date: z.iso.date().optional().describe('The date of the first row, where stamps give only the time of day'),
  date_order: z.enum(['day-first', 'month-first']).optional().describe('The order of dates such as 03/04/2000'),
  time_unit: z
    .enum(['s', 'ms', 'us', 'ns', 'min', 'h', 'd', 'mjd', 'jd', 'spreadsheet'])
    .optional()
    .describe('The unit of a numeric time column'),
  time_origin: text.optional().describe('The date and time from which elapsed time counts'),
  time_scale: z
    .enum(['UTC', ...UNIFORM_SCALES, ...SIDEREAL_SCALES])
    .optional()
    .describe('The time scale of the stamps'),
  per_file: z
    .record(
      text,
      z.strictObject({
        date: z.iso.date().optional().describe('The date of its first row'),
        receiver: text.optional().describe('The receiver of its rows, if they name none'),
      }),
    )
    .optional()
    .describe("Settings for single files, by the file's name. By default they follow from how the files' stamps join"),
  clock_offset_s: z.number().min(-1e9).max(1e9).optional().describe('Seconds added to every stamp'),
  stamp: z.enum(['start', 'middle', 'end']).optional().describe('The moment of its integration that a stamp marks'),
  integration_s: z.number().positive().max(86_400).optional().describe('The length of one integration'),
  frequency_mhz: z.number().positive().optional().describe('The frequency of a file that gives none'),
  frequency_unit: z.enum(['Hz', 'kHz', 'MHz', 'GHz']).optional().describe("The unit of the file's frequencies"),
  power_unit: z
    .enum(['linear', 'dB', 'amplitude'])
    .optional()
    .describe("The scale of the file's powers; an amplitude, such as an r.m.s. voltage, is squared"),
  average_bins: z.int().min(1).optional().describe('Average this many neighbouring frequencies into each channel'),
  feed: z.enum(['forward', 'reverse']).optional().describe('The end from which the antenna was fed'),
  throw_deg: z
    .number()
    .min(0)
    .max(90)
    .optional()
    .describe('The distance between the two beams of a switched pair; 0 for one beam'),
  smooth_pointing: z
    .boolean()
    .optional()
    .describe('Whether the antenna moved on while its recorded pointing repeats; by default the power tells'),
  simulated: z
    .boolean()
    .optional()
    .describe('Whether the recordings are simulated, which the result then says; by default a mark beside them tells'),
  ...faultOptions,
  ...binaryOptions,
});

export type IngestOptions = z.infer<typeof ingestOptions>;

/** An option as it is typed on the command line, for remedies. */
export const setting = (option: string, value: string | number): string => `--set ingest.${option}=${value}`;
