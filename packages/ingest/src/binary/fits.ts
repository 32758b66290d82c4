import { InputError } from '@driftbeam/core';
import { setting } from '../options';
import { quote, type Reader, type ReaderInput } from '../reader';
import { addTables } from './add-tables';
import { refuseOtherFits } from './fits-kinds';
import { type FitsHeader, type FitsTable, fitsTables, readHeader } from './fits-tables';
import { withClocks } from './fits-time';
import { hartraoColumns, hartraoDrifts, hartraoThrowDeg, isHartrao } from './hartrao';
import { decoding, type TypedTable } from './typed-table';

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

function recordingTable(table: FitsTable, primary: FitsHeader, input: ReaderInput): TypedTable {
  const columns = withClocks(table, primary.cards, input);
  return {
    rows: table.rows,
    label: labelOf(table),
    columns: isHartrao(table) ? hartraoColumns({ ...table, columns }, input) : columns,
    comments: [...(table.comments ?? []), ...primary.comments],
  };
}

export const readFits: Reader = async (input, samples) => {
  const bytes = await input.bytes();
  if (input.options.tables === undefined) await decoding('FITS', input.path, () => refuseOtherFits(bytes, input.path));
  const all = await decoding('FITS', input.path, () => fitsTables(bytes));
  const chosen = chooseTables(all, input);
  const tables = await decoding('FITS', input.path, () =>
    chosen.map((table) => recordingTable(table, readHeader(bytes, 0), input)),
  );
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
