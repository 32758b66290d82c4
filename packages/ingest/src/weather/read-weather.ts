import type { Columns, WEATHER } from '@driftbeam/core';
import type { ReaderInput } from '../reader';
import { readTable } from '../table/read-table';
import type { WeatherOptions } from './options';
import { rolesOf, weatherLayout } from './weather-header';
import { WeatherRows } from './weather-rows';

export async function readWeather(input: ReaderInput, options: WeatherOptions): Promise<Columns<typeof WEATHER>> {
  const rows = await readTable(input, {
    example: 'time,temperature_c',
    logged: true,
    judge(columns) {
      const roles = rolesOf(columns, options.columns);
      const key = roles.includes('temperature') ? roles.findIndex((role) => role === 'time' || role === 'date') : -1;
      return { key, known: new Set(roles.filter(Boolean)).size };
    },
    open: (head) => new WeatherRows(head, weatherLayout(head, options, input), input),
  });
  return rows.finish();
}
