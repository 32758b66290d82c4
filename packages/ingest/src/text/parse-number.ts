const [MINUS, POINT, COMMA, ZERO] = Buffer.from('-.,0');
/** Up to here both the digits and the power of ten are exact doubles, so one division rounds correctly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const NO_READING = /^([-+]?(nan(\(\w*\))?|inf|infinity|1[.,]#[a-z]+\d*)|#?n\/?a|null|none|-+)?$/i;

function parseSlowly(bytes: Buffer, start: number, end: number): number {
  const text = bytes.toString('utf8', start, end).trim().replace(',', '.').replace('−', '-');
  return DECIMAL.test(text) ? Number(text) : NaN;
}

/** A number with a decimal point or comma, or NaN for anything else. */
export function parseNumber(bytes: Buffer, start: number, end: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let mantissa = 0;
  let point = -1;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) mantissa = mantissa * 10 + digit;
    else if ((bytes[at] === POINT || bytes[at] === COMMA) && point < 0) point = at;
    else return parseSlowly(bytes, start, end);
  }
  const digits = end - first - (point < 0 ? 0 : 1);
  if (digits < 1 || digits > EXACT_DIGITS) return parseSlowly(bytes, start, end);
  const size = point < 0 ? mantissa : mantissa / POWERS_OF_TEN[end - point - 1];
  return first > start ? -size : size;
}

/** Whether a cell that is not a number says that there was no reading, as against being a fault in the file. */
export function marksNoReading(bytes: Buffer, start: number, end: number): boolean {
  return NO_READING.test(bytes.toString('utf8', start, end).trim());
}
