// The first and the last rows of a text table, read before any stage runs.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { constants, gunzipSync } from 'node:zlib';
import { type Columns, InputError, type SAMPLES } from '@driftbeam/core';
import type { IngestOptions } from '../options';
import type { ReaderInput } from '../reader';
import { SampleBuilder } from '../sample-builder';
import { recordingKind } from '../sample-rows';
import { LineSplitter } from './lines';
import { TextTable } from './text-table';

const END_BYTES = 1 << 13;
/** The end of a gzip file can only be reached through all of it. */
const MAX_UNPACKED_BYTES = 64 << 20;

export type Glimpse = Columns<typeof SAMPLES>;

function endOf(path: string, end: 'first' | 'last'): Buffer {
  const file = openSync(path, 'r');
  try {
    const { size } = fstatSync(file);
    const read = (position: number, length: number): Buffer => {
      const bytes = Buffer.alloc(Math.min(length, size));
      return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, Math.max(position, 0)));
    };
    const head = read(0, END_BYTES);
    if (head[0] !== 0x1f || head[1] !== 0x8b) return end === 'first' ? head : read(size - END_BYTES, END_BYTES);
    const packed = end === 'first' ? head : read(0, MAX_UNPACKED_BYTES);
    const content = gunzipSync(packed, { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: MAX_UNPACKED_BYTES });
    return end === 'first' ? content.subarray(0, END_BYTES) : content.subarray(-END_BYTES);
  } finally {
    closeSync(file);
  }
}

/** The samples at one end of a file. Undefined if it is no text table, or has a fault that the stage will name. */
export function glimpse(path: string, options: IngestOptions, end: 'first' | 'last'): Glimpse | undefined {
  const unused = (): never => {
    throw new Error('A glimpse is given its lines');
  };
  const input: ReaderInput = { path, options, chunks: unused, bytes: unused, progress: unused, warn: () => undefined };
  try {
    const head = endOf(path, 'first');
    if (head.includes(0)) return undefined;
    const samples = new SampleBuilder(path);
    const table = new TextTable(input, recordingKind(input, samples));
    if (end === 'first' || head.length < END_BYTES) new LineSplitter(path, (line) => table.read(line)).push(head);
    else {
      const first = new TextTable(input, recordingKind(input, new SampleBuilder(path)));
      new LineSplitter(path, (line) => first.read(line)).push(head);
      // The lines above the rows, and then the last rows without the torn one that they begin with.
      new LineSplitter(path, (line) => line.number <= first.lastLineAbove && table.read(line)).push(head);
      new LineSplitter(path, (line) => line.number > 1 && table.read(line)).push(endOf(path, 'last'));
    }
    return samples.length > 0 ? samples.finish('') : undefined;
  } catch (error) {
    if (error instanceof InputError || (error as NodeJS.ErrnoException).code) return undefined;
    throw error;
  }
}
