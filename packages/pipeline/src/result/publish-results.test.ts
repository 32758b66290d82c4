import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { CHAIN, workshop } from '../../test/toys';
import { encodeRecord } from '../cache/files';
import { newOwnerTag } from '../cache/owner';
import { readResultFile } from './read-result';
import { writeResultFolder } from './result-folder';

test('the pipeline in a result lists its files and runs again from the cache', async () => {
  const { run, read, write } = workshop();
  const first = await run(CHAIN, { out: 'deep/out', set: ['twice.by=3'] });
  expect(read('deep/out/pipeline.yaml')).toContain('- ../../data/a.txt');
  write('data/later.txt', '9');
  const again = await run('deep/out/pipeline.yaml');
  expect(again.ran).toEqual([]);
  expect(again.shown.total).toEqual([30]);
  expect(again.provenance).toEqual(first.provenance);
  expect(first.provenance.inputs[0]).toEqual({
    name: 'a.txt',
    sha256: createHash('sha256').update('1 2').digest('hex'),
  });
});

test("stale files go, and the user's stay", async () => {
  const { run, write, path } = workshop();
  await run(CHAIN, { set: ['page.paths=[out.json, a/old.json, b/old.json, edited.json]'] });
  write('out/b/mine.txt', 'mine');
  write('out/edited.json', 'mine now');
  await run(CHAIN);
  const left = readdirSync(path('out'), { recursive: true }).sort();
  expect(left).toEqual(['.driftbeam-files.json', 'b', 'b/mine.txt', 'edited.json', 'out.json', 'pipeline.yaml']);
});

test("a user's file is not replaced", async () => {
  const { run, write, read, path } = workshop();
  write('out/pipeline.yaml', 'mine');
  await expect(run(CHAIN)).rejects.toThrow(/pipeline\.yaml: .*did not write/);
  expect(read('out/pipeline.yaml')).toBe('mine');
  expect(readdirSync(path('out'))).toEqual(['pipeline.yaml']);
});

test('a failure in a stage or in writing leaves the previous result whole', async () => {
  const { run, write, read } = workshop();
  await run(CHAIN);
  const before = [read('out/out.json'), read('out/pipeline.yaml')];
  write('out/blocked', 'a file where a folder should go');
  await expect(run(CHAIN, { set: ['twice.by=5', 'page.paths=[out.json, blocked/x]'] })).rejects.toThrow(/cannot write/);
  write('data/a.txt', 'text');
  await expect(run(CHAIN)).rejects.toThrow('not a number');
  expect([read('out/out.json'), read('out/pipeline.yaml')]).toEqual(before);
});

test('edited files are named and kept, but one that a power cut has emptied is replaced', async () => {
  const { run, write, read } = workshop();
  await run(CHAIN);
  write('out/out.json', '{"mine": 1}');
  write('out/pipeline.yaml', `# mine\n${read('out/pipeline.yaml')}`);
  await expect(run(CHAIN)).rejects.toThrow(/out\.json: .*edited.*pipeline\.yaml/);
  expect([read('out/out.json'), read('out/pipeline.yaml').slice(0, 6)]).toEqual(['{"mine": 1}', '# mine']);
  for (const name of ['out.json', 'pipeline.yaml']) write(`out/${name}`, '');
  await run(CHAIN);
  expect(JSON.parse(read('out/out.json')).total).toEqual([20]);
});

test('an input is known through a link, and outlasts the result that wrote it', () => {
  const { path, read } = workshop();
  const file = (name, text) => ({ path: name, content: Buffer.from(text) });
  mkdirSync(path('out'));
  symlinkSync(path('out'), path('link'), 'junction');
  writeResultFolder(path('out'), [file('a.txt', 'first')]);
  expect(() => writeResultFolder(path('out'), [file('a.txt', 'second')], [path('link/a.txt')])).toThrow('an input');
  writeResultFolder(path('out'), [file('b.txt', 'second')], [path('link/a.txt')]);
  expect(read('out/a.txt')).toBe('first');
  writeResultFolder(path('out'), [file('b.txt', 'third')]);
  expect(existsSync(path('out/a.txt'))).toBe(false);
});

test("a user's file with a folder's name is named, and the previous result can still be read", async () => {
  const { run, write, read, path } = workshop();
  await run(CHAIN);
  write('out/figures', 'mine');
  await expect(run(CHAIN, { set: ['page.paths=[figures/a.svg]'] })).rejects.toThrow(/figures: .*a file is in the way/);
  expect(readdirSync(path('out')).sort()).toEqual(['.driftbeam-files.json', 'figures', 'out.json', 'pipeline.yaml']);
  // The same file may come after a run was killed, and before its change is undone.
  const journal = encodeRecord('journal', [{ path: 'figures/a.svg', existed: false }]);
  write(`out/.driftbeam-work-${newOwnerTag().replace(/-\d+-/, '-999999999-')}/journal`, journal);
  expect(Buffer.from(readResultFile(path('out'), 'out.json')).toString()).toBe(read('out/out.json'));
  expect([readdirSync(path('out')).length, read('out/figures')]).toEqual([4, 'mine']);
});

test('several reports get a folder each', async () => {
  const { run, read, path } = workshop();
  await run({ ...CHAIN, raw: { stage: 'sum', needs: 'in' }, plain: { stage: 'print', needs: 'raw' } });
  expect(JSON.parse(read('out/page/out.json')).total).toEqual([20]);
  expect(JSON.parse(read('out/plain/out.json')).total).toEqual([10]);
  expect(read('out/plain/pipeline.yaml')).not.toContain('twice');
  expect(existsSync(path('out/out.json'))).toBe(false);
});

test.each(['out.json', 'pipeline.yaml', '.driftbeam-files.json'])(
  'a rerun makes the result again only if %s was touched',
  async (name) => {
    const { run, read, write, path } = workshop();
    const first = await run(CHAIN);
    const before = read(`out/${name}`);
    // The provenance is seen only when the files are made.
    expect(await run(CHAIN)).toMatchObject({ provenance: undefined, shown: first.shown });
    if (name.startsWith('.')) write(`out/${name}`, ` ${before}`);
    else rmSync(path('out', name));
    expect((await run(CHAIN)).provenance).toEqual(first.provenance);
    expect(read(`out/${name}`)).toBe(before);
  },
);

test('a result that a run with another cache has replaced is made again', async () => {
  const { run, read } = workshop();
  await run(CHAIN);
  const before = read('out/out.json');
  await run(CHAIN, { set: ['twice.by=5'], cacheFolder: 'other' });
  expect(read('out/out.json')).not.toBe(before);
  await run(CHAIN);
  expect(read('out/out.json')).toBe(before);
});
