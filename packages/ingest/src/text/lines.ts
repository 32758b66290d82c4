import { InputError } from '@driftbeam/core';
import type { ReaderInput } from '../reader';
import { narrowed } from './encoding';

const MAX_LINE_BYTES = 1 << 20;
const [LINE_FEED, CARRIAGE_RETURN, SPACE, END_OF_FILE_MARK] = Buffer.from('\n\r \x1a');

/** The bytes from `start` up to `end` of one line, without its line end. One object serves every line. */
export class Line {
  bytes: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  /** Counted from 1. */
  number = 1;
  /** False for a last line with no line end, which a crash may have cut short. */
  ended = true;
}

/** Visits each line that is not blank. Lines end in LF, CRLF or CR. */
export async function forEachLine(input: ReaderInput, visit: (line: Line) => void): Promise<void> {
  const line = new Line();
  const refuseLong = (length: number): void => {
    if (length <= MAX_LINE_BYTES) return;
    throw new InputError('the line is longer than 1 MiB', {
      file: input.path,
      line: line.number,
      remedy: 'Check that this is a text table with one sample or one spectrum a line.',
    });
  };
  const take = (bytes: Buffer, start: number, end: number): void => {
    refuseLong(end - start);
    // Files that were joined end to end have a byte-order mark at the start of each part.
    while (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
    let first = start;
    while (first < end && bytes[first] <= SPACE) first++;
    line.bytes = bytes;
    line.start = start;
    line.end = end;
    if (first < end) visit(line);
    line.number++;
  };
  let rest: Buffer = Buffer.alloc(0);
  let afterReturn = false;
  for await (const chunk of narrowed(input.chunks())) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const next = (byte: number, from: number): number => bytes.indexOf(byte, from) >>> 0;
    let start: number = afterReturn && bytes[0] === LINE_FEED ? 1 : 0;
    let feed = next(LINE_FEED, start);
    let carriage = next(CARRIAGE_RETURN, start);
    for (let end = Math.min(feed, carriage); end < bytes.length; end = Math.min(feed, carriage)) {
      take(bytes, start, end);
      start = end === carriage && feed === end + 1 ? end + 2 : end + 1;
      if (feed < start) feed = next(LINE_FEED, start);
      if (carriage < start) carriage = next(CARRIAGE_RETURN, start);
    }
    afterReturn = bytes[bytes.length - 1] === CARRIAGE_RETURN;
    rest = bytes.subarray(start);
    refuseLong(rest.length);
  }
  // A power cut leaves zeros where the last block was to go.
  let end = rest.length;
  while (rest[end - 1] === 0 || rest[end - 1] === END_OF_FILE_MARK) end--;
  line.ended = false;
  take(rest, 0, end);
}
