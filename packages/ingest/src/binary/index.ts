import type { Reader } from '../reader';
import { refuseForeignFormat } from './foreign-formats';
import { decoding, type WholeTable } from './typed-table';

const isParquet = (head: string): boolean => head.startsWith('PAR1');
const isArrow = (head: string): boolean => head.startsWith('ARROW1') || head.startsWith('\xff\xff\xff\xff');

/** The reader for a file that starts with these bytes, or nothing if it may be text. Refuses formats known not to be read. */
export function binaryReaderFor(head: Uint8Array, path: string): Reader | undefined {
  const text = Buffer.from(head.subarray(0, 4096)).toString('latin1');
  if (text.startsWith('SIMPLE  =')) return async (...given) => (await import('./fits')).readFits(...given);
  if (/^ORDA[^ -~]/.test(text)) return async (...given) => (await import('./ise')).readIse(...given);
  if (isParquet(text)) return async (...given) => (await import('./parquet')).readParquet(...given);
  if (isArrow(text)) {
    return async (...given) => (await import('./arrow')).readArrow(...given);
  }
  refuseForeignFormat(text, path);
  return undefined;
}

/** Every column of a Parquet or Arrow IPC file, or nothing if it is neither. */
export async function readWholeTable(bytes: Buffer, path: string): Promise<WholeTable | undefined> {
  const head = bytes.toString('latin1', 0, 8);
  if (isParquet(head)) return decoding('Parquet', path, async () => (await import('./parquet')).wholeParquet(bytes));
  if (isArrow(head)) return decoding('Arrow', path, async () => (await import('./arrow')).wholeArrow(bytes, path));
  return undefined;
}
