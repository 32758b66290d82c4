import { existsSync, readdirSync, utimesSync } from 'node:fs';
import { Cache } from '@driftbeam/pipeline';
import { tableFromArrays } from 'apache-arrow';
import { scratch } from '../../test/command';

const keyOf = (digit) => String(digit).repeat(64);
const tableOf = (value, bytes) => tableFromArrays({ x: new Uint8Array(bytes).fill(value) });

/** Entry n has 100 kB of its own and was last used 10n days ago. All three share a table of 50 kB. */
function filled(before = {}) {
  const place = scratch();
  Object.entries(before).forEach(([file, text]) => place.write(file, text));
  const cache = new Cache(place.path('c'));
  const hashes = [1, 2, 3].map((n) => {
    const tables = cache.store(keyOf(n), { own: tableOf(n, 1e5), shared: tableOf(0, 5e4) }, n < 3 ? 'ingest' : 'flag');
    const used = new Date(Date.now() - n * 10 * 86_400_000);
    utimesSync(place.path(`c/entries/${keyOf(n)}.driftbeam.json`), used, used);
    return tables;
  });
  const ask = (...args) => JSON.parse(place.succeed('cache', ...args, '--cache', 'c', '--json').stdout);
  const states = () => Promise.all([1, 2, 3].map((n) => new Cache(place.path('c')).find(keyOf(n))));
  return { ...place, hashes, ask, states };
}

test('the list gives entries, sizes and ages by stage', () => {
  const { ask, read } = filled();
  const { entries, bytes, stages } = ask();
  expect([entries, Math.round(bytes / 1e4)]).toEqual([3, 35]);
  expect(stages.map((stage) => ({ ...stage, bytes: Math.round(stage.bytes / 1e4) }))).toEqual([
    { stage: 'flag', entries: 1, bytes: 15, newest_days: 30, oldest_days: 30 },
    { stage: 'ingest', entries: 2, bytes: 25, newest_days: 10, oldest_days: 20 },
  ]);
  expect(read('c/.gitignore')).toBe('*\n');
});

test.each([
  [['--older-than', '15'], 1],
  [['--max-size', '260kB'], 2],
  [['--all', '--dry-run'], 3],
])('prune %j keeps the %i latest entries', async (flags, kept) => {
  const { ask, states, hashes } = filled();
  ask('prune', ...flags);
  expect(await states()).toEqual(hashes.map((tables, i) => (i < kept ? tables : 'absent')));
});

test('a run counts as a use, and a look does not', async () => {
  const { ask, path, states, hashes } = filled();
  await states();
  const cache = new Cache(path('c'));
  cache.find(keyOf(3));
  cache.markUsed();
  ask('prune', '--older-than', '1');
  expect(await states()).toEqual(['absent', 'absent', hashes[2]]);
});

test('prune removes a damaged entry with the table that it orphans', async () => {
  const { ask, write, states, hashes } = filled();
  write(`c/entries/${keyOf(2)}.driftbeam.json`, '{');
  expect(ask('prune').removed.files).toEqual([keyOf(2), hashes[1].own].map((hash) => expect.stringContaining(hash)));
  expect(await states()).toEqual([hashes[0], 'absent', hashes[2]]);
  expect(ask('verify').damaged).toEqual([]);
});

test("a folder of the user's files loses none, and gains no .gitignore", () => {
  const mine = ['a.tmp', `tables/${keyOf(7)}.arrow`, 'tables/b.arrow.1.tmp', `entries/${keyOf(8)}.json`, 'history'];
  const { ask, path } = filled(Object.fromEntries(mine.map((file) => [`c/${file}`, 'mine'])));
  expect(ask('prune', '--all').removed.entries).toBe(3);
  expect(mine.filter((file) => !existsSync(path('c', file)))).toEqual([]);
  expect(readdirSync(path('c'), { recursive: true })).toHaveLength(mine.length + 2);
});

test('a table that is altered or pruned after a run found it stops that run', async () => {
  const { ask, path, write } = filled();
  const cache = new Cache(path('c'));
  const { own, shared } = cache.find(keyOf(1));
  write(`c/tables/${own}.driftbeam.arrow`, 'other');
  expect(() => cache.load(own)).toThrow(/altered or removed/);
  ask('prune', '--all');
  expect(() => cache.load(shared)).toThrow(/altered or removed/);
});

test.each([
  [['prune', '--max-size', 'big'], /not a size/],
  [['prune', '--older-than', 'week'], /not a number of days/],
  [['--all'], /goes with prune/],
])('cache %j is refused', (args, message) => {
  expect(scratch().run('cache', ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
