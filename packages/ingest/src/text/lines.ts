import { InputError } from '@driftbeam/core';
import type { ReaderInput } from './reader';

const MAX_LINE_BYTES = 1 << 20;
const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

/** Takes the bytes from `start` up to `end` of one line, counted from 1, without its line end. */
export type LineVisitor = (bytes: Buffer, start: number, end: number, line: number) => void;

/** Visits each line that is not empty. */
export async function forEachLine({ chunks, path }: ReaderInput, visit: LineVisitor): Promise<void> {
  let line = 1;
  const refuseLong = (length: number): void => {
    if (length <= MAX_LINE_BYTES) return;
    throw new InputError('the line is longer than 1 MiB', {
      file: path,
      line,
      remedy: 'Check that this is a text table with one sample a line.',
    });
  };
  const visitWholeLines = (bytes: Buffer): Buffer => {
    let start = 0;
    for (let feed = bytes.indexOf(LINE_FEED); feed >= 0; feed = bytes.indexOf(LINE_FEED, start)) {
      const end = bytes[feed - 1] === CARRIAGE_RETURN ? feed - 1 : feed;
      refuseLong(end - start);
      if (end > start) visit(bytes, start, end, line);
      line++;
      start = feed + 1;
    }
    refuseLong(bytes.length - start);
    return bytes.subarray(start);
  };
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) rest = visitWholeLines(rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk);
  visitWholeLines(Buffer.concat([rest, Buffer.of(LINE_FEED)]));
}
