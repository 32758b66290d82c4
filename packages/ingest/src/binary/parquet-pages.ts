// hyparquet fills an array with as many values as a page or a run claims, so one wrong byte could exhaust the heap.
// The claims are therefore checked before it decodes them. The layouts are those of the format's Encodings.md.
import type { ColumnMetaData, FileMetaData, RowGroup } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel, getSchemaPath } from 'hyparquet/src/schema.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import { PARQUET_CODECS } from './compression/parquet-codecs';
import { MAX_BATCH_ROWS } from './typed-table';

/** Writers pad a page's last bit-packed run: most to 8 values, and DuckDB to 256. */
const MAX_PADDING = 1024;
/** The encodings whose values are runs. */
const IN_RUNS = /^RLE$|_DICTIONARY$/;

interface Cursor {
  view: DataView;
  offset: number;
}

interface Column extends Pick<ColumnMetaData, 'type' | 'codec'> {
  maxRepetition: number;
  maxDefinition: number;
}

type PageHeader = ReturnType<typeof parquetHeader>;

const cursorOf = (bytes: Uint8Array): Cursor => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
});

const bitsFor = (level: number): number => 32 - Math.clz32(level);

function checkCount(what: string, count: number, most: number, unit = 'values'): number {
  if (Number.isInteger(count) && count >= 0 && count <= most) return count;
  throw new Error(`a ${what} claims ${count} ${unit}, where ${most} are the most`);
}

/** Walks the runs that give `count` values of this width. */
function checkRuns(cursor: Cursor, bits: number, count: number): void {
  for (let seen = 0; seen < count;) {
    const header = readVarInt(cursor);
    const isPacked = (header & 1) === 1;
    const length = checkCount('run', (header >>> 1) * (isPacked ? 8 : 1), count + (isPacked ? MAX_PADDING : 0));
    // Of a packed run that is empty, hyparquet takes a byte all the same.
    cursor.offset += isPacked ? Math.max(1, (length * bits) / 8) : Math.ceil(bits / 8);
    seen += length;
  }
}

/** Passes over a page's levels, and counts those that are the highest. With no `bytes`, their size comes first. */
function passLevels(cursor: Cursor, highest: number, count: number, bytes?: number): number {
  if (highest === 0) return count;
  checkRuns({ ...cursor, offset: cursor.offset + (bytes === undefined ? 4 : 0) }, bitsFor(highest), count);
  const levels = new Uint8Array(count);
  readRleBitPackedHybrid(cursor, bitsFor(highest), levels, bytes);
  return levels.reduce((sum, level) => sum + Number(level === highest), 0);
}

function checkValueRuns(cursor: Cursor, areBooleans: boolean, count: number): void {
  if (count === 0) return;
  if (areBooleans) return checkRuns({ ...cursor, offset: cursor.offset + 4 }, 1, count);
  checkRuns({ ...cursor, offset: cursor.offset + 1 }, cursor.view.getUint8(cursor.offset), count);
}

/** Gives the number of the page's values. */
function checkPage(header: PageHeader, bytes: Uint8Array, column: Column, most: number): number {
  const { data_page_header: v1, data_page_header_v2: v2, uncompressed_page_size: size } = header;
  const { type, codec, maxRepetition, maxDefinition } = column;
  const unpack = (packed: Uint8Array, length: number): Cursor =>
    cursorOf(decompressPage(packed, length, codec, PARQUET_CODECS));
  if (header.type === 'DATA_PAGE' && v1) {
    const count = checkCount('page', v1.num_values, most);
    if (maxRepetition + maxDefinition === 0 && !IN_RUNS.test(v1.encoding)) return count;
    const page = unpack(bytes, size);
    passLevels(page, maxRepetition, count);
    const present = passLevels(page, maxDefinition, count);
    // With a width of 0, hyparquet reads no runs.
    if (IN_RUNS.test(v1.encoding) && present > 0 && (type === 'BOOLEAN' || page.view.getUint8(page.offset) > 0))
      checkValueRuns(page, type === 'BOOLEAN', present);
    return count;
  }
  if (header.type === 'DATA_PAGE_V2' && v2) {
    const count = checkCount('page', v2.num_values, most);
    const present = checkCount('page', count - v2.num_nulls, count);
    const { repetition_levels_byte_length: repetitionBytes, definition_levels_byte_length: definitionBytes } = v2;
    for (const length of [repetitionBytes, definitionBytes])
      checkCount('page', length, bytes.length, 'bytes of levels');
    const levels = cursorOf(bytes);
    passLevels(levels, maxRepetition, count, repetitionBytes);
    levels.offset = repetitionBytes;
    passLevels(levels, maxDefinition, count, definitionBytes);
    if (!IN_RUNS.test(v2.encoding) || present === 0) return count;
    const values = bytes.subarray(levels.offset);
    const page =
      v2.is_compressed === false ? cursorOf(values) : unpack(values, size - repetitionBytes - definitionBytes);
    checkValueRuns(page, v2.encoding === 'RLE', present);
    return count;
  }
  checkCount('dictionary', header.dictionary_page_header?.num_values ?? 0, Math.min(8 * size, MAX_BATCH_ROWS));
  return 0;
}

/** Throws if a page or a run of a row group claims more values than it can have. By default every column is checked. */
export function checkPages(file: ArrayBuffer, { schema }: FileMetaData, group: RowGroup, names?: string[]): void {
  const rows = checkCount('row group', Number(group.num_rows), MAX_BATCH_ROWS);
  for (const { meta_data: chunk } of group.columns) {
    if (!chunk || (names && !names.includes(chunk.path_in_schema[0]))) continue;
    const path = getSchemaPath(schema, chunk.path_in_schema);
    const column = { ...chunk, maxRepetition: getMaxRepetitionLevel(path), maxDefinition: getMaxDefinitionLevel(path) };
    const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    const bytes = new Uint8Array(file).subarray(start, start + Number(chunk.total_compressed_size));
    let left = column.maxRepetition > 0 ? checkCount('column', Number(chunk.num_values), MAX_BATCH_ROWS) : rows;
    for (const cursor = cursorOf(bytes); cursor.offset < bytes.length - 1 && (left > 0 || column.maxRepetition > 0);) {
      const header = parquetHeader(cursor);
      const size = checkCount('page', header.compressed_page_size, bytes.length - cursor.offset, 'bytes');
      const page = bytes.subarray(cursor.offset, (cursor.offset += size));
      left -= checkPage(header, page, column, left);
    }
  }
}
