// Small stages on lists of numbers, and a folder in which to run pipelines of them.
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import {
  column,
  DataError,
  defineTable,
  FILES,
  makeTable,
  NOTES,
  readColumns,
  readRows,
  tableOfRows,
} from '@driftbeam/core';
import { z } from 'zod';
import { Cache, loadPipeline, publishResults, readPipelineFile, runPipeline } from '../src';

const numbersTable = (name: string) => defineTable({ name, description: '', columns: { value: column('f64', '') } });
export const NUMBERS = numbersTable('numbers');
export const TOTAL = numbersTable('total');

const table = (spec, values) => makeTable(spec, { value: Float64Array.from(values) });
const valuesOf = (spec, tables) => [...readColumns(spec, tables).value];

export const toy = (name, scope, needs, gives, options, run, more = {}) => ({
  codeHash: name,
  stage: { name, summary: name, scope, needs, gives, options: z.strictObject(options), run, ...more },
});

export const TOYS = [
  toy('read', 'file', [], [NUMBERS], { files: z.union([z.string(), z.array(z.string())]) }, (_, __, { file, warn }) => {
    const values = readFileSync(file.path, 'utf8').trim().split(/\s+/).map(Number);
    if (values.includes(0)) warn('zero', `${file.name} has a zero`);
    return { numbers: table(NUMBERS, values) };
  }),
  toy(
    'scale',
    'recording',
    [NUMBERS],
    [NUMBERS],
    { by: z.number().default(1), limits: z.strictObject({ high: z.number() }).optional(), note: z.string().optional() },
    ({ numbers }, { by, limits }) => ({
      numbers: table(
        NUMBERS,
        valuesOf(NUMBERS, numbers).map((value) => Math.min(value * by, limits?.high ?? Infinity)),
      ),
    }),
    { resolve: (options, folder) => ({ ...options, note: options.note && resolve(folder, options.note) }) },
  ),
  toy(
    'sum',
    'joined',
    [NUMBERS],
    [TOTAL],
    {},
    ({ numbers }, _, { antenna }) => {
      const total = valuesOf(NUMBERS, numbers).reduce((sum, value) => sum + value, antenna.height_m);
      if (Number.isNaN(total)) throw new DataError('not a number');
      return { total: table(TOTAL, [total]) };
    },
    { antenna: ({ site }) => ({ height_m: site.height_m }) },
  ),
  toy('share', 'recording', [NUMBERS, TOTAL], [NUMBERS], {}, ({ numbers, total }) => ({
    numbers: table(
      NUMBERS,
      valuesOf(NUMBERS, numbers).map((value) => value / valuesOf(TOTAL, total)[0]),
    ),
  })),
  toy(
    'print',
    'joined',
    [TOTAL],
    [FILES],
    { paths: z.array(z.string()).default(['out.json']) },
    ({ total, numbers, notes }, { paths }) => {
      const shown = {
        total: valuesOf(TOTAL, total),
        numbers: valuesOf(NUMBERS, numbers),
        notes: readRows(NOTES, notes),
      };
      const content = new TextEncoder().encode(JSON.stringify(shown));
      return {
        files: tableOfRows(
          FILES,
          paths.map((path) => ({ path, content })),
        ),
      };
    },
    { mayUse: [NUMBERS, NOTES] },
  ),
];

export const ANTENNA = { name: 'toy', kind: 'pointed', site: { latitude_deg: 0, longitude_deg: 0 } };

export const CHAIN = {
  in: { stage: 'read', with: { files: 'data/*.txt' } },
  twice: { stage: 'scale', needs: 'in', with: { by: 2 } },
  total: { stage: 'sum', needs: 'twice' },
  page: { stage: 'print', needs: 'total' },
};

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A folder with two recordings, whose numbers add up to 10. */
export function workshop() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'driftbeam-')));
  folders.push(folder);
  const path = (...parts: string[]) => join(folder, ...parts);
  const read = (file: string) => readFileSync(path(file), 'utf8');
  const write = (file: string, text: string) => {
    mkdirSync(dirname(path(file)), { recursive: true });
    writeFileSync(path(file), text);
  };
  write('data/a.txt', '1 2');
  write('data/b.txt', '3 4');

  /** `steps` is a pipeline's steps, or the name of a pipeline file. */
  function load(steps, { set = [], stages = TOYS, antenna = ANTENNA } = {}) {
    if (typeof steps !== 'string') write('p.json', JSON.stringify({ version: 1, antenna, steps }));
    return loadPipeline(readPipelineFile(path(typeof steps === 'string' ? steps : 'p.json')), stages, set);
  }

  async function run(steps, { out = 'out', cacheFolder = 'cache', ...settings } = {}) {
    const pipeline = load(steps, settings);
    const cache = new Cache(path(cacheFolder));
    const events = [];
    await runPipeline(pipeline, { ...settings, cache }).forEach((event) => events.push(event));
    const outcomes = events.flatMap((event) => event.outcome ?? []);
    let provenance;
    const stamp = (files, given) => ((provenance = given), files);
    const [result] = publishResults(pipeline, outcomes, { out: path(out), cache, stamp });
    const ran = outcomes.filter(({ state }) => state === 'ran');
    return {
      events,
      provenance,
      ran: ran.map(({ name }) => name),
      reasons: Object.fromEntries(ran.map(({ name, reason }) => [name, reason])),
      shown: result && JSON.parse(new TextDecoder().decode(result.files[0].content)),
    };
  }

  return { path, read, write, load, run };
}
