// Runs the ingest stage on content that a test gives.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { NOTES, readColumns, readRows, RECORDINGS, runStage, SAMPLES } from '@driftbeam/core';
import { ingestStage } from '../src/ingest-stage';

export function scratchIngest() {
  const folder = mkdtempSync(join(tmpdir(), 'ingest-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  /** As one step does, at longitude 11° east. */
  async function ingestAll(contents: Record<string, string | Uint8Array>, given = {}) {
    const files = Object.keys(contents).map((name) => ({ name, path: join(folder, name) }));
    for (const { name, path } of files) writeFileSync(path, contents[name]);
    const paths = files.map(({ path }) => path);
    const options = ingestStage.options.parse(ingestStage.amongFiles({ files: paths, ...given }, paths));
    return Promise.all(
      files.map(async (file) => {
        const tables = await runStage(ingestStage, {}, options, { antenna: { longitude_deg: 11 }, file });
        const notes = readRows(NOTES, tables.notes);
        return {
          ...readColumns(SAMPLES, tables.samples),
          ...(({ format, time_basis }) => ({ format, time_basis }))(readRows(RECORDINGS, tables.recordings)[0]),
          codes: notes.map(({ code }) => code),
          warnings: notes.map(({ message }) => message).join('\n'),
        };
      }),
    );
  }
  const ingest = async (content: string | Uint8Array, options = {}) =>
    (await ingestAll({ night: content }, options))[0];
  return { ingest, ingestAll };
}
