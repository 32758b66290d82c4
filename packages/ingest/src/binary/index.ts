import { checkSizeOnDisk } from '../file-bytes';
import type { Reader } from '../reader';
import { refuseForeignFormat } from './foreign-formats';
import { decoding, type WholeTable } from './typed-table';

const SIGNATURE_BYTES = 4104;

const isParquet = (head: string): boolean => head.startsWith('PAR1');
const isArrow = (head: string): boolean => head.startsWith('ARROW1') || head.startsWith('\xff\xff\xff\xff');
/** A block of the user's own may come before the signature. MATLAB's files have one, and are no tables. */
const isHdf5 = (head: string): boolean =>
  !head.startsWith('MATLAB') && [0, 512, 1024, 2048, 4096].some((at) => head.startsWith('\x89HDF\r\n\x1a\n', at));
const isClassicNetcdf = (head: string): boolean => ['\x01', '\x02', '\x05'].some((v) => head.startsWith(`CDF${v}`));
const isOfficeZip = (head: string): boolean =>
  head.startsWith('PK\x03\x04') && /xl\/|\[Content_Types]|_rels\/|docProps\//.test(head);

interface BinaryFormat {
  matches(head: string): boolean;
  /** Loaded only for a file that needs it. */
  reader(): Promise<Reader>;
  /** Read piece by piece, so that it may be of any size. */
  streamed?: true;
}

const FORMATS: BinaryFormat[] = [
  { matches: (head) => head.startsWith('SIMPLE  ='), reader: async () => (await import('./fits')).readFits },
  { matches: (head) => /^ORDA[^ -~]/.test(head), reader: async () => (await import('./ise')).readIse, streamed: true },
  { matches: isParquet, reader: async () => (await import('./parquet')).readParquet },
  { matches: isArrow, reader: async () => (await import('./arrow')).readArrow },
  { matches: isHdf5, reader: async () => (await import('./variables/hdf5')).readHdf5 },
  { matches: isClassicNetcdf, reader: async () => (await import('./variables/classic-netcdf')).readClassicNetcdf },
  { matches: isOfficeZip, reader: async () => (await import('./workbook/read-workbook')).readWorkbook },
];

/** Refuses formats known not to be read. */
function formatOf(head: Uint8Array, path: string): BinaryFormat | undefined {
  const text = Buffer.from(head.subarray(0, SIGNATURE_BYTES)).toString('latin1');
  const format = FORMATS.find(({ matches }) => matches(text));
  if (!format) refuseForeignFormat(text, path);
  return format;
}

/** The reader for a file that starts with these bytes, or nothing if it may be text. Refuses formats known not to be read. */
export function binaryReaderFor(head: Uint8Array, path: string): Reader | undefined {
  const format = formatOf(head, path);
  return format && (async (...given) => (await format.reader())(...given));
}

/** Refuses a file that is over its format's limit, from its size and first bytes alone. */
export function checkRecordingSize(path: string): void {
  checkSizeOnDisk(path, (head) => {
    const format = formatOf(head, path);
    return format !== undefined && !format.streamed;
  });
}

/** Every column of a Parquet or Arrow IPC file, or nothing if it is neither. */
export async function readWholeTable(bytes: Buffer, path: string): Promise<WholeTable | undefined> {
  const head = bytes.toString('latin1', 0, 8);
  if (isParquet(head)) return decoding('Parquet', path, async () => (await import('./parquet')).wholeParquet(bytes));
  if (isArrow(head)) return decoding('Arrow', path, async () => (await import('./arrow')).wholeArrow(bytes, path));
  return undefined;
}
