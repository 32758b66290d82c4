// One group's rows at the present parameters: what a model gives the solver.

/**
 * Some of the Jacobian's columns. Row i has `width` entries in them, and entry k is `slope[i] * weights[i * width + k]`.
 * A block with no weights is one entry wide.
 */
export interface Block {
  /** The block's first column. */
  offset: number;
  width: number;
  slope: Float64Array;
  weights?: Float64Array;
  /** Each entry's column, counted from `offset` and ascending in a row. Without it, entry k is in column k. */
  columns?: Int32Array;
}

/** The arrays may be longer than `tau`, which has one entry for each row. */
export interface Rows {
  /** Ascending, from -1 to 1: where each row lies along the correlated noise. */
  tau: Float32Array;
  /** Observed less model. */
  residual: Float64Array;
  /** Of the white noise. */
  variance: Float64Array;
  /** What the correlated noise is multiplied by. */
  carrier: Float64Array;
  /** In the order of their columns. Those that list no columns come first, and leave no gap. */
  blocks: readonly Block[];
}
