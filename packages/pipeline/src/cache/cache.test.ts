import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import fc from 'fast-check';
import { ANTENNA, CHAIN, TOYS, workshop } from '../../test/toys';
import { Cache } from './cache';
import { cachePath } from './layout';

async function warm() {
  const place = workshop();
  await place.run(CHAIN);
  return place;
}

test('step names, folders, spelt-out defaults and unused parts of the antenna change nothing', async () => {
  const { run, path } = await warm();
  renameSync(path('data'), path('moved'));
  const steps = {
    d: { stage: 'print', needs: 'c', with: { paths: ['out.json'] } },
    c: { stage: 'sum', needs: 'b' },
    b: { ...CHAIN.twice, needs: 'a' },
    a: { stage: 'read', with: { files: ['moved/b.txt', 'moved/a.txt'] } },
  };
  expect((await run(steps, { antenna: { ...ANTENNA, refractivity: 0 } })).ran).toEqual([]);
});

test('each step says what changed', async () => {
  const { run, write } = await warm();
  write('data/a.txt', '2 1');
  expect((await run(CHAIN)).reasons).toEqual({
    in: 'file a.txt changed (1 of 2 recordings)',
    twice: 'input table numbers changed (1 of 2 recordings)',
    total: 'input table numbers changed',
    page: 'input table numbers changed',
  });
  write('data/c.txt', '5');
  expect((await run(CHAIN)).reasons.twice).toBe('c.txt is new (1 of 3 recordings)');
  const antenna = { ...ANTENNA, site: { ...ANTENNA.site, height_m: 1 } };
  expect((await run(CHAIN, { antenna })).reasons).toEqual({
    total: "the antenna's height_m changed",
    page: 'input table total changed',
  });
});

test('a step that reruns to the same tables leaves later ones cached', async () => {
  const { run } = await warm();
  expect((await run(CHAIN, { set: ['twice.limits.high=99'] })).reasons).toEqual({ twice: 'option limits changed' });
  const stages = TOYS.map((toy) => (toy.stage.name === 'read' ? { ...toy, codeHash: 'edited' } : toy));
  expect((await run(CHAIN, { stages })).reasons).toEqual({ in: "the stage's code changed" });
});

test.each([
  ['truncated', (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ['altered', (bytes) => bytes.map((byte, i) => (i === bytes.length - 12 ? byte ^ 1 : byte))],
])('any %s file of the cache is recomputed', async (_, damage) => {
  const { run, path } = await warm();
  for (const section of ['tables', 'entries']) {
    for (const file of readdirSync(path('cache', section)).map((name) => path('cache', section, name))) {
      writeFileSync(file, damage(readFileSync(file)));
      const { shown, reasons } = await run(CHAIN);
      expect(shown.total).toEqual([20]);
      expect(Object.values(reasons)[0]).toMatch(/damaged/);
    }
  }
  expect((await run(CHAIN)).ran).toEqual([]);
});

test('a file that grows while it is read is not cached', async () => {
  const { run, write } = workshop();
  const [{ stage }, ...others] = TOYS;
  const growing = { ...stage, run: (...given) => (write('data/a.txt', '1 2 3'), stage.run(...given)) };
  const steps = { in: { stage: 'read', with: { files: 'data/a.txt' } } };
  await expect(run(steps, { stages: [{ stage: growing, codeHash: 'read' }, ...others] })).rejects.toThrow(
    /changed while/,
  );
});

test('after any edits, the cached result is that of an empty cache', async () => {
  const small = fc.integer({ min: 0, max: 3 });
  const edit = fc.record({ file: fc.constantFrom('a', 'b', 'c'), value: small, by: small });
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (edits) => {
    const { run, write } = await warm();
    for (const [i, { file, value, by }] of edits.entries()) {
      write(`data/${file}.txt`, `${value} 7`);
      const set = [`twice.by=${by}`];
      expect((await run(CHAIN, { set })).shown).toEqual((await run(CHAIN, { set, cacheFolder: `empty${i}` })).shown);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 12 });
});

test('a large table that is altered after it was verified is refused', () => {
  const folder = workshop().path('cache');
  const table = tableFromArrays({ value: new Float64Array(10_000) });
  const { big } = new Cache(folder).store('key', { big: table }, 'toy');
  const cache = new Cache(folder);
  expect(cache.find('key')).toEqual({ big });
  const file = cachePath(folder, 'tables', big);
  writeFileSync(`${file}.new`, readFileSync(file).fill(1, 5000, 5008));
  renameSync(`${file}.new`, file);
  expect(() => cache.load(big)).toThrow(/altered/);
});

test.each([10, 3_000_000])('a table of %d rows is stored as Arrow itself would write it', (length) => {
  const folder = workshop().path('cache');
  const table = tableFromArrays({ x: new Float64Array(length).map((_, i) => i) });
  const { numbers } = new Cache(folder).store('0'.repeat(64), { numbers: table }, 'read');
  expect(readFileSync(cachePath(folder, 'tables', numbers)).equals(tableToIPC(table, 'file'))).toBe(true);
  expect(
    new Cache(folder)
      .load(numbers)
      .getChild('x')
      .get(length - 1),
  ).toBe(length - 1);
});
