import { InputError } from '@driftbeam/core';
import { binaryReaderFor } from '../binary';
import { addRows } from '../binary/typed-rows';
import { firstBytes } from '../file-bytes';
import type { ReaderInput } from '../reader';
import { SampleBuilder } from '../sample-builder';
import { asHeader, isHeader } from '../text/header';
import { forEachLine } from '../text/lines';
import { TextTable } from '../text/text-table';
import type { RowSink, TableKind } from './table';

/** Reads a table that is no recording, in any format that a recording's table may have. */
export async function readTable<Sink extends RowSink>(input: ReaderInput, kind: TableKind<Sink>): Promise<Sink> {
  let sink: Sink | undefined;
  let names: string | undefined;
  // The sheets of a workbook each come with a header, and fill one sink.
  const joined: TableKind<Sink> = {
    ...kind,
    open(head) {
      const own = JSON.stringify(head.columns);
      if (own !== (names ??= own)) {
        throw new InputError('the headings differ from those of the sheet before', {
          file: input.path,
          remedy: 'Give the sheets the same headings, or save each as a file of its own.',
        });
      }
      sink?.nextTable?.(head);
      return (sink ??= kind.open(head));
    },
  };
  const divert: ReaderInput['divert'] = {
    async typed(tables) {
      await addRows(tables, { ...input, divert }, joined);
    },
    async text(lines) {
      const table = new TextTable(lines, joined);
      await forEachLine(lines, (line) => table.read(line));
      table.finish();
    },
    suits: (lines) => lines.some((line) => isHeader(asHeader(line, 0, kind))),
  };
  const readBinary = binaryReaderFor(await firstBytes(input.chunks()), input.path);
  await (readBinary ? readBinary({ ...input, divert }, new SampleBuilder(input.path)) : divert.text(input));
  if (sink) return sink;
  throw new InputError('the file is empty, or holds no table', {
    file: input.path,
    remedy: `Give a table with a header such as ${kind.example}.`,
  });
}
