import type { ComparedFigure } from './compared';

/** Chance passes this once in 16,000 tests, which leaves room for a few dozen tests and for sigmas a little low. */
export const THRESHOLD_SIGMAS = 4;

/**
 * A shift of the law is the change that is most often looked for, and it is one test. Chance passes this once in 500.
 * Two single passes at Irkutsk differ by 0.011° rms, so 4 sigmas would miss about a third of shifts of 0.05°.
 */
export const LAW_SHIFT_THRESHOLD_SIGMAS = 3.1;

/** How far the ionosphere usually shifts a pass: 1′ at 150 MHz, falling as the square of the frequency. */
export const usualShiftDeg = (frequencyMhz: number): number => (150 / frequencyMhz) ** 2 / 60;

export type ChangeVerdict = 'changed' | 'unchanged' | 'cannot tell';

export interface Change {
  name: string;
  label: string;
  unit: 'deg' | 'dB';
  frequency_mhz: number | null;
  a: number | null;
  b: number | null;
  /** B less A. */
  change: number | null;
  sigma: number | null;
  /** Null unless the change could be tested. */
  sigmas: number | null;
  /** Only where it is not the comparison's. */
  threshold_sigmas?: number;
  verdict: ChangeVerdict;
  reason?: string;
}

export type Subject = Pick<Change, 'name' | 'label' | 'unit' | 'frequency_mhz' | 'threshold_sigmas'>;

/** Names the results for which something holds, or gives an empty text. */
export const which = (inA: boolean, inB: boolean): string => [inA && 'A', inB && 'B'].filter(Boolean).join(' and ');

export const untested = (subject: Subject, a: number | null, b: number | null, reason: string): Change => ({
  ...subject,
  a,
  b,
  change: a === null || b === null ? null : b - a,
  sigma: null,
  sigmas: null,
  verdict: 'cannot tell',
  reason,
});

/** Tests a change against its sigma, unless there is none, or an `obstacle` says why the two are not alike. */
export function judge(subject: Subject, a: number, b: number, sigma: number | null, obstacle?: string): Change {
  if (obstacle) return untested(subject, a, b, obstacle);
  if (!sigma) return untested(subject, a, b, 'no error bar');
  const sigmas = (b - a) / sigma;
  const verdict = Math.abs(sigmas) > (subject.threshold_sigmas ?? THRESHOLD_SIGMAS) ? 'changed' : 'unchanged';
  return { ...subject, a, b, change: b - a, sigma, sigmas, verdict };
}

/** The sigma of a difference between independent values. Half an error bar is none. */
export const combined = (a?: number | null, b?: number | null): number | null => (a && b ? Math.hypot(a, b) : null);

export function figureChange(subject: Subject, a: ComparedFigure, b: ComparedFigure, obstacle?: string): Change {
  if (a.value === null || b.value === null) {
    return untested(subject, a.value, b.value, `no value in ${which(a.value === null, b.value === null)}`);
  }
  if (a.held && b.held) return { ...untested(subject, a.value, b.value, 'held in A and B'), change: null };
  const held = which(a.held === true, b.held === true);
  return judge(subject, a.value, b.value, combined(a.sigma, b.sigma), held ? `held in ${held}` : obstacle);
}
