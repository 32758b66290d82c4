// Now and then the radar's clock falls back on a coarse one that keeps Irkutsk time, 8 hours ± 15 minutes ahead of UTC.
import { FLAG } from '@driftbeam/core';
import type { ReaderInput } from '../reader';

const JUMP_MS = 8 * 3_600_000;
const TOLERANCE_MS = 15 * 60_000;

export const RADAR_TIME_BASIS = "UTC, by the radar's clock";

export const isJump = (stepMs: number): boolean => Math.abs(Math.abs(stepMs) - JUMP_MS) <= TOLERANCE_MS;

export class ClockJumps {
  private lastMs = NaN;
  private jumps = 0;
  private fewest = 0;
  private samples = 0;
  private doubted = 0;

  /** Call it with each stamp in the order of the file. It gives how many jumps ahead of the first stamp the clock is. */
  at(unixMs: number): number {
    if (isJump(unixMs - this.lastMs)) this.jumps += Math.sign(unixMs - this.lastMs);
    this.fewest = Math.min(this.fewest, this.jumps);
    this.lastMs = unixMs;
    return this.jumps;
  }

  /** Call it for each sample, after the last stamp. The later side is the one to doubt. */
  flagOf(jumps: number): number {
    this.samples++;
    if (jumps === this.fewest) return 0;
    this.doubted++;
    return FLAG.clock_jump;
  }

  warn(input: ReaderInput): void {
    if (this.doubted === 0) return;
    input.warn(
      'clock-jump',
      `the clock jumps by 8 hours. The ${this.doubted} of ${this.samples} samples on the later side are flagged as clock_jump and left out.`,
    );
  }
}
