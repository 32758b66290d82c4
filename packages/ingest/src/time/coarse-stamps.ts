// Numeric stamps whose number type, or whose count of digits, cannot hold the cadence.
import { InputError } from '@driftbeam/core';
import type { ReaderInput } from '../reader';

const { abs, floor, fround, log2, min } = Math;

const FLOAT32_FRACTION_BITS = 23;
/** In this time the sky turns by 0.008°. Finer steps draw a warning, and not a refusal. */
const HARMFUL_STEP_S = 2;
/** So many stamps do not all fit a 32-bit float by chance. */
const LEAST_STAMPS = 20;
const LEAST_REPEATS = 5;

/** The worth of the last digit that a number needs. */
function lastDigitOf(value: number): number {
  const [mantissa, exponent] = abs(value).toExponential().split('e');
  return 10 ** (Number(exponent) - Math.max(mantissa.length - 2, 0));
}

export class CoarseStamps {
  private last = NaN;
  private stamps = 0;
  private leastStep = Infinity;
  private lastDigit = Infinity;
  /** Whether each value is a 32-bit float, or one rounded for printing. */
  private float32 = true;

  observe(value: number): void {
    if (value === this.last) return;
    if (this.stamps++ > 0) this.leastStep = min(this.leastStep, abs(value - this.last));
    this.last = value;
    if (this.stamps > LEAST_STAMPS && !this.float32) return;
    const digit = lastDigitOf(value);
    this.lastDigit = min(this.lastDigit, digit);
    this.float32 &&= abs(value - fround(value)) <= 0.501 * digit;
  }

  /** `repeats` counts the rows that give a channel a further reading at one stamp. */
  check(name: string, unitS: number, repeats: number, input: ReaderInput): void {
    const { last, stamps, leastStep, lastDigit } = this;
    const floatStep = 2 ** (floor(log2(abs(last))) - FLOAT32_FRACTION_BITS);
    const shared = repeats >= Math.max(LEAST_REPEATS, stamps / 10);
    const ticksBy = (step: number): boolean => stamps === 1 || leastStep < 1.5 * step;
    const wholeMinutes = abs(leastStep * unitS - 60) < 1e-3;
    const float32 = this.float32 && !wholeMinutes && lastDigit <= 10 * floatStep;
    // Whole seconds, tens of seconds and minutes are a logger's own choice.
    const fewDigits = ticksBy(lastDigit) && (unitS > 60 || lastDigit * unitS >= 100);
    const asFloat = shared
      ? float32 && ticksBy(2 * floatStep)
      : float32 && stamps >= LEAST_STAMPS && lastDigit < floatStep * 1.01 && floatStep * unitS >= HARMFUL_STEP_S;
    if (!asFloat && !(shared && fewDigits)) return;
    const stepS = unitS * (asFloat ? floatStep : lastDigit);
    const cause = asFloat
      ? 'they have the precision of a 32-bit float'
      : 'they have too few digits, as from a 32-bit float or a short format';
    const reason = `the time stamps are too coarse for their cadence: ${cause}, which holds ${name} only to ${Number(stepS.toPrecision(3))} s`;
    const remedy =
      'Write them again from the original, as 64-bit numbers with all their digits, or as dates and times.';
    if (shared && stepS >= HARMFUL_STEP_S) throw new InputError(reason, { file: input.path, remedy });
    input.warn('coarse-stamps', `${reason}. ${remedy}`);
  }
}
