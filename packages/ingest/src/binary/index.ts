import type { Reader } from '../reader';
import { refuseForeignFormat } from './foreign-formats';

/** The reader for a file that starts with these bytes, or nothing if it may be text. Refuses formats known not to be read. */
export function binaryReaderFor(head: Uint8Array, path: string): Reader | undefined {
  const text = Buffer.from(head.subarray(0, 4096)).toString('latin1');
  if (text.startsWith('SIMPLE  =')) return async (...given) => (await import('./fits')).readFits(...given);
  if (/^ORDA[^ -~]/.test(text)) return async (...given) => (await import('./ise')).readIse(...given);
  if (text.startsWith('PAR1')) return async (...given) => (await import('./parquet')).readParquet(...given);
  if (text.startsWith('ARROW1') || text.startsWith('\xff\xff\xff\xff')) {
    return async (...given) => (await import('./arrow')).readArrow(...given);
  }
  refuseForeignFormat(text, path);
  return undefined;
}
