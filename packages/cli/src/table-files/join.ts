// From the tables of all inputs to one table of each kind.
import { InputError, makeTable, readColumns, readRows, tableOfRows } from '@driftbeam/core';
import { hashValue, sha256 } from '@driftbeam/pipeline';
import { tableToIPC } from 'apache-arrow';
import type { InputTable, Warn } from './gather';
import { type Lineage, union } from './manifest';
import { overlapOf, recordingsIn } from './overlap';
import type { KindedTable } from './typed-columns';

export type JoinedTable = KindedTable & Lineage;

export const contentHash = ({ table }: KindedTable): string => sha256(tableToIPC(table));

/** In the order of their recordings, so that the order of the arguments changes no result. */
export function concatTables(given: readonly KindedTable[]): KindedTable {
  if (given.length === 1) return given[0];
  const keyOf = (one: KindedTable): string =>
    recordingsIn(one)[0] ?? ['time_unix_s', 'receiver'].map((name) => one.table.getChild(name)?.get(0) ?? '').join(' ');
  const keyed = given.map((one) => ({ ...one, key: keyOf(one) }));
  const sorted = keyed.sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key));
  const common = Object.entries(sorted[0].spec.columns).filter(([name]) =>
    given.every(({ spec }) => spec.columns[name]),
  );
  const spec = { ...sorted[0].spec, columns: Object.fromEntries(common) };
  const tables = sorted.map(({ table }) => table);
  if (!spec.accumulates) return { spec, table: makeTable(spec, readColumns(spec, tables)) };
  const distinct = new Map(readRows(spec, tables).map((row) => [hashValue(row), row]));
  return { spec, table: tableOfRows(spec, [...distinct.values()]) };
}

/** Whether `later` holds the rows of `earlier`, or what stages made of them. */
const covers = (later: Lineage, earlier: Lineage): boolean =>
  earlier.makers.every((run) => later.makers.includes(run) || later.ancestors.includes(run));

function withoutSuperseded(tables: InputTable[], warn: Warn): InputTable[] {
  let kept = tables;
  // Of two copies of a table, one that was edited or named by itself is the last to be left out.
  const weight = ({ edited, named }: InputTable): number => 2 * Number(edited) + Number(named);
  for (const table of tables.toSorted((a, b) => weight(a) - weight(b))) {
    const others = kept.filter((other) => other !== table);
    const same = (other: InputTable): boolean =>
      other.table.numRows === table.table.numRows && contentHash(other) === contentHash(table);
    const heir = others.find((other) => ((other.named || !table.named) && covers(other, table)) || same(other));
    const substitute = !heir && !table.named && others.find((other) => other.named && overlapOf(other, table));
    if (substitute) warn(`${substitute.path} takes the place of ${table.path}`);
    if (heir || substitute) kept = others;
  }
  return kept;
}

function refuseOverlap(tables: InputTable[]): void {
  tables.forEach((table, i) => {
    for (const other of tables.slice(0, i)) {
      const overlap = overlapOf(table, other);
      if (!overlap) continue;
      throw new InputError(`cannot join the ${table.spec.name} tables ${other.path} and ${table.path}: ${overlap}`, {
        remedy: 'Leave one of the two inputs out. A folder that `stage` wrote holds the tables of those before it too.',
      });
    }
  });
}

export function joinByKind(inputs: readonly InputTable[], warn: Warn): Map<string, JoinedTable> {
  const kinds = union(inputs.map(({ spec }) => spec.name)).sort();
  return new Map(
    kinds.map((kind) => {
      const all = inputs.filter(({ spec }) => spec.name === kind);
      const tables = withoutSuperseded(all, warn);
      refuseOverlap(tables);
      const makers = union(...tables.map((table) => table.makers));
      const ancestors = union(...all.flatMap((table) => [table.ancestors, table.makers]));
      return [kind, { ...concatTables(tables), makers, ancestors: ancestors.filter((run) => !makers.includes(run)) }];
    }),
  );
}
