import type { ReaderInput } from '../reader';
import type { Cells } from './cells';

const ROWS_KEPT = 32;

function shapeOf(text: string): { exponent: number; fraction: number; length: number } {
  const [, mantissa, exponent = ''] = /^(.*?)(e[-+]?\d*)?$/is.exec(text) ?? ['', text];
  const point = mantissa.search(/[.,]/);
  return { exponent: exponent.length, fraction: point < 0 ? 0 : mantissa.length - point, length: mantissa.length };
}

/** The last cells of recent rows. Only they can tell whether a number at the very end of a file is whole. */
export class RowEndings {
  private readonly kept: { bytes: Buffer; start: number; end: number }[] = [];
  private rows = 0;

  keep({ bytes, starts, ends, count }: Cells): void {
    const slot = (this.kept[this.rows++ % ROWS_KEPT] ??= { bytes, start: 0, end: 0 });
    slot.bytes = bytes;
    slot.start = starts[count - 1];
    slot.end = ends[count - 1];
  }

  /** Whether the last cell has fewer digits than that of every recent row. */
  looksCut(cells: Cells): boolean {
    const text = cells.text(cells.count - 1);
    const last = shapeOf(text);
    const earlier = this.kept.map(({ bytes, start, end }) => bytes.toString('latin1', start, end));
    const shapes = earlier.filter((cell) => /^[-+]?[.,]?\d[^#]*$/.test(cell)).map(shapeOf);
    const matches = ({ exponent, fraction, length }: typeof last): boolean =>
      exponent === last.exponent && last.fraction >= fraction && (last.fraction > 1 || last.length >= length);
    return last.fraction === 1 || (shapes.length > 0 && !shapes.some(matches));
  }
}

export function warnOfCut(input: ReaderInput, line: number, lost: 'line' | 'value'): void {
  const outcome = lost === 'line' ? 'it is not read' : 'its last value is taken as missing';
  input.warn('last-line-cut', `line ${line} has no line end and looks cut short, so ${outcome}.`);
}
