import {
  defineStage,
  FLAG_COUNTS,
  makeTable,
  markedHash,
  RECORDINGS,
  SAMPLES,
  STRETCHES,
  tableOfRows,
} from '@driftbeam/core';
import { binaryReaderFor, checkRecordingSize } from './binary';
import { condition } from './conditioning';
import { chunksOf, headOf, wholeOf } from './file-bytes';
import { withFileSettings } from './file-settings';
import { countFlags } from './flag/count-flags';
import { irkutskTextReaderFor } from './irkutsk/text-log';
import { ingestOptions } from './options';
import type { ReaderInput } from './reader';
import { SampleBuilder } from './sample-builder';
import { isMarkedSimulated } from './simulated';
import { readText } from './text/read-text';

export const ingestStage = defineStage({
  name: 'ingest',
  summary: 'Reads recordings into one table of samples each',
  scope: 'file',
  options: ingestOptions,
  needs: [],
  antenna: ({ site }) => ({ longitude_deg: site.longitude_deg }),
  antennaIsOptional: true,
  amongFiles: withFileSettings,
  gives: [RECORDINGS, SAMPLES, FLAG_COUNTS, STRETCHES],
  checkFile: checkRecordingSize,
  beside: markedHash,
  async run(_inputs, options, context) {
    if (!context.file) throw new Error('A stage of scope file was run without a file');
    const { path, name } = context.file;
    const input: ReaderInput = {
      path,
      options,
      longitudeDeg: (context.antenna as typeof context.antenna | undefined)?.longitude_deg,
      async *chunks() {
        let size = 0;
        for await (const chunk of chunksOf(path)) {
          yield chunk;
          size += chunk.length;
          await context.progress(`${Math.ceil(size / 1e6)} MB read`);
        }
      },
      bytes: () => wholeOf(input.chunks(), path),
      warn: (code, message) => context.warn(code, `${name}: ${message}`),
      progress: (message) => context.progress(message),
    };
    const head = await headOf(path);
    const read = binaryReaderFor(head, path) ?? irkutskTextReaderFor(head, path) ?? readText;
    const builder = new SampleBuilder(path);
    const taken = await read(input, builder);
    const { samples, channels, timeBasis, throwDeg, stretches } = condition(builder, name, input, taken);
    const time = samples.time_unix_s;
    const recording = {
      recording: name,
      format: taken.format,
      time_basis: timeBasis,
      samples: time.length,
      channels,
      start_unix_s: time[0],
      end_unix_s: time[time.length - 1],
      throw_deg: throwDeg,
      simulated: Number(options.simulated ?? (await isMarkedSimulated(path))),
    };
    return {
      recordings: tableOfRows(RECORDINGS, [recording]),
      samples: makeTable(SAMPLES, samples),
      flag_counts: tableOfRows(FLAG_COUNTS, countFlags(name, samples.flag)),
      stretches: tableOfRows(STRETCHES, stretches),
    };
  },
});
