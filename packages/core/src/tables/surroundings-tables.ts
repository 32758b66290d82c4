// The tables of what surrounds the recordings: the diffuse sky and the weather.
import { column, defineTable, optionalColumn } from './spec';

export const SKY_MAPS = defineTable({
  name: 'sky_maps',
  description:
    'Surveys of the diffuse sky, each on a J2000 grid of 0.25°: 721 declinations from -90°, of 1440 right ascensions from 0°',
  columns: {
    map: column('label', 'File name, without its folder'),
    frequency_mhz: column('f32', 'Of the survey; NaN if its file does not say'),
    brightness: column('f32', 'Brightness temperature in kelvin where the file gives a unit; NaN where it has no data'),
  },
});

export const WEATHER = defineTable({
  name: 'weather',
  description: 'The air at the antenna',
  columns: {
    time_unix_s: column('f64', 'Seconds since 1970 UTC, without leap seconds'),
    temperature_c: column('f64', 'Temperature'),
    pressure_hpa: optionalColumn('f64', 'Pressure at the site'),
    humidity_percent: optionalColumn('f64', 'Relative humidity'),
  },
});
