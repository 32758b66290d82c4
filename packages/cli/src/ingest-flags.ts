import type { Options } from 'yargs';
import { numberFlag, textFlag } from './flags';

/** The ingest options that most files need. `--set ingest.OPTION=VALUE` reaches all of them. */
export const INGEST_FLAGS = {
  'time-zone': {
    ...textFlag('time-zone', 'The zone of stamps that name none, as Asia/Irkutsk or +08:00'),
    defaultDescription: 'UTC',
  },
  date: textFlag('date', 'YYYY-MM-DD of the first row, where stamps give only the time of day'),
  'clock-offset-s': numberFlag('Seconds added to every stamp'),
  'frequency-mhz': numberFlag('The frequency of a file that gives none'),
  'power-unit': { ...textFlag('power-unit', 'The scale of unlabelled powers'), choices: ['linear', 'dB', 'amplitude'] },
} as const satisfies Record<string, Options>;

export type IngestFlags = Partial<Record<keyof typeof INGEST_FLAGS, string | number>>;

export function ingestOptionsOf(flags: IngestFlags): Record<string, unknown> {
  const given = (Object.keys(INGEST_FLAGS) as (keyof IngestFlags)[]).filter((flag) => flags[flag] !== undefined);
  return Object.fromEntries(given.map((flag) => [flag.replaceAll('-', '_'), flags[flag]]));
}
