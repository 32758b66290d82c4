import { z } from 'zod';
import { ingestOptions } from '../options';

const heading = z.string().min(1).optional();

export const weatherOptions = ingestOptions
  .pick({
    files: true,
    encoding: true,
    time_zone: true,
    date: true,
    date_order: true,
    time_unit: true,
    time_scale: true,
    time_origin: true,
    tables: true,
    clock_offset_s: true,
  })
  .extend({
    columns: z
      .strictObject({
        time: heading.describe('The time stamp, or the time of day'),
        date: heading.describe('The date, where it has a column of its own'),
        temperature: heading.describe('The temperature of the air, in °C'),
        pressure: heading.describe('The pressure at the site, in hPa'),
        humidity: heading.describe('The relative humidity, in percent'),
      })
      .optional()
      .describe('The name of the column that holds each quantity, where it is not a usual one'),
  });

export type WeatherOptions = z.infer<typeof weatherOptions>;
