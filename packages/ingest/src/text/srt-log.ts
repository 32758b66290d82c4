// What the comments of a `.rad` file say that the telescope was doing.
import { FLAG } from '@driftbeam/core';
import { maxBy } from '@driftbeam/numerics';
import { sizeOf, type Stretch } from '../pointing/path';
import type { SampleBuilder } from '../sample-builder';

/** The program echoes each line of its command file, as in `* sun.cmd: line 7 :11 offset -15 0`. */
const COMMAND = /\bline\s+\d+\s*:\s*\d*\s*([a-z]\S*)/i;
const CALIBRATION_RESULT = /^\s*\*\s*tsys\b/i;
/** A calibration takes one spectrum with the noise source or the vane, and one without. */
const CALIBRATION_ROWS = 2;
/** The power changes by more than this across a calibration that turns counts into kelvins. */
const NEW_SCALE_RATIO = 1.2;

export class SrtLog {
  private readonly powers: number[] = [];
  private readonly idle: Stretch[] = [];
  /** The first row after each calibration. */
  private readonly calibrated: number[] = [];
  private open?: { command: string; stretch: Stretch };

  comment(text: string): void {
    const rows = this.powers.length;
    if (CALIBRATION_RESULT.test(text)) {
      // A calibration that was started by hand leaves no command.
      if (!this.open) this.idle.push({ first: Math.max(0, rows - CALIBRATION_ROWS), end: rows });
      this.calibrated.push(rows);
      if (this.open?.command !== 'stow') this.open = undefined;
    }
    const command = COMMAND.exec(text)?.[1].toLowerCase();
    if (command === undefined) return;
    this.open = undefined;
    if (!['noisecal', 'calibrate', 'stow'].includes(command)) return;
    this.open = { command, stretch: { first: rows, end: rows } };
    this.idle.push(this.open.stretch);
  }

  row(power: number): void {
    this.powers.push(power);
    if (this.open) this.open.stretch.end = this.powers.length;
  }

  /** Flags the rows taken while calibrating or stowed, and those on another scale than most. */
  flagRows(samples: SampleBuilder): void {
    const { powers } = this;
    const rescaled = this.calibrated.filter(
      (row) => Math.abs(Math.log(powers[row] / powers[row - 1])) > Math.log(NEW_SCALE_RATIO),
    );
    const scales = [0, ...rescaled].map((first, i) => ({ first, end: rescaled[i] ?? powers.length }));
    const usual = maxBy(scales, sizeOf);
    for (const { first, end } of [...this.idle, ...scales.filter((scale) => scale !== usual)]) {
      samples.flagRows(first, end, FLAG.off_scan);
    }
  }
}
