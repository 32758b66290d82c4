import { lstatSync, statSync } from 'node:fs';
import { extname } from 'node:path';
import { csvLines, InputError, makeTable, readColumns } from '@driftbeam/core';
import { explainWriteError, writeAtomically } from '@driftbeam/pipeline';
import { inChunks, jsonLines } from './print-table';
import { encodeTable, readBytes } from './table-file';
import type { KindedTable } from './typed-columns';

const bytesOf = (lines: Iterable<string>): Uint8Array =>
  Buffer.concat(Array.from(inChunks(lines), (chunk) => Buffer.from(chunk)));

const ENCODERS: Record<string, (table: KindedTable) => Uint8Array | Promise<Uint8Array>> = {
  '.csv': ({ spec, table }) => bytesOf(csvLines(spec, table)),
  '.json': (table) => bytesOf(jsonLines(table, Infinity)),
  '.arrow': (table) => encodeTable(table, 'arrow'),
  '.parquet': (table) => encodeTable(table, 'parquet'),
};

/** Leaves whatever has that name as it is, even a link that leads nowhere. */
function writeOnce(file: string, content: Uint8Array): void {
  try {
    if (!lstatSync(file, { throwIfNoEntry: false })) return writeAtomically(file, content);
    if (statSync(file, { throwIfNoEntry: false })?.size === content.length && readBytes(file).equals(content)) return;
  } catch (error) {
    throw explainWriteError(error, file);
  }
  throw new InputError('the file exists, with other content', { file, remedy: 'Delete it, or choose another name.' });
}

/** Writes the first rows in the format of the file's extension, and gives their number. */
export async function exportTable({ spec, table }: KindedTable, file: string, most: number): Promise<number> {
  const encode = ENCODERS[extname(file).toLowerCase()];
  if (!encode) {
    throw new InputError('the name does not say which format to write', {
      file,
      remedy: `End it with one of ${Object.keys(ENCODERS).join(', ')}.`,
    });
  }
  const head = most < table.numRows ? makeTable(spec, readColumns(spec, table.slice(0, most))) : table;
  const content = await encode({ spec, table: head });
  writeOnce(file, content);
  return head.numRows;
}
