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
  /** Whether it has zero bytes, which a power cut leaves where a block was never written. */
  zeroed = false;
}

/** A run of zeros may be longer than any line, and one of them says as much. */
const squeezed = (chunk: Buffer): Buffer =>
  chunk.includes(0) ? Buffer.from(chunk.toString('latin1').replace(/\0+/g, '\0'), 'latin1') : chunk;

/** Cuts chunks into lines, and visits each that is not blank. Lines end in LF, CRLF or CR. */
export class LineSplitter {
  private readonly line = new Line();
  private rest: Buffer = Buffer.alloc(0);
  private afterReturn = false;

  constructor(
    private readonly file: string,
    private readonly visit: (line: Line) => void,
  ) {}

  push(chunk: Buffer): void {
    const bytes = squeezed(this.rest.length > 0 ? Buffer.concat([this.rest, chunk]) : chunk);
    const next = (byte: number, from: number): number => bytes.indexOf(byte, from) >>> 0;
    let start: number = this.afterReturn && bytes[0] === LINE_FEED ? 1 : 0;
    let feed = next(LINE_FEED, start);
    let carriage = next(CARRIAGE_RETURN, start);
    let zero = next(0, start);
    for (let end = Math.min(feed, carriage); end < bytes.length; end = Math.min(feed, carriage)) {
      this.take(bytes, start, end, zero < end);
      start = end === carriage && feed === end + 1 ? end + 2 : end + 1;
      if (feed < start) feed = next(LINE_FEED, start);
      if (carriage < start) carriage = next(CARRIAGE_RETURN, start);
      if (zero < start) zero = next(0, start);
    }
    this.afterReturn = bytes[bytes.length - 1] === CARRIAGE_RETURN;
    this.rest = bytes.subarray(start);
    this.refuseLong(this.rest.length);
  }

  finish(): void {
    const { rest } = this;
    // A power cut leaves zeros where the last block was to go.
    let end = rest.length;
    while (rest[end - 1] === 0 || rest[end - 1] === END_OF_FILE_MARK) end--;
    this.line.ended = false;
    this.take(rest, 0, end, rest.subarray(0, end).includes(0));
  }

  private refuseLong(length: number): void {
    if (length <= MAX_LINE_BYTES) return;
    throw new InputError('the line is longer than 1 MiB', {
      file: this.file,
      line: this.line.number,
      remedy: 'Check that this is a text table with one sample or one spectrum a line.',
    });
  }

  private take(bytes: Buffer, start: number, end: number, zeroed: boolean): void {
    const { line } = this;
    this.refuseLong(end - start);
    // Files that were joined end to end have a byte-order mark at the start of each part.
    while (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
    let first = start;
    while (first < end && bytes[first] <= SPACE) first++;
    line.bytes = bytes;
    line.start = start;
    line.end = end;
    line.zeroed = zeroed;
    if (first < end || zeroed) this.visit(line);
    line.number++;
  }
}

export async function forEachLine(input: ReaderInput, visit: (line: Line) => void): Promise<void> {
  const splitter = new LineSplitter(input.path, visit);
  for await (const chunk of narrowed(input.chunks())) splitter.push(chunk);
  splitter.finish();
}
