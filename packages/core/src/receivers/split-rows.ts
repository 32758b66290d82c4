import { takeRows } from '../tables/columns';
import { rowsByCode } from '../tables/read';
import type { Labels } from '../tables/spec';

export interface ReceiverPart<C> {
  /** Empty for rows that name no receiver. */
  name: string;
  columns: C;
  /** Where the rows are in the whole. Absent if the part is the whole, which is then not copied. */
  rows?: Int32Array;
}

/** The rows of each receiver, in the order of the labels. */
export function splitByReceiver<C extends { receiver?: Labels }>(columns: C): ReceiverPart<C>[] {
  const { receiver } = columns;
  if (!receiver || receiver.values.length < 2) return [{ name: receiver?.values[0] ?? '', columns }];
  return rowsByCode(receiver).flatMap((rows, code) =>
    rows.length > 0 ? [{ name: receiver.values[code], columns: takeRows(columns, rows), rows }] : [],
  );
}
