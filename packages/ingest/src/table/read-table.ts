import { InputError } from '@driftbeam/core';
import { binaryReaderFor } from '../binary';
import { addRows } from '../binary/typed-rows';
import type { ReaderInput } from '../reader';
import { SampleBuilder } from '../sample-builder';
import { forEachLine } from '../text/lines';
import { TextTable } from '../text/text-table';
import type { RowSink, TableKind } from './table';

const HEAD_BYTES = 1 << 16;

async function headOf(input: ReaderInput): Promise<Buffer> {
  for await (const chunk of input.chunks()) return chunk.subarray(0, HEAD_BYTES);
  return Buffer.alloc(0);
}

/** Reads a table that is no recording, in any format that a recording's table may have. */
export async function readTable<Sink extends RowSink>(input: ReaderInput, kind: TableKind<Sink>): Promise<Sink> {
  let sink: Sink | undefined;
  const none = new SampleBuilder(input.path);
  const divert: ReaderInput['divert'] = {
    async typed(tables) {
      sink = await addRows(tables, input, kind);
    },
    async text(lines, samples) {
      // A container may try its tables out on a builder of its own before it chooses one.
      if (samples !== none) return;
      const table = new TextTable(lines, kind);
      await forEachLine(lines, (line) => table.read(line));
      sink = table.finish();
    },
  };
  const readBinary = binaryReaderFor(await headOf(input), input.path);
  await (readBinary ? readBinary({ ...input, divert }, none) : divert.text(input, none));
  if (sink) return sink;
  throw new InputError('the file is empty, or holds no table', {
    file: input.path,
    remedy: `Give a table with a header such as ${kind.example}.`,
  });
}
