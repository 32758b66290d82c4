// A pass's local columns, and how the parameters move them. All bases of one quantity that depend only on the channel
// share one column a channel, or a single one if they are constant. So a sample touches few columns, however many terms there are.
import { type Group, packColumns, type Run } from '@driftbeam/solver';
import type { SmoothedShape } from '../shapes/beam-shape';
import type { Pass, Setting } from '../terms/setting';
import { type Effects, QUANTITIES, type Quantity, type SampleBasis } from '../terms/term';
import type { Slot } from './slots';

/** Consecutive local columns that move one quantity. With no basis they are one for all channels, or one for each. */
export interface ColumnRange {
  quantity: Quantity;
  offset: number;
  count: number;
  basis?: SampleBasis;
}

export interface PassLayout extends Group {
  slots: readonly Slot[];
  /** In the order of their columns. The shape's columns follow them. */
  ranges: readonly ColumnRange[];
  shapeOffset: number;
  shape: SmoothedShape;
}

/** A range before it has a place, with what each slot's parameters add to its columns. */
interface Draft extends Omit<ColumnRange, 'offset'> {
  entries: [slot: Slot, runs: Run[]][];
}

/** Whether a sample touches only some of the range's columns. */
export const isSparse = ({ count, basis }: Pick<ColumnRange, 'count' | 'basis'>): boolean =>
  count > (basis?.width ?? 1);

function sameRun(a: Run, b: Run): boolean {
  if (a.first !== b.first || a.weights.length !== b.weights.length) return false;
  for (let k = 0; k < a.weights.length; k++) if (a.weights[k] !== b.weights[k]) return false;
  return true;
}

/** From each channel's weights of the parameters to each parameter's weights in the channels. */
function transposed(byChannel: readonly Run[], parameters: number): Run[] {
  const columns = Array.from({ length: parameters }, () => ({ first: -1, weights: [] as number[] }));
  byChannel.forEach(({ first, weights }, c) => {
    for (let k = 0; k < weights.length; k++) {
      const column = columns[first + k];
      if (column.first < 0) column.first = c;
      while (column.first + column.weights.length < c) column.weights.push(0);
      column.weights.push(weights[k]);
    }
  });
  return columns;
}

function draftsOf(effects: readonly (readonly [Slot, Effects])[], { data: { channels } }: Pass): Draft[] {
  return QUANTITIES.flatMap((quantity) => {
    const drafts: Draft[] = [];
    const steady: [Slot, Run[]][] = [];
    for (const [slot, { [quantity]: basis }] of effects) {
      if (!basis) continue;
      if ('ofChannel' in basis) steady.push([slot, channels.map(basis.ofChannel)]);
      else {
        const identity = Array.from({ length: slot.count }, (_, first) => ({ first, weights: [1] }));
        drafts.push({ quantity, count: slot.count, basis, entries: [[slot, identity]] });
      }
    }
    if (steady.length === 0) return drafts;
    const count = steady.every(([, runs]) => runs.every((run) => sameRun(run, runs[0]))) ? 1 : channels.length;
    const entries = steady.map(([slot, runs]): [Slot, Run[]] => [slot, transposed(runs.slice(0, count), slot.count)]);
    return [{ quantity, count, entries }, ...drafts];
  });
}

/** The shape's coefficients are the first of the shared parameters. */
export function layOutPass(
  setting: Setting,
  pass: Pass,
  shape: SmoothedShape,
  sharedSlots: readonly Slot[],
  slots: readonly Slot[],
  own: Float64Array,
): PassLayout {
  const touching = sharedSlots.filter(({ source }) => source === undefined || source === pass.source);
  const all = [...touching, ...slots];
  const effects = all.map((slot) => [slot, slot.term.effects(setting, pass)] as const);
  const drafts = draftsOf(effects, pass).sort((a, b) => Number(isSparse(a)) - Number(isSparse(b)));
  const columnsOf = new Map(all.map((slot) => [slot, Array.from({ length: slot.count }, (): Run[] => [])]));
  let shapeOffset = 0;
  const ranges = drafts.map(({ quantity, count, basis, entries }): ColumnRange => {
    const offset = shapeOffset;
    shapeOffset += count;
    for (const [slot, runs] of entries)
      runs.forEach(({ first, weights }, k) => columnsOf.get(slot)?.[k].push({ first: offset + first, weights }));
    return { quantity, offset, count, basis };
  });
  const columnsIn = (some: readonly Slot[]): Run[][] => some.flatMap((slot) => columnsOf.get(slot) ?? []);
  const shapeColumns = shape.columns.map(({ first, weights }) => [{ first: shapeOffset + first, weights }]);
  for (const [slot, { coefficients }] of effects)
    coefficients?.forEach(({ index, weight }, k) => {
      const [{ first, weights }] = shapeColumns[index];
      columnsOf.get(slot)?.[k].push({ first, weights: Array.from(weights, (value) => value * weight) });
    });
  return {
    own,
    localColumns: shapeOffset + shape.localCount,
    ownMap: packColumns(columnsIn(slots)),
    sharedIndices: Int32Array.from([
      ...shapeColumns.keys(),
      ...touching.flatMap(({ first, count }) => Array.from({ length: count }, (_, k) => first + k)),
    ]),
    sharedMap: packColumns([...shapeColumns, ...columnsIn(touching)]),
    slots,
    ranges,
    shapeOffset,
    shape,
  };
}
