const { abs, floor, max, min } = Math;

/** For a normal distribution, sigma over the median absolute deviation. */
const SIGMA_PER_MAD = 1.4826;

/** Moves the k-th smallest of the first `count` values to index k, with none larger before it (Hoare's selection). */
function select(values: Float64Array, count: number, k: number): number {
  let low = 0;
  let high = count - 1;
  while (low < high) {
    const pivot = values[k];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const kept = values[i];
      values[i++] = values[j];
      values[j--] = kept;
    }
    if (j < k) low = i;
    if (k < i) high = j;
  }
  return values[k];
}

function medianInPlace(values: Float64Array, count: number): number {
  if (count === 0) return NaN;
  const middle = count >> 1;
  const upper = select(values, count, middle);
  if (count % 2 === 1) return upper;
  let lower = values[0];
  for (let i = 1; i < middle; i++) lower = max(lower, values[i]);
  return (lower + upper) / 2;
}

const SCRATCH = new Float64Array(1 << 14);

/** Room for values that are needed only until the call returns. Allocating would cost more than a short median. */
const scratch = (length: number): Float64Array => (length <= SCRATCH.length ? SCRATCH : new Float64Array(length));

function copyOf(values: ArrayLike<number>): Float64Array {
  const copy = scratch(values.length);
  copy.set(values);
  return copy;
}

/** A loop that meets several kinds of array is many times slower than one that meets one kind. */
const uniform = (values: ArrayLike<number>): Float64Array =>
  values instanceof Float64Array ? values : copyOf(values).subarray(0, values.length);

/** NaN for no values. The values themselves must not be NaN. */
export function median(values: ArrayLike<number>): number {
  return medianInPlace(copyOf(values), values.length);
}

/** The value with that fraction of the others below it. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  return values.length === 0
    ? NaN
    : select(copyOf(values), values.length, min(values.length - 1, floor(fraction * values.length)));
}

/** The standard deviation about `centre` that the median absolute deviation implies. */
export function robustSigma(values: ArrayLike<number>, centre = 0): number {
  const { length } = values;
  const deviations = copyOf(values);
  for (let i = 0; i < length; i++) deviations[i] = abs(deviations[i] - centre);
  return SIGMA_PER_MAD * medianInPlace(deviations, length);
}

/**
 * The white noise on a smooth series, from its second differences. Coarsely quantised values can make most of those
 * zero, and then their root mean square stands in for the median.
 */
export function whiteNoise(series: ArrayLike<number>): number {
  const bends = new Float64Array(max(0, series.length - 2));
  for (let i = 0; i < bends.length; i++) bends[i] = series[i] - 2 * series[i + 1] + series[i + 2];
  const sigma = robustSigma(bends);
  const quantised = sigma <= 1e-12 * abs(series[0]);
  return (quantised ? Math.sqrt(sum(bends.map((bend) => bend * bend)) / bends.length) : sigma) / Math.sqrt(6);
}

/** The median of each value and its `reach` neighbours on each side, or of those that exist. */
export function runningMedian(series: ArrayLike<number>, reach: number): Float64Array {
  const medians = new Float64Array(series.length);
  const sorted = new Float64Array(2 * reach + 2);
  let count = 0;
  for (let i = -reach; i < series.length; i++) {
    if (i + reach < series.length) {
      const entering = series[i + reach];
      let at = count++;
      for (; at > 0 && sorted[at - 1] > entering; at--) sorted[at] = sorted[at - 1];
      sorted[at] = entering;
    }
    if (i - reach > 0) {
      let at = 0;
      while (at < count - 1 && sorted[at] !== series[i - reach - 1]) at++;
      for (count--; at < count; at++) sorted[at] = sorted[at + 1];
    }
    if (i >= 0) medians[i] = (sorted[count >> 1] + sorted[(count - 1) >> 1]) / 2;
  }
  return medians;
}

export function sum(given: ArrayLike<number>): number {
  const values = uniform(given);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The least and the greatest value, NaN ignored. Unlike Math.min(...values) it takes any number of them. */
export function extent(given: ArrayLike<number>): [low: number, high: number] {
  const values = uniform(given);
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

/** The first item with the highest score. The list must not be empty. */
export function maxBy<T>(items: readonly T[], score: (item: T) => number): T {
  const scores = items.map(score);
  return items[scores.indexOf(extent(scores)[1])] ?? items[0];
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
