// Whatever a command prints arrives whole, or the command fails and says why. A reader may stop early.
import { writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Writable } from 'node:stream';
import { explainWriteError } from '@driftbeam/pipeline';

/** A reader that stops early, as `head` does, is no fault, and the run goes on to write its result. */
const READER_LEFT = ['EPIPE', 'ECONNRESET', 'EOF'];

/** Node writes to a file with one system call, and does not look at how much of the text that call took. */
function writeWholly(stream: Writable, descriptor: number, fail: (error: Error) => void): void {
  stream._write = (chunk: Buffer, _encoding, done) => {
    try {
      writeFileSync(descriptor, chunk);
    } catch (error) {
      // Told at once, as --help exits before a stream's error event comes.
      fail(error as Error);
      return done(error as Error);
    }
    done();
  };
}

export function guardStandardStreams(): void {
  let failure: Error | undefined;
  const streams = [
    [process.stdout, 'standard output'],
    [process.stderr, 'standard error'],
  ] as const;
  for (const [stream, name] of streams) {
    const fail = (error: NodeJS.ErrnoException): void => {
      if (!READER_LEFT.includes(error.code ?? '')) failure ??= explainWriteError(error, name) as Error;
    };
    const { fd } = stream;
    stream.on('error', fail);
    if (!((stream as Writable) instanceof Socket)) writeWholly(stream, fd, fail);
  }
  process.on('exit', () => {
    if (!failure) return;
    process.stderr.write(`error: ${failure.message}\n`);
    if (process.exitCode !== 1) process.exitCode = 2;
  });
}
