import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { CHAIN, workshop } from '../../test/toys';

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
    const { run, read, write } = workshop();
    const first = await run(CHAIN);
    const before = read(`out/${name}`);
    // The provenance is seen only when the files are made.
    expect(await run(CHAIN)).toMatchObject({ provenance: undefined, shown: first.shown });
    if (name.startsWith('.')) write(`out/${name}`, ` ${before}`);
    else write(`out/${name}`, before.replace(/\d/, 'x'));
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
