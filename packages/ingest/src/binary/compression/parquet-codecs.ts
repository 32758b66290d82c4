// None of these needs WebAssembly, which reserves 10 GiB of addresses and so cannot start under `ulimit -v`.
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { type Compressors, snappyUncompress } from 'hyparquet';
import { decompressLz4, decompressLz4Raw } from 'hyparquet-compressors/src/lz4.js';
import { unpackZstd } from './zstd';

const MAX_PAGE_BYTES = 2 ** 28;

type Codec = (page: Uint8Array, length: number) => Uint8Array;

/** Each gives an array with a buffer of its own, as the reader lays wider arrays over it. */
const CODECS: Record<string, Codec> = {
  SNAPPY(page, length) {
    const output = new Uint8Array(length);
    snappyUncompress(page, output);
    return output;
  },
  GZIP: (page, length) => new Uint8Array(gunzipSync(page, { maxOutputLength: length })),
  BROTLI: (page, length) => new Uint8Array(brotliDecompressSync(page, { maxOutputLength: length })),
  ZSTD: unpackZstd,
  LZ4: decompressLz4,
  LZ4_RAW: decompressLz4Raw,
};

export const PARQUET_CODECS: Compressors = Object.fromEntries(
  Object.entries(CODECS).map(([name, unpack]): [string, Codec] => [
    name,
    (page, length) => {
      if (!(length <= MAX_PAGE_BYTES)) throw new Error(`a page claims ${length} bytes`);
      return length === 0 ? new Uint8Array() : unpack(page, length);
    },
  ]),
);
