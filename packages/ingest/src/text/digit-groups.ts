import { InputError } from '@driftbeam/core';

const [POINT, COMMA, ZERO] = Buffer.from('.,0');

/** `1,234` is read as a decimal. This refuses a file whose other numbers show that it means a thousand and more. */
export class DigitGroups {
  private decimalMark = 0;
  private sawHundreds = false;
  private commaLine = 0;
  private pointLine = 0;

  observe(bytes: Buffer, start: number, end: number, line: number): void {
    const length = end - start;
    const mark = length > 4 && length < 8 && bytes[start] > ZERO ? bytes[end - 4] : 0;
    if (mark === COMMA) this.commaLine ||= line;
    else if (mark === POINT) this.pointLine ||= line;
    else if (this.decimalMark === 0) {
      for (let at = start; at < end; at++) if (bytes[at] === POINT || bytes[at] === COMMA) this.decimalMark = bytes[at];
      this.sawHundreds ||= length === 3 && bytes[start] > ZERO && bytes[start] <= ZERO + 9;
    }
  }

  check(file: string): void {
    const { decimalMark, commaLine, pointLine } = this;
    const undecided = this.sawHundreds ? commaLine : pointLine && commaLine;
    const line = decimalMark === COMMA ? pointLine : decimalMark === POINT ? commaLine : undecided;
    if (line === 0) return;
    throw new InputError('a number here may have a decimal mark or a thousands separator', {
      file,
      line,
      remedy: 'Write the file with one decimal mark and no thousands separators.',
    });
  }
}
