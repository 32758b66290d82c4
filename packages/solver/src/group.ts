import { addColumns, type SparseColumns } from './algebra/sparse';

/**
 * Rows with parameters of their own, beside those that all groups share. The Jacobian has local columns, whose values
 * are linear in both kinds of parameter. Parameters that move the rows in the same way thus share one column.
 */
export interface Group {
  own: Float64Array;
  localColumns: number;
  /** What each own parameter adds to the local values. */
  ownMap: SparseColumns;
  /** The shared parameters that touch the group, ascending, and what each adds. */
  sharedIndices: Int32Array;
  sharedMap: SparseColumns;
}

/** Those of the shared values that touch the group. */
export function touching({ sharedIndices }: Pick<Group, 'sharedIndices'>, shared: Float64Array): Float64Array {
  const values = new Float64Array(sharedIndices.length);
  for (let j = 0; j < values.length; j++) values[j] = shared[sharedIndices[j]];
  return values;
}

/** The local values that follow from parameters, or their change that follows from a step. */
export function localValues(group: Group, shared: Float64Array, own = group.own): Float64Array {
  const values = new Float64Array(group.localColumns);
  addColumns(group.ownMap, own, values);
  addColumns(group.sharedMap, touching(group, shared), values);
  return values;
}
