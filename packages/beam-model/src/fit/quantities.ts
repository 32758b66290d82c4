// The quantities of every sample of a pass, from its local values.
import type { Block } from '@driftbeam/solver';
import type { Observations } from '../observations/observations';
import type { Setting } from '../terms/setting';
import { QUANTITIES, type Quantity } from '../terms/term';
import { type ColumnRange, isSparse } from './pass-layout';
import { Workspace } from './workspace';

const { exp, log } = Math;

export const numbers = new Workspace((length) => new Float64Array(length));
const indices = new Workspace((length) => new Int32Array(length));

/** These are logarithms, and are given as the factors that they stand for. */
const FACTORS: ReadonlySet<Quantity> = new Set(['scanScale', 'crossScale', 'strength', 'backgroundScale', 'gain']);

export type Quantities = Record<Quantity, Float64Array>;
export type Basis = Omit<Block, 'slope'>;

/** Each channel's quantities with every parameter at 0, and its feed. */
export type Nominal = Quantities & { feed: Float64Array; polarity: number };

export function nominalOf({ antenna, band, law }: Setting, { channels }: Observations): Nominal {
  const kStr = law?.kStrOf([]) ?? [];
  const axes = channels.map(({ frequencyMhz, feed }) => antenna.beamAxis(band, kStr, frequencyMhz, feed));
  const each = (valueOf: (axis: (typeof axes)[number]) => number): Float64Array => new Float64Array(axes.map(valueOf));
  const zero = each(() => 0);
  return {
    turn: zero,
    scan: each((axis) => axis.along),
    cross: each((axis) => axis.across),
    scanScale: each((axis) => log(axis.scanScale)),
    crossScale: each((axis) => log(axis.scale)),
    strength: zero,
    background: each(() => 1),
    backgroundScale: zero,
    gain: zero,
    polarity: band.polarity || 1,
    feed: each((axis) => axis.feed),
  };
}

function basisOf(range: ColumnRange, data: Observations): Basis {
  const { offset, basis } = range;
  if (!basis) return { offset, width: 1, weights: undefined, columns: isSparse(range) ? data.channel : undefined };
  const { width } = basis;
  const [weights, columns] = [
    numbers.take(width * data.tau.length),
    indices.take(isSparse(range) ? width * data.tau.length : 0),
  ];
  basis.write(data, weights, columns);
  return { offset, width, weights, columns: isSparse(range) ? columns : undefined };
}

function gather(byChannel: Float64Array, channel: Int32Array, into: Float64Array): void {
  for (let i = 0; i < channel.length; i++) into[i] = byChannel[channel[i]];
}

function addBasis(
  { offset, width, weights, columns }: Basis,
  local: Float64Array,
  count: number,
  into: Float64Array,
): void {
  if (!weights) return;
  for (let i = 0, at = 0; i < count; i++) {
    let total = into[i];
    if (columns) for (let k = 0; k < width; k++, at++) total += weights[at] * local[offset + columns[at]];
    else for (let k = 0; k < width; k++, at++) total += weights[at] * local[offset + k];
    into[i] = total;
  }
}

function exponentiate(values: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) values[i] = exp(values[i]);
}

/** Also gives the basis of each range. The next call overwrites all of it, and whatever else was taken from `numbers`. */
export function quantitiesOf(
  ranges: readonly ColumnRange[],
  nominal: Nominal,
  local: Float64Array,
  data: Observations,
): { quantities: Quantities; bases: Basis[] } {
  numbers.reset();
  indices.reset();
  const count = data.tau.length;
  const bases = ranges.map((range) => basisOf(range, data));
  const valuesOf = (quantity: Quantity): Float64Array => {
    const byChannel = nominal[quantity].slice();
    const varying: Basis[] = [];
    ranges.forEach((range, r) => {
      if (range.quantity !== quantity) return;
      if (range.basis) varying.push(bases[r]);
      else for (let c = 0; c < byChannel.length; c++) byChannel[c] += local[range.offset + (range.count > 1 ? c : 0)];
    });
    const values = numbers.take(count);
    if (FACTORS.has(quantity) && varying.length === 0) exponentiate(byChannel, byChannel.length);
    gather(byChannel, data.channel, values);
    for (const basis of varying) addBasis(basis, local, count, values);
    if (FACTORS.has(quantity) && varying.length > 0) exponentiate(values, count);
    return values;
  };
  return { quantities: Object.fromEntries(QUANTITIES.map((name) => [name, valuesOf(name)])) as Quantities, bases };
}
