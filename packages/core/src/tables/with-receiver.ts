import { optionalColumn, type TableSpec } from './spec';

const receiver = optionalColumn('label', 'The receiver that the row is for, where the recordings name any');

export type WithReceiver<S extends TableSpec> = S & { readonly columns: { readonly receiver: typeof receiver } };

/** The kind of table, with the column that tells the rows of several receivers apart. */
export function withReceiver<S extends TableSpec>(spec: S): WithReceiver<S> {
  return (spec.columns.receiver ? spec : { ...spec, columns: { ...spec.columns, receiver } }) as WithReceiver<S>;
}
