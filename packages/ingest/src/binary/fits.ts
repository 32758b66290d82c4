import { InputError } from '@driftbeam/core';
import { setting } from '../options';
import { quote, type Reader, type ReaderInput } from '../reader';
import { addTables } from './add-tables';
import { refuseOtherFits } from './fits-kinds';
import { type FitsTable, fitsTables, numberCard, readHeader } from './fits-tables';
import { hartraoColumns, hartraoDrifts, hartraoThrowDeg, isHartrao } from './hartrao';
import { decoding, type TypedColumn, type TypedTable } from './typed-table';

const UNIX_EPOCH_MJD = 40_587;
const DAY_S = 86_400;

const labelOf = ({ extension, name }: FitsTable): string => `table ${extension}${name && ` ${quote(name)}`}`;
const listOf = (tables: FitsTable[]): string => tables.slice(0, 12).map(labelOf).join(', ');
const shapeOf = ({ columns }: TypedTable): string =>
  JSON.stringify(columns.map(({ name, unit, clock }) => [name, unit, clock]));

function chooseTables(all: FitsTable[], { options, path: file }: ReaderInput): FitsTable[] {
  if (all.length === 0) {
    throw new InputError('the FITS file has no binary table', {
      file,
      remedy: 'Images and ASCII tables are not read: export the samples as CSV.',
    });
  }
  if (options.tables === undefined) {
    const drifts = hartraoDrifts(all);
    return drifts.length > 0 ? drifts : all;
  }
  const chosen = [options.tables].flat().flatMap((wanted) => {
    const found = all.filter(
      ({ name, extension }) => extension === wanted || name.toLowerCase() === String(wanted).toLowerCase(),
    );
    if (found.length > 0) return found;
    throw new InputError(`there is no binary table ${quote(String(wanted))}`, {
      file,
      remedy: `Choose among ${listOf(all)}.`,
    });
  });
  return [...new Set(chosen)];
}

/** The standard's TIME column counts from the epoch in MJDREF, and would otherwise pass for Unix time. */
function withEpoch({ columns, cards }: FitsTable): TypedColumn[] {
  const epochMjd = cards.has('MJDREFI')
    ? numberCard(cards, 'MJDREFI') + numberCard(cards, 'MJDREFF', 0)
    : numberCard(cards, 'MJDREF', 0);
  return columns.map((column) => {
    const { name, cell, unit = cards.get('TIMEUNIT') ?? 's' } = column;
    if (
      epochMjd === 0 ||
      name.toUpperCase() !== 'TIME' ||
      !cell ||
      cards.get(`TFORM${columns.indexOf(column) + 1}`)?.includes('A')
    )
      return column;
    const unitS = /^s/i.test(unit) ? 1 : /^d/i.test(unit) ? DAY_S : NaN;
    const zero = numberCard(cards, 'TIMEZERO', 0) + numberCard(cards, 'TIMEOFFS', 0);
    return {
      name,
      clock: 'utc',
      cell: (row) => (epochMjd - UNIX_EPOCH_MJD) * DAY_S + (zero + Number(cell(row))) * unitS,
    };
  });
}

function recordingTable(table: FitsTable, input: ReaderInput): TypedTable {
  const scale = table.cards.get('TIMESYS') ?? 'UTC';
  if (!/^(UTC?|GMT)$/i.test(scale) && input.options.clock_offset_s === undefined) {
    throw new InputError(`the times of ${labelOf(table)} are in ${quote(scale)}, not UTC`, {
      file: input.path,
      remedy: `Give the seconds to add, as in ${setting('clock_offset_s', -69.184)} for TT since 2017.`,
    });
  }
  return {
    rows: table.rows,
    label: labelOf(table),
    columns: isHartrao(table) ? hartraoColumns(table, input) : withEpoch(table),
  };
}

export const readFits: Reader = async (input, samples) => {
  const bytes = await input.bytes();
  if (input.options.tables === undefined) await decoding('FITS', input.path, () => refuseOtherFits(bytes, input.path));
  const all = await decoding('FITS', input.path, () => fitsTables(bytes));
  const chosen = chooseTables(all, input);
  const tables = await decoding('FITS', input.path, () => chosen.map((table) => recordingTable(table, input)));
  if (new Set(tables.map(shapeOf)).size > 1) {
    throw new InputError(`these tables have different columns: ${listOf(chosen)}`, {
      file: input.path,
      remedy: `Choose by name or number, as in ${setting('tables', chosen[0].extension)}`,
    });
  }
  const taken = await addTables(tables, input, samples);
  if (!chosen.every(isHartrao)) return { format: 'FITS', ...taken };
  const headers = [...chosen, readHeader(bytes, 0), ...all].map(({ cards }) => cards);
  return { format: 'FITS, HartRAO drift scans', throwDeg: hartraoThrowDeg(headers), ...taken };
};
