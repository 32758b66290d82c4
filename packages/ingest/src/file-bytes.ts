import { closeSync, createReadStream, openSync, readSync, statSync } from 'node:fs';
import { pipeline, type Readable } from 'node:stream';
import { constants, createGunzip } from 'node:zlib';
import { explainFileError, InputError } from '@driftbeam/core';

const CHUNK_BYTES = 1 << 20;
const HEAD_BYTES = 1 << 16;
const MAX_GUNZIPPED_BYTES = 4 * 2 ** 30;
const MAX_WHOLE_BYTES = 2 ** 30;
/** Measurements pack about 5 to 1, and a run of one byte 1000 to 1, so a bomb shows long before the size limit. */
const MAX_PACKING = 500;
const PACKING_JUDGED_FROM_BYTES = 64 * 2 ** 20;

async function firstBytes(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  for await (const chunk of chunks) return chunk;
  return Buffer.alloc(0);
}

/** The content of a file, gunzipped if need be. */
export async function* chunksOf(path: string, chunkBytes = CHUNK_BYTES): AsyncGenerator<Buffer> {
  try {
    const magic = await firstBytes(createReadStream(path, { end: 1 }));
    const file = createReadStream(path, { highWaterMark: chunkBytes });
    if (magic[0] !== 0x1f || magic[1] !== 0x8b) return yield* file;
    // An archive cut short by a crash gives what it holds, as a plain file would.
    const gunzip = createGunzip({ chunkSize: chunkBytes, finishFlush: constants.Z_SYNC_FLUSH });
    const content: Readable = pipeline(file, gunzip, () => undefined);
    let size = 0;
    for await (const chunk of content as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > MAX_GUNZIPPED_BYTES || size > Math.max(PACKING_JUDGED_FROM_BYTES, MAX_PACKING * gunzip.bytesWritten)) {
        throw new InputError(`the file unpacks to more than 4 GiB, or to more than ${MAX_PACKING} times its size`, {
          file: path,
          remedy: 'If it is a recording or a map, unpack it first.',
        });
      }
      yield chunk;
    }
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw explainFileError(error, 'read', path);
    throw new InputError('the gzip data is damaged', { file: path, remedy: 'Copy or pack the file again.' });
  }
}

/** Enough of the content to tell its format. */
export const headOf = (path: string): Promise<Buffer> => firstBytes(chunksOf(path, HEAD_BYTES));

function checkWholeSize(bytes: number, file: string): void {
  if (bytes <= MAX_WHOLE_BYTES) return;
  const remedy = 'If it is a recording, split it by time, or write it as CSV, which has no such limit.';
  throw new InputError('a file of this format may hold at most 1 GiB', { file, remedy });
}

/** Refuses, by its size on disk, a file that is too large for a format that is read whole. `isReadWhole` gets its first bytes. */
export function checkSizeOnDisk(file: string, isReadWhole: (head: Buffer) => boolean): void {
  try {
    const { size } = statSync(file);
    if (size <= MAX_WHOLE_BYTES) return;
    const [head, descriptor] = [Buffer.alloc(HEAD_BYTES), openSync(file, 'r')];
    try {
      readSync(descriptor, head);
    } finally {
      closeSync(descriptor);
    }
    if (isReadWhole(head)) checkWholeSize(size, file);
  } catch (error) {
    throw explainFileError(error, 'read', file);
  }
}

/** Refuses what a container says that its content unpacks to, before any of it is unpacked. */
export function checkUnpackedSize(unpackedBytes: number, fileBytes: number, file: string): void {
  if (unpackedBytes <= Math.min(MAX_WHOLE_BYTES, Math.max(PACKING_JUDGED_FROM_BYTES, MAX_PACKING * fileBytes))) return;
  throw new InputError(`the file unpacks to more than 1 GiB, or to more than ${MAX_PACKING} times its size`, {
    file,
    remedy: 'If it is a recording, split it by time, or write it with no compression and no unfilled rows.',
  });
}

export async function wholeOf(chunks: AsyncIterable<Buffer>, file: string): Promise<Buffer> {
  checkSizeOnDisk(file, () => true);
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    checkWholeSize((size += chunk.length), file);
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}
