import { defineStage, InputError, makeTable, WEATHER } from '@driftbeam/core';
import { chunksOf, wholeOf } from '../file-bytes';
import type { ReaderInput } from '../reader';
import { weatherOptions } from './options';
import { readWeather } from './read-weather';

/** The readers of time stamps word their remedies for the ingest step, whose options this stage shares. */
const forThisStep = (text: string): string => text.replaceAll('--set ingest.', '--set weather.');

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
    const input: ReaderInput = {
      path,
      options: { ...options, columns: { time: options.columns?.time } },
      chunks: () => chunksOf(path),
      bytes: () => wholeOf(chunksOf(path), path),
      progress,
      // `calibrate --time-zone` is meant for the recordings first, and the weather may name its own.
      zoneIsDefault: true,
      warn: (code, message) => warn(code, `${name}: ${forThisStep(message)}`),
    };
    try {
      return { weather: makeTable(WEATHER, await readWeather(input, options)) };
    } catch (error) {
      if (!(error instanceof InputError) || !error.fault.remedy) throw error;
      throw new InputError(error.reason, { ...error.fault, remedy: forThisStep(error.fault.remedy) });
    }
  },
});
