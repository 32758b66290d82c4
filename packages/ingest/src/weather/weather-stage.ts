import { defineStage, InputError, makeTable, WEATHER } from '@driftbeam/core';
import { binaryReaderFor } from '../binary';
import { chunksOf, headOf, wholeOf } from '../file-bytes';
import type { ReaderInput } from '../reader';
import { weatherOptions } from './options';
import { readWeather } from './read-weather';

/** The readers of time stamps word their remedies for the ingest step, whose options this stage shares. */
const forThisStep = (text: string): string => text.replaceAll('--set ingest.', '--set weather.');

function isText(head: Buffer, path: string): boolean {
  try {
    return !binaryReaderFor(head, path);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

export const weatherStage = defineStage({
  name: 'weather',
  summary: 'Reads tables of the temperature, pressure and humidity of the air',
  scope: 'file',
  options: weatherOptions,
  needs: [],
  gives: [WEATHER],
  async run(_inputs, options, { file, warn, progress }) {
    if (!file) throw new Error('A stage of scope file was run without a file');
    const { path, name } = file;
    if (!isText(await headOf(path), path)) {
      const remedy = 'Save it as CSV, with the columns time and temperature_c.';
      throw new InputError('the weather file is not a text table', { file: path, remedy });
    }
    const input: ReaderInput = {
      path,
      options: { ...options, columns: undefined },
      chunks: () => chunksOf(path),
      bytes: () => wholeOf(chunksOf(path), path),
      progress,
      warn(code, message) {
        // `calibrate --time-zone` is meant for the recordings first, and the weather's stamps may not need it.
        if (code !== 'time-zone-unused') warn(code, `${name}: ${forThisStep(message)}`);
      },
    };
    try {
      return { weather: makeTable(WEATHER, await readWeather(input, options)) };
    } catch (error) {
      if (!(error instanceof InputError) || !error.fault.remedy) throw error;
      throw new InputError(error.reason, { ...error.fault, remedy: forThisStep(error.fault.remedy) });
    }
  },
});
