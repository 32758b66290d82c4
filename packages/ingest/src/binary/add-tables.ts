import { type Interpretation, MAX_COMMENTS, type ReaderInput } from '../reader';
import type { SampleBuilder } from '../sample-builder';
import { recordingKind } from '../sample-rows';
import { addRows } from './typed-rows';
import type { TypedTables } from './typed-table';

/** Adds the rows of tables that have the same columns, and says how they were taken. */
export async function addTables(
  tables: TypedTables,
  input: ReaderInput,
  samples: SampleBuilder,
): Promise<Omit<Interpretation, 'format'>> {
  if (input.divert) {
    await input.divert.typed(tables);
    return { timeBasis: '' };
  }
  // Tables that each have a clock would each give the same warning.
  const given = new Set<string>();
  const warn: ReaderInput['warn'] = (code, message) => {
    if (!given.has(message)) input.warn(code, message);
    given.add(message);
  };
  const kind = recordingKind({ ...input, warn }, samples);
  let comments: string[] = [];
  const sink = await addRows(tables, input, {
    ...kind,
    open(head) {
      comments = head.comments.slice(0, MAX_COMMENTS);
      return kind.open(head);
    },
  });
  return { timeBasis: '', comments, ...sink?.finish() };
}
