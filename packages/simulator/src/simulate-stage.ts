import {
  concatColumns,
  defineStage,
  FLAG_COUNTS,
  InputError,
  loadSources,
  makeTable,
  readSkyMaps,
  RECORDINGS,
  type Row,
  SAMPLES,
  SKY_MAPS,
  tableOfRows,
} from '@driftbeam/core';
import { simulationOptions } from './options';
import { recordPass } from './record-pass';
import type { Samples } from './samples';
import { prepareSimulation } from './simulation';

export const simulateStage = defineStage({
  name: 'simulate',
  summary: 'Makes simulated recordings of the antenna, in place of ingest',
  scope: 'joined',
  options: simulationOptions,
  needs: [],
  mayUse: [SKY_MAPS],
  gives: [RECORDINGS, SAMPLES, FLAG_COUNTS],
  antenna: (antenna) => antenna,
  resolve: (given, baseFolder) =>
    given.sources ? { ...given, sources: loadSources(given.sources, baseFolder) } : given,
  async run(inputs, options, context) {
    if (options.faults?.length || (options.format ?? 'csv') !== 'csv') {
      throw new InputError('faults and format concern files, and this stage writes none', {
        remedy: 'Write the files with "driftbeam simulate", and read them with an ingest step.',
      });
    }
    const simulation = prepareSimulation(context.antenna, options, readSkyMaps(inputs.sky_maps ?? []));
    const recordings: Row<typeof RECORDINGS>[] = [];
    const samples: Samples[] = [];
    for (const pass of simulation.passes) {
      await context.progress(pass.file);
      const recorded = recordPass(simulation, pass);
      const times = recorded.time_unix_s;
      samples.push(recorded);
      recordings.push({
        recording: pass.file,
        format: 'simulated',
        time_basis: 'UTC, simulated',
        samples: times.length,
        channels: new Set(recorded.frequency_mhz).size,
        start_unix_s: times[0],
        end_unix_s: times[times.length - 1],
        simulated: 1,
      });
    }
    context.warn('simulated', 'The recordings are simulated.');
    return {
      recordings: tableOfRows(RECORDINGS, recordings),
      samples: makeTable(SAMPLES, concatColumns(SAMPLES, samples)),
      flag_counts: tableOfRows(FLAG_COUNTS, []),
    };
  },
});
