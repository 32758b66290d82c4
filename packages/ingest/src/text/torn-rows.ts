// A power cut tears a row and leaves the rest of the file sound. A file in the wrong form is faulty throughout.
import { InputError } from '@driftbeam/core';
import type { ReaderInput } from '../reader';
import type { Line } from './lines';

/** A tear can spoil the row that was being written and the one that is appended to it. */
const MOST_IN_A_RUN = 2;
const LEAST_WHOLE_ROWS_EACH = 20;

/** A fault of one row alone. */
export class RowFault extends InputError {}

export class TornRows {
  private whole = 0;
  private run = 0;
  private faulty = 0;
  private zeroed = 0;
  private firstFault?: RowFault;
  private runFault?: RowFault;
  private first?: string;

  constructor(private readonly input: ReaderInput) {}

  /** Reads a line, or counts it as torn. `read` says whether the line was a row. */
  guard(line: Line, read: (line: Line) => boolean): void {
    if (line.zeroed) {
      this.zeroed++;
      this.first ??= `line ${line.number}, which has zero bytes`;
      return;
    }
    try {
      if (!read(line)) return;
      this.whole++;
      this.run = 0;
    } catch (error) {
      if (!(error instanceof RowFault)) throw error;
      if (this.run++ === 0) this.runFault = error;
      if (this.run > MOST_IN_A_RUN) throw this.runFault;
      this.faulty++;
      this.firstFault ??= error;
      this.first ??= `line ${line.number}, where ${error.reason}`;
    }
  }

  finish(): void {
    const { input, whole, faulty, zeroed } = this;
    if (faulty * LEAST_WHOLE_ROWS_EACH > whole) throw this.firstFault;
    if (zeroed > whole) {
      throw new InputError('most lines have zero bytes in them', {
        file: input.path,
        remedy: 'Check that this is a text table.',
      });
    }
    if (faulty + zeroed === 0) return;
    input.warn(
      'torn-row',
      `rows that are torn or damaged, as by a power cut, are skipped: ${faulty + zeroed}, the first in ${this.first}.`,
    );
  }
}
