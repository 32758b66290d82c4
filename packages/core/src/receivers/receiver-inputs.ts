// Which receivers a stage's tables hold, and each one's share of those tables.
import type { Table } from 'apache-arrow';
import type { StageInputs } from '../stage';
import { takeRows } from '../tables/columns';
import { readColumns } from '../tables/read';
import { SOLUTION } from '../tables/solution-tables';
import { column, defineTable, type Labels, optionalColumn, type TableSpec } from '../tables/spec';
import { makeTable } from '../tables/write';

/** The receiver of samples that name none, beside others that do. */
export const UNNAMED_RECEIVER = 'unnamed';

const isLabelled = (table: Table): boolean =>
  table.numRows > 0 && table.schema.fields.some(({ name }) => name === 'receiver');

function labelsIn(table: Table, name: string): { receiver: Labels; time_unix_s?: Float64Array } {
  const columns = { receiver: column('label', ''), time_unix_s: optionalColumn('f64', '') };
  return readColumns(defineTable({ name, description: '', columns }), table);
}

/** The names that a table's rows carry, in the order of its labels, and when it starts. */
function rosterOf(table: Table, kind: string): { names: string[]; startUnixS: number } {
  if (!isLabelled(table)) return { names: table.numRows > 0 ? [''] : [], startUnixS: 0 };
  const { receiver, time_unix_s } = labelsIn(table, kind);
  const present = new Uint8Array(receiver.values.length);
  for (let row = 0; row < receiver.codes.length; row++) present[receiver.codes[row]] = 1;
  return { names: receiver.values.filter((_, code) => present[code]), startUnixS: time_unix_s?.[0] ?? 0 };
}

function receiversOfKind({ name: kind }: TableSpec, inputs: StageInputs): string[] {
  const rosters = (inputs[kind] ?? [])
    .map((table) => rosterOf(table, kind))
    .sort((a, b) => a.startUnixS - b.startUnixS || (a.names.join() < b.names.join() ? -1 : 1));
  const names = rosters.flatMap((roster) => roster.names);
  const named = names.filter((name) => name !== '');
  return [...new Set(named.length > 0 && named.length < names.length ? [...named, UNNAMED_RECEIVER] : named)];
}

/**
 * The receivers in tables of these kinds, as the earliest recording lists them; none if no table names any.
 * A solution names the receivers that were not left out, so it speaks for the other tables.
 */
export function receiversIn(kinds: readonly TableSpec[], inputs: StageInputs): string[] {
  const solved = kinds.some(({ name }) => name === SOLUTION.name) ? receiversOfKind(SOLUTION, inputs) : [];
  return solved.length > 0 ? solved : [...new Set(kinds.flatMap((kind) => receiversOfKind(kind, inputs)))];
}

function shareOf(kind: TableSpec, tables: readonly Table[], wanted: string): readonly Table[] {
  if (!tables.some(isLabelled)) return tables;
  const shares = tables.flatMap((table) => {
    if (!isLabelled(table)) return wanted === UNNAMED_RECEIVER ? [table] : [];
    const { values, codes } = labelsIn(table, kind.name).receiver;
    const isOwn = values.map((name) => (name || UNNAMED_RECEIVER) === wanted);
    const rows = new Int32Array(codes.length);
    let count = 0;
    for (let row = 0; row < codes.length; row++) if (isOwn[codes[row]]) rows[count++] = row;
    if (count === 0) return [];
    const columns = readColumns(kind, table);
    delete columns.receiver;
    return [makeTable(kind, takeRows(columns, rows.subarray(0, count)))];
  });
  return shares.length > 0 ? shares : [makeTable(kind, readColumns(kind, []))];
}

/**
 * The tables as they would be had this receiver been the only one. A kind that names no receivers is given whole.
 * Each kind is split when it is first asked for, so a table that a stage passes over is never read.
 */
export function inputsOfReceiver(kinds: readonly TableSpec[], inputs: StageInputs, receiver: string): StageInputs {
  const own: StageInputs = {};
  for (const kind of kinds) {
    let share: readonly Table[] | undefined;
    const get = (): readonly Table[] => (share ??= shareOf(kind, inputs[kind.name] ?? [], receiver));
    Object.defineProperty(own, kind.name, { get, enumerable: true });
  }
  return own;
}
