import { cpSync, existsSync, rmSync, utimesSync } from 'node:fs';
import fc from 'fast-check';
import { stringify } from 'yaml';
import { ANTENNA, CHAIN, TOYS, workshop } from '../../test/toys';
import { Cache, planPipeline } from '..';

const plan = ({ load, path }, steps, settings = {}) =>
  planPipeline(load(steps, settings), { ...settings, cache: new Cache(path('cache')) });
const staleIn = (plans) =>
  Object.fromEntries(plans.filter(({ state }) => state === 'stale').map(({ name, reason }) => [name, reason]));

async function afterOneRun(steps = CHAIN) {
  const shop = workshop();
  await shop.run(steps);
  return shop;
}

test('a plan writes nothing', async () => {
  const shop = workshop();
  expect(Object.keys(staleIn(await plan(shop, CHAIN)))).toEqual(Object.keys(CHAIN));
  expect(existsSync(shop.path('cache'))).toBe(false);
});

test('comments, key order, file times, step names and the folder change nothing', async () => {
  const shop = await afterOneRun();
  const moved = workshop();
  cpSync(shop.path('cache'), moved.path('cache'), { recursive: true });
  utimesSync(moved.path('data/a.txt'), 1, 1);
  const steps = {
    page: CHAIN.page,
    total: { needs: 'double', stage: 'sum' },
    double: { with: { by: 2 }, needs: 'in', stage: 'scale' },
    in: CHAIN.in,
  };
  moved.write('other.yaml', `# A comment\n${stringify({ steps, antenna: ANTENNA })}`);
  expect(staleIn(await plan(moved, 'other.yaml'))).toEqual({});
});

test('removing an option makes a step stale, unless it was the default', async () => {
  const bare = { ...CHAIN, twice: { stage: 'scale', needs: 'in' } };
  expect(staleIn(await plan(await afterOneRun(), bare))).toEqual({
    twice: 'option by changed',
    total: 'it depends on twice',
    page: 'it depends on total',
  });
  const shop = await afterOneRun({ ...bare, twice: { ...bare.twice, with: { by: 1 } } });
  expect(staleIn(await plan(shop, bare))).toEqual({});
});

test('identical tables keep what follows cached', async () => {
  const { run } = await afterOneRun();
  expect((await run(CHAIN, { set: ['twice.limits.high=99'] })).ran).toEqual(['twice']);
});

test('a step behind a stale one also gives its own reasons', async () => {
  const shop = await afterOneRun();
  shop.write('data/c.txt', '5');
  const stages = TOYS.map((toy) => (toy.stage.name === 'sum' ? { ...toy, codeHash: 'edited' } : toy));
  expect(staleIn(await plan(shop, CHAIN, { stages }))).toMatchObject({
    in: 'c.txt is new (1 of 3 recordings)',
    total: "the stage's code changed; it depends on twice",
  });
});

test('--only names every missing input, in the plan and in the run', async () => {
  const branch = (name) => ({ stage: 'read', with: { files: `data/${name}.txt` } });
  const steps = { a: branch('a'), b: branch('b'), c: branch('c'), total: { stage: 'sum', needs: ['a', 'b', 'c'] } };
  const shop = await afterOneRun({ b: steps.b });
  shop.write('data/c.txt', '5');
  const message = /^--only total: .*step "a".*\n.*step "c".*\nRun without/;
  await expect(plan(shop, steps, { only: 'total' })).rejects.toThrow(message);
  await expect(shop.run(steps, { only: 'total' })).rejects.toThrow(message);
});

describe('after random edits', () => {
  // Few values, so that edits often undo one another and branches often coincide.
  const small = fc.integer({ min: 1, max: 3 });
  const side = fc.constantFrom('left', 'right');
  const edit = fc.oneof(
    fc.tuple(
      fc.constant('write'),
      fc.constantFrom('a', 'b', 'c', 'd'),
      fc.array(small, { minLength: 1, maxLength: 2 }),
    ),
    fc.tuple(fc.constantFrom('remove', 'touch'), fc.constantFrom('c', 'd')),
    fc.tuple(
      fc.constant('options'),
      side,
      fc.record({ by: small, limits: fc.record({ high: small }) }, { requiredKeys: [] }),
    ),
    fc.tuple(fc.constant('files'), side, fc.constantFrom('data/*.txt', 'data/a.txt', 'data/[bcd].txt')),
    fc.tuple(fc.constantFrom('height', 'code', 'rename', 'share'), small),
  );

  function scene() {
    const shop = workshop();
    const branch = () => ({ files: 'data/*.txt', options: {} });
    const state = { left: branch(), right: branch(), height: 0, code: 1, rename: 1, share: 1 };
    function apply([kind, target, value]) {
      const file = `data/${target}.txt`;
      if (kind === 'write') shop.write(file, value.join(' '));
      else if (kind === 'remove') rmSync(shop.path(file), { force: true });
      else if (kind === 'touch') utimesSync(shop.path(existsSync(shop.path(file)) ? file : 'data/a.txt'), 5, 5);
      else if (value) state[target][kind] = value;
      else state[kind] = target;
    }
    function current() {
      const total = `total${state.rename}`;
      const steps = {
        [total]: { stage: 'sum', needs: ['left', 'right'] },
        ...(state.share > 1 && { share: { stage: 'share', needs: total } }),
        page: { stage: 'print', needs: state.share > 1 ? 'share' : total },
      };
      for (const name of ['left', 'right']) {
        steps[`${name}-in`] = { stage: 'read', with: { files: state[name].files } };
        steps[name] = { stage: 'scale', needs: `${name}-in`, with: state[name].options };
      }
      const { code } = state;
      const rewritten = ({ stage }) => ({
        codeHash: `scale ${code}`,
        stage: { ...stage, run: (inputs, options) => stage.run(inputs, { ...options, by: options.by * code }) },
      });
      const stages = TOYS.map((toy) => (toy.stage.name === 'scale' ? rewritten(toy) : toy));
      return [steps, { stages, antenna: { ...ANTENNA, site: { ...ANTENNA.site, height_m: state.height } } }];
    }
    return { shop, apply, current };
  }

  test('the cached result equals that of an empty cache, and the plan says what runs', async () => {
    const property = fc.asyncProperty(fc.array(fc.array(edit, { maxLength: 2 }), { minLength: 5 }), async (rounds) => {
      const { shop, apply, current } = scene();
      for (const [round, edits] of rounds.entries()) {
        edits.forEach(apply);
        const [steps, settings] = current();
        const plans = await plan(shop, steps, settings);
        const { ran, shown } = await shop.run(steps, settings);
        const certain = plans.filter(({ reason }) => !reason.includes('it depends on'));
        expect(certain.map(({ name }) => [name, ran.includes(name)])).toEqual(
          certain.map(({ name, state }) => [name, state === 'stale']),
        );
        if (ran.length === 0 || (round > 0 && edits.length === 0)) expect(staleIn(plans)).toEqual({});
        expect(shown).toEqual((await shop.run(steps, { ...settings, cacheFolder: `empty${round}` })).shown);
      }
    });
    await fc.assert(property, { seed: 20000404, numRuns: 12 });
  });
});
