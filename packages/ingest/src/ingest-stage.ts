import { createReadStream } from 'node:fs';
import {
  defineStage,
  explainFileError,
  FLAG_COUNTS,
  InputError,
  makeTable,
  RECORDINGS,
  SAMPLES,
  type StageContext,
  tableOfRows,
} from '@driftbeam/core';
import { z } from 'zod';
import { countFlags } from './flag/count-flags';
import { readPlainCsv } from './plain-csv';
import { SampleBuilder } from './sample-builder';

const CHUNK_BYTES = 1 << 20;
const FEED = { forward: 1, reverse: -1 } as const;

const pattern = z.string().min(1);

const options = z.strictObject({
  files: z.union([pattern, z.array(pattern).min(1)]).describe('A path or glob, or a list of them'),
  feed: z.enum(['forward', 'reverse']).optional().describe('The end from which the antenna was fed'),
});

async function* chunksOf(path: string, progress: StageContext['progress']): AsyncGenerator<Buffer> {
  const stream = createReadStream(path, { highWaterMark: CHUNK_BYTES });
  try {
    for await (const chunk of stream) {
      yield chunk as Buffer;
      await progress(`${Math.ceil(stream.bytesRead / 1e6)} MB read`);
    }
  } catch (error) {
    throw explainFileError(error, 'read', path);
  }
}

/** Decibels taken for linear power would give a beam of the wrong width, with nothing else to show for it. */
function refuseDecibels(power: Float64Array, file: string): void {
  let balance = 0;
  for (let i = 0; i < power.length; i++) balance += power[i] > 0 ? 1 : power[i] < 0 ? -1 : 0;
  if (balance >= 0) return;
  throw new InputError('most powers are negative, so they are not total power on a linear scale', {
    file,
    remedy: 'If they are in dB, write 10^(dB/10) instead.',
  });
}

export const ingestStage = defineStage({
  name: 'ingest',
  summary: 'Reads recordings into one table of samples each',
  scope: 'file',
  options,
  needs: [],
  gives: [RECORDINGS, SAMPLES, FLAG_COUNTS],
  async run(_inputs, { feed }, context) {
    if (!context.file) throw new Error('A stage of scope file was run without a file');
    const { path, name } = context.file;
    const builder = new SampleBuilder();
    const { format, timeBasis } = await readPlainCsv(
      {
        path,
        chunks: chunksOf(path, (message) => context.progress(message)),
        warn: (code, message) => context.warn(code, `${name}: ${message}`),
      },
      builder,
    );
    if (builder.length === 0) {
      throw new InputError('the file holds no samples', { file: path, remedy: 'Check that it is the right file.' });
    }
    const samples = builder.finish(name);
    refuseDecibels(samples.power, path);
    if (feed) samples.feed.fill(FEED[feed]);
    const recording = {
      recording: name,
      format,
      time_basis: timeBasis,
      samples: builder.length,
      channels: new Set(samples.frequency_mhz).size,
      start_unix_s: samples.time_unix_s[0],
      end_unix_s: samples.time_unix_s[builder.length - 1],
    };
    return {
      recordings: tableOfRows(RECORDINGS, [recording]),
      samples: makeTable(SAMPLES, samples),
      flag_counts: tableOfRows(FLAG_COUNTS, countFlags(name, samples.flag)),
    };
  },
});
