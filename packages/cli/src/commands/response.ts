import { InputError, readTextFile } from '@driftbeam/core';
import type { MeasuredBeam } from '@driftbeam/pattern-synthesis';
import type { CommandModule } from 'yargs';
import type { Directions } from '../directions-file';
import { numberFlag, textFlag } from '../flags';
import { loadBeam } from '../library/load-result';
import { printable } from '../terminal';

const MAX_MIB = 64;
const POWER_DIGITS = 6;

function evaluate(beam: MeasuredBeam, { rows }: Directions, file: string, temperatureC?: number): (number | null)[] {
  return rows.map(({ query, line }) => {
    try {
      const power = beam.power({ ...query, temperatureC: query.temperatureC ?? temperatureC });
      return Number.isNaN(power) ? null : Number(power.toPrecision(POWER_DIGITS));
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.reason, { ...error.fault, file, line }) : error;
    }
  });
}

function asCsv({ header, rows, delimiter, decimalComma }: Directions, powers: (number | null)[]): string {
  const cells = ['power', ...powers.map((power) => String(power ?? '').replace('.', decimalComma ? ',' : '.'))];
  return [header, ...rows].map(({ text }, i) => `${text}${delimiter}${cells[i]}\n`).join('');
}

/** The columns that were read become numbers. Any other stays the text that it was. */
function asJson({ header, rows }: Directions, powers: (number | null)[]): string {
  const objects = rows.map(({ cells, query }, i) => {
    const numbers = new Map([
      ['azimuth_deg', query.azimuthDeg],
      ['elevation_deg', query.elevationDeg],
      ['frequency_mhz', query.frequencyMhz],
      ['pointing_azimuth_deg', query.pointing?.azimuthDeg ?? null],
      ['pointing_elevation_deg', query.pointing?.elevationDeg ?? null],
    ]);
    const entries = header.cells.map((name, k) => {
      const known = name.trim().toLowerCase();
      return numbers.has(known) ? [known, numbers.get(known)] : [name, cells[k]];
    });
    return { ...Object.fromEntries(entries), power: powers[i] };
  });
  return `${JSON.stringify({ rows: objects }, null, 2)}\n`;
}

function warnOfEmptyCells(beam: MeasuredBeam, { rows }: Directions, powers: (number | null)[]): void {
  const empty = rows.filter((_, i) => powers[i] === null);
  if (empty.length === 0) return;
  const byFrequency = empty.filter(({ query }) => !beam.covers(query.frequencyMhz)).length;
  process.stderr.write(
    `warning: no power for ${empty.length} of ${rows.length} rows, the first on line ${empty[0].line}. ` +
      `They lie beyond the reach of the data: ${byFrequency} in frequency, ${empty.length - byFrequency} in direction\n`,
  );
}

function celsius(value: unknown): number {
  if (typeof value === 'number' && value >= -90 && value <= 60) return value;
  throw new Error('--temperature-c takes one number from -90 to 60');
}

export const responseCommand: CommandModule<
  object,
  { result: string; directions: string; json?: boolean; receiver?: string; 'temperature-c'?: number }
> = {
  command: 'response <result> <directions>',
  describe: 'Add the measured pattern to a list of directions, as a power column: linear, 1 at the peak',
  builder: (yargs) =>
    yargs
      .positional('result', { type: 'string', demandOption: true, describe: 'A result folder' })
      .positional('directions', {
        type: 'string',
        demandOption: true,
        describe:
          'CSV with azimuth_deg, elevation_deg (apparent) and frequency_mhz. It may add feed and temperature_c, or pointing_azimuth_deg and pointing_elevation_deg',
      })
      .options({ json: { type: 'boolean', describe: 'Print the rows as JSON' } })
      .option('temperature-c', {
        ...numberFlag("The air's temperature, for rows with no temperature_c", 'that of the law'),
        coerce: celsius,
      })
      .option('receiver', { ...textFlag('receiver', 'Whose beam to use'), defaultDescription: 'the first' })
      .example('$0 response result targets.csv > weighted.csv', "The beam's response towards each target"),
  async handler({ result, directions: file, json, receiver, 'temperature-c': temperatureC }) {
    const beam = loadBeam(result, receiver);
    // Loaded here, so that no other command pays for the CSV parser.
    const { parseDirections } = await import('../directions-file');
    const directions = parseDirections(readTextFile(file, MAX_MIB), file);
    const powers = evaluate(beam, directions, file, temperatureC);
    const text = (json ? asJson : asCsv)(directions, powers);
    process.stdout.write(process.stdout.isTTY ? printable(text) : text);
    warnOfEmptyCells(beam, directions, powers);
  },
};
