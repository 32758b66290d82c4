// Rows that give one channel several readings at one stamp.
import { setting } from './options';
import type { ReaderInput } from './reader';
import type { Sample } from './sample-builder';

const LEAST_STAMPS = 20;
/** Noise, or a source that rises and sets, steps the same way within half of the stamps. */
const ALTERNATING_SHARE = 0.9;

/** Follows the channel with which each stamp begins. */
export class RepeatedReadings {
  /** The rows that repeat it. */
  count = 0;
  private readonly first = { timeUnixS: NaN, frequencyMhz: NaN, receiver: 0, feed: 0, power: NaN };
  private second = NaN;
  private stamps = 0;
  /** The stamps whose second reading lies above both their first and the next one's, less those where it lies below. */
  private zigzag = 0;

  observe({ timeUnixS, frequencyMhz, receiver, feed, power }: Sample): void {
    const { first } = this;
    if (timeUnixS !== first.timeUnixS) {
      if (this.second > Math.max(first.power, power)) this.zigzag++;
      else if (this.second < Math.min(first.power, power)) this.zigzag--;
      this.stamps++;
      this.second = NaN;
      first.timeUnixS = timeUnixS;
      first.frequencyMhz = frequencyMhz;
      first.receiver = receiver;
      first.feed = feed;
      first.power = power;
    } else if (frequencyMhz === first.frequencyMhz && receiver === first.receiver && feed === first.feed) {
      this.count++;
      if (Number.isNaN(this.second)) this.second = power;
    }
  }

  /** Whether the rows of a stamp come at two levels in turn. */
  alternate(): boolean {
    return this.stamps >= LEAST_STAMPS && Math.abs(this.zigzag) >= ALTERNATING_SHARE * this.stamps;
  }
}

export function warnOfAlternation(input: ReaderInput): void {
  input.warn(
    'receivers-mixed',
    `rows with the same stamp and frequency alternate between two levels, as two polarisations would, and are fitted as one. Head the column that tells them apart pol, or name it with ${setting('columns.receiver', 'NAME')}`,
  );
}
