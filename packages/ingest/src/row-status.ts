// What a status column says that the antenna was doing.
import { FLAG } from '@driftbeam/core';
import { sum } from '@driftbeam/numerics';
import { setting } from './options';
import { quote, type ReaderInput } from './reader';
import type { SampleBuilder } from './sample-builder';

const ACTIVITIES = {
  observing: /\b(track|scan|observ|obs\b|drift|raster|dwell|data\b|ok\b|on ?(source|target))/,
  calibrating: /\b((noise)?cal\b|calib|(noise )?diode(?! off)|(hot|cold) ?load|vane)/,
  parked: /\b(park|stow)/,
  slewing: /\b(slew|moving|settl|fly ?back|retrace|turn|goto)/,
};

type Activity = keyof typeof ACTIVITIES;

/** `cal off` is no calibration, while `scan turnaround` is a slew. */
function activityOf(text: string): Activity | undefined {
  const words = text.toLowerCase().replace(/[_-]/g, ' ');
  if (/\b(cal off|calibrat(ed|or))/.test(words)) return 'observing';
  return (['calibrating', 'parked', 'slewing', 'observing'] as const).find((name) => ACTIVITIES[name].test(words));
}

export class RowStatus {
  /** For each activity, the samples from `first` up to `end` of each of its spells. */
  private readonly spells = new Map<Activity, { first: number; end: number }[]>();
  private current: { text: string; activity?: Activity; first: number } = { text: '', first: 0 };

  constructor(
    private readonly names: readonly string[],
    private readonly input: ReaderInput,
    private readonly samples: SampleBuilder,
  ) {}

  /** Call before the row's samples are added. */
  read(text: string): void {
    if (text === this.current.text) return;
    this.endSpell();
    this.current = { text, activity: activityOf(text), first: this.samples.length };
  }

  /** Call once, after the last row. */
  finish(): void {
    this.endSpell();
    const { input, samples } = this;
    if (this.spells.size === 0) {
      input.warn('unused-columns', `these columns are not read: ${this.names.map(quote).join(', ')}.`);
    }
    for (const [activity, spells] of this.spells) {
      if (activity === 'observing') continue;
      // A mount calls itself parked throughout a drift, and slewing throughout a raster.
      if (activity !== 'calibrating' && sum(spells.map(({ first, end }) => end - first)) > samples.length / 2) {
        input.warn(
          'status-ignored',
          `most rows say that the antenna is ${activity}, so they are taken for the observation. To leave them out, use flag.exclude_times; to read no status, add ${setting('columns.status', 'false')}`,
        );
      } else for (const { first, end } of spells) samples.flagRows(first, end, FLAG.off_scan);
    }
  }

  private endSpell(): void {
    const { activity, first } = this.current;
    if (!activity) return;
    const spells = this.spells.get(activity) ?? [];
    spells.push({ first, end: this.samples.length });
    this.spells.set(activity, spells);
  }
}
