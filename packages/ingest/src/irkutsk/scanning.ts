// The receiver steps up through its tunings, again and again, and the label runs one step ahead: a record was taken at the
// tuning of the label before its own. The order is learnt from the file, so any number of tunings will do.
import { InputError } from '@driftbeam/core';
import { groupBy, sum } from '@driftbeam/numerics';
import { setting } from '../options';
import type { ReaderInput } from '../reader';
import { CHANNEL_KHZ } from './channels';
import type { PassiveMode, Reading, Reduced, Spectrum } from './passive-mode';

const USUAL_TUNINGS = 11;
const MAX_TUNINGS = 256;
/** After lost records a label follows another than its usual one. A step that is part of the cycle is seen this often. */
const USUAL_STEP = { times: 3, shareOfCommonest: 0.25 };

export class Scanning implements PassiveMode {
  readonly name = 'scanning';
  readonly keepsTuning = false;
  private readonly latest: { labelKhz: number; tuningKhz: number }[] = [];
  /** For each label, how often it followed each other. */
  private readonly steps = new Map<number, Map<number, number>>();
  private wrapped = false;

  constructor(private readonly input: ReaderInput) {}

  tuningKhz(receiver: number, labelKhz: number): number {
    const latest = (this.latest[receiver] ??= { labelKhz, tuningKhz: NaN });
    this.wrapped = labelKhz < latest.labelKhz;
    if (labelKhz === latest.labelKhz) return latest.tuningKhz;
    const before = this.steps.get(labelKhz) ?? new Map<number, number>();
    this.steps.set(labelKhz, before.set(latest.labelKhz, (before.get(latest.labelKhz) ?? 0) + 1));
    if (this.steps.size > MAX_TUNINGS) this.refuse(`has more than ${MAX_TUNINGS} tunings`);
    [latest.tuningKhz, latest.labelKhz] = [latest.labelKhz, labelKhz];
    return latest.tuningKhz;
  }

  beginsCycle(): boolean {
    return this.wrapped;
  }

  joins(spectrum: Spectrum, tuningKhz: number, labelKhz: number): boolean {
    return spectrum.labelKhz === labelKhz && spectrum.tuningKhz === tuningKhz;
  }

  gridKhz(): number {
    return 0;
  }

  check(): void {
    if (this.steps.size === 0) this.refuse('has only one tuning');
    const all = [...this.steps].flatMap(([labelKhz, before]) =>
      [...before].map(([tuningKhz, times]) => ({ labelKhz, tuningKhz, times })),
    );
    const timesOf = (steps: typeof all): number => sum(steps.map(({ times }) => times));
    const downward = timesOf(all.filter(({ labelKhz, tuningKhz }) => labelKhz < tuningKhz));
    const tunings = new Set(all.flatMap(({ labelKhz, tuningKhz }) => [labelKhz, tuningKhz])).size;
    // A tracking receiver passes each tuning once, or twice where the source turns, with both half-horns.
    const goesRound = timesOf(all) > 4 * tunings;
    if (!goesRound && tunings > 2 * USUAL_TUNINGS) this.refuse(`goes through ${tunings} tunings without a cycle`);
    if (!goesRound || downward <= (2 * timesOf(all)) / tunings) return;
    this.input.warn(
      'tuning-order',
      'the tunings do not step upward as in a usual scan. Each record is taken to be from the tuning labelled before it.',
    );
  }

  /** Tunings may overlap. A channel is the mean of those that reach it. */
  readings(spectra: Reduced[]): Reading[] {
    const usual = spectra.filter((spectrum) => this.isUsual(spectrum));
    return [...groupBy(usual, ({ receiver, feed }) => 2 * receiver + feed / 2).values()].flatMap((own) => {
      const [{ receiver, feed, unixMs: originMs }] = own;
      const channels = new Map<number, { count: number; power: number; elapsedMs: number }>();
      for (const { firstKhz, powers, unixMs } of own) {
        const first = Math.round(firstKhz / CHANNEL_KHZ);
        for (let i = 0; i < powers.length; i++) {
          let sums = channels.get(first + i);
          if (!sums) channels.set(first + i, (sums = { count: 0, power: 0, elapsedMs: 0 }));
          sums.count++;
          sums.power += powers[i];
          sums.elapsedMs += unixMs - originMs;
        }
      }
      return Array.from(channels, ([channel, { count, power, elapsedMs }]) => ({
        receiver,
        feed,
        unixMs: originMs + elapsedMs / count,
        frequencyKhz: channel * CHANNEL_KHZ,
        power: power / count,
      }));
    });
  }

  private isUsual({ labelKhz, tuningKhz }: Spectrum): boolean {
    const before = this.steps.get(labelKhz) ?? new Map<number, number>();
    const least = Math.max(USUAL_STEP.times, USUAL_STEP.shareOfCommonest * Math.max(...before.values()));
    return before.size === 1 || (before.get(tuningKhz) ?? 0) >= least;
  }

  private refuse(what: string): never {
    throw new InputError(`the file is taken for a scan of tunings, and ${what}`, {
      file: this.input.path,
      remedy: `If the receiver tracked a source or stood still, add ${setting('ise_mode', 'tracking')}`,
    });
  }
}
