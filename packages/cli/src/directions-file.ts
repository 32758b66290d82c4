// The list of directions that `response` reads. Its rows are visited and not kept, as there may be millions.
import { readFile, stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { explainFileError, foldPointing, InputError, suggest } from '@driftbeam/core';
import { readTable, type Row, type RowSink, type TableHead } from '@driftbeam/ingest';
import type { BeamQuery, Feed, SkyDirection } from '@driftbeam/pattern-synthesis';
import {
  type DirectionColumns,
  directionColumnsOf,
  type DirectionName,
  directionNamesOf,
  EXAMPLE_HEADER,
} from './directions-header';

const MAX_MIB = 64;
/** What is printed for so much input waits in memory until it is written. */
const CHUNK_BYTES = 1 << 18;
const FEEDS = new Map<string, Feed>([
  ['', 1],
  ['forward', 1],
  ['1', 1],
  ['reverse', -1],
  ['-1', -1],
]);

export interface DirectionsFile {
  path: string;
  bytes: Buffer;
}

export interface DirectionsVisitor {
  header(head: TableHead, columns: DirectionColumns): void;
  row(row: Row, query: BeamQuery): void;
  /** Awaited between batches of rows. */
  pause?(): Promise<void>;
  warn?(message: string): void;
}

/** The content is held, so that it can be read twice even from a pipe. */
export async function loadDirections(path: string): Promise<DirectionsFile> {
  const limit = MAX_MIB * 2 ** 20;
  const tooLarge = new InputError(`a file of this kind may hold ${MAX_MIB} MiB at most`, {
    file: path,
    remedy: 'Split it.',
  });
  try {
    if ((await stat(path)).size > limit) throw tooLarge;
    const bytes = await readFile(path);
    const packed = bytes[0] === 0x1f && bytes[1] === 0x8b;
    return { path, bytes: packed ? await promisify(gunzip)(bytes, { maxOutputLength: limit }) : bytes };
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (code.startsWith('Z_'))
      throw new InputError('the gzip data is damaged', { file: path, remedy: 'Copy or pack the file again.' });
    throw code === 'ERR_BUFFER_TOO_LARGE' ? tooLarge : explainFileError(error, 'read', path);
  }
}

function queryOf(row: Row, columns: DirectionColumns, file: string): BeamQuery {
  const cell = (name: DirectionName): string => (columns[name] ? row.text(columns[name].column) : '');
  const refuse = (name: DirectionName, remedy: string): never => {
    throw new InputError(`${name} is "${cell(name).slice(0, 40)}"`, { file, line: row.line(), remedy });
  };
  const number = (name: DirectionName, low: number, high: number): number => {
    const value = columns[name]?.convert(row.number(columns[name].column)) ?? NaN;
    if (value >= low && value <= high) return value;
    return refuse(name, `Write ${high === Infinity ? 'a positive number' : `a number from ${low} to ${high}`}.`);
  };
  const direction = (azimuth: DirectionName, elevation: DirectionName, highestDeg: number): SkyDirection => {
    const [azimuthDeg, elevationDeg] = foldPointing(number(azimuth, -360, 360), number(elevation, -90, highestDeg));
    return { azimuthDeg, elevationDeg };
  };
  const { azimuthDeg, elevationDeg } = direction('azimuth_deg', 'elevation_deg', 90);
  const pointed = cell('pointing_azimuth_deg') !== '' || cell('pointing_elevation_deg') !== '';
  return {
    azimuthDeg,
    elevationDeg,
    frequencyMhz: number('frequency_mhz', Number.MIN_VALUE, Infinity),
    feed: FEEDS.get(cell('feed').toLowerCase()) ?? refuse('feed', suggest(cell('feed'), ['forward', 'reverse'])),
    temperatureC: cell('temperature_c') === '' ? undefined : number('temperature_c', -90, 60),
    pointing: pointed ? direction('pointing_azimuth_deg', 'pointing_elevation_deg', 180) : undefined,
  };
}

export async function visitDirections({ path, bytes }: DirectionsFile, visitor: DirectionsVisitor): Promise<void> {
  const warn = (_code: string, message: string): void => visitor.warn?.(message);
  const progress = async (): Promise<void> => visitor.pause?.();
  async function* chunks(): AsyncGenerator<Buffer> {
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      yield bytes.subarray(at, at + CHUNK_BYTES);
      await progress();
    }
  }
  const open = (head: TableHead): RowSink => {
    const columns = directionColumnsOf(head, path, warn);
    const needed = Object.values(columns).map(({ column }) => column);
    visitor.header(head, columns);
    const key = columns.frequency_mhz?.column ?? 0;
    return { key, needed, readings: needed, read: (row) => visitor.row(row, queryOf(row, columns, path)) };
  };
  await readTable(
    { path, options: { files: path }, chunks, bytes: () => Promise.resolve(bytes), warn, progress },
    {
      example: EXAMPLE_HEADER,
      logged: false,
      judge(columns) {
        const names = directionNamesOf(columns);
        return { key: names.indexOf('frequency_mhz'), known: names.filter(Boolean).length };
      },
      open,
    },
  );
}
