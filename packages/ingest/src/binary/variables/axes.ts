// Arrays become rows as xarray broadcasts them: a row for each place on the axes of the power, time first.
import { sizeOf, type Variable } from './variable';

export interface Axis {
  /** Absent in plain HDF5, where only lengths tell axes apart. */
  name?: string;
  length: number;
}

/** An axis of one place says nothing, and is left out. */
export const axesOf = ({ shape, dimensions }: Variable): Axis[] =>
  shape.map((length, i) => ({ name: dimensions[i], length })).filter(({ length }) => length !== 1);

export const mayBeSame = (a: Axis, b: Axis): boolean =>
  a.length === b.length && (a.name === undefined || b.name === undefined || a.name === b.name);

/** Which of `axes` each of the variable's own is. Undefined if one of them is none, or could be either of two. */
export function placesAmong(variable: Variable, axes: readonly Axis[]): number[] | undefined {
  const places = axesOf(variable).map((own) => axes.flatMap((axis, i) => (mayBeSame(own, axis) ? [i] : [])));
  const isClear = places.every((found) => found.length === 1) && new Set(places.flat()).size === places.length;
  return isClear ? places.flat() : undefined;
}

/** From a row to the index of its value, for a variable that lies along these places among the axes. */
export function indexerOf(places: readonly number[], axes: readonly Axis[]): (row: number) => number {
  const lengths = axes.map(({ length }) => length);
  const rowsPerStep = places.map((place) => sizeOf(lengths.slice(place + 1)));
  return (row) => {
    let index = 0;
    for (let i = 0; i < places.length; i++) {
      const length = lengths[places[i]];
      index = index * length + (Math.floor(row / rowsPerStep[i]) % length);
    }
    return index;
  };
}
