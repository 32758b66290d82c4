import type { CommandModule } from 'yargs';
import { loadDirections } from '../directions-file';
import { numberFlag, textFlag } from '../flags';
import { loadBeam } from '../library/load-result';
import { printable } from '../terminal';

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
          'A table with azimuth_deg, elevation_deg (apparent) and frequency_mhz. It may add feed and temperature_c, or pointing_azimuth_deg and pointing_elevation_deg',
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
    // Loaded here, so that no other command pays for the CSV writer.
    const { evaluate, printResponse } = await import('../response-rows');
    const directions = await loadDirections(file);
    const response = await evaluate(beam, directions, temperatureC);
    const write = (text: string): Promise<void> =>
      new Promise((written) => process.stdout.write(process.stdout.isTTY ? printable(text) : text, () => written()));
    await printResponse(directions, response, json ?? false, write);
    for (const warning of response.warnings) process.stderr.write(`warning: ${printable(warning)}\n`);
  },
};
