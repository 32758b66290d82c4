import { binaryReaderFor } from '../binary';
import { addRows } from '../binary/typed-rows';
import type { ReaderInput } from '../reader';
import { SampleBuilder } from '../sample-builder';
import { forEachLine } from '../text/lines';
import { TextTable } from '../text/text-table';
import { InputError } from '@driftbeam/core';
import type { RowSink, TableKind } from './table';

const HEAD_BYTES = 1 << 16;

async function headOf(input: ReaderInput): Promise<Buffer> {
  for await (const chunk of input.chunks()) return chunk.subarray(0, HEAD_BYTES);
  return Buffer.alloc(0);
}

/** Reads a table that is no recording, in any format that a recording's table may have. */
export async function readTable<Sink extends RowSink>(input: ReaderInput, kind: TableKind<Sink>): Promise<Sink> {
  const readBinary = binaryReaderFor(await headOf(input), input.path);
  let sink: Sink | undefined;
  if (readBinary) {
    const takeTables: ReaderInput['takeTables'] = async (tables) => void (sink = await addRows(tables, input, kind));
    await readBinary({ ...input, takeTables }, new SampleBuilder(input.path));
  } else {
    const table = new TextTable(input, kind);
    await forEachLine(input, (line) => table.read(line));
    sink = table.finish();
  }
  if (sink) return sink;
  throw new InputError('the file is empty, or holds no table', {
    file: input.path,
    remedy: `Give a table with a header such as ${kind.example}.`,
  });
}
