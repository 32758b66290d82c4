import { setTimeout } from 'node:timers/promises';
import { CHAIN, NUMBERS, toy, TOYS, workshop } from '../../test/toys';
import { Cache, runPipeline } from '..';

describe('tables', () => {
  test('a later table replaces an earlier one, and notes add up', async () => {
    const { run, write } = workshop();
    write('data/c.txt', '0');
    const { shown } = await run(CHAIN);
    expect(shown).toEqual({
      total: [20],
      numbers: [2, 4, 6, 8, 0],
      notes: [{ code: 'zero', message: 'c.txt has a zero' }],
    });
  });

  test('branches join, with the same table once', async () => {
    const { shown } = await workshop().run({
      ...CHAIN,
      again: { stage: 'scale', needs: 'in', with: { by: 2 } },
      other: { stage: 'read', with: { files: 'data/b.txt' } },
      all: { stage: 'scale', needs: ['twice', 'again', 'other'], with: { by: 10 } },
      total: { stage: 'sum', needs: 'all' },
    });
    expect(shown.total).toEqual([(20 + 7) * 10]);
  });

  test('each recording sees the whole of a joined table', async () => {
    const steps = { ...CHAIN, share: { stage: 'share', needs: 'total' }, page: { stage: 'print', needs: 'share' } };
    expect((await workshop().run(steps)).shown.numbers).toEqual([0.1, 0.2, 0.3, 0.4]);
  });

  test('a cached step repeats its warnings', async () => {
    const { run, write } = workshop();
    write('data/c.txt', '0');
    await run(CHAIN);
    const warnings = (await run(CHAIN)).events.filter(({ type }) => type === 'warning');
    expect(warnings).toEqual([{ type: 'warning', step: 'in', code: 'zero', message: 'c.txt has a zero' }]);
  });
});

describe('selection', () => {
  test.each([
    [{ only: 'twice' }, ['twice'], false],
    [{ only: 'page' }, ['page'], true],
    [{ from: 'total' }, ['total', 'page'], true],
    [{ from: 'twice', until: 'total' }, ['twice', 'total'], false],
    [{ until: 'total' }, [], false],
    [{ until: 'twice', force: true }, ['in', 'twice'], false],
    [{ force: true }, ['in', 'twice', 'total', 'page'], true],
  ])('%j reruns %j', async (selection, expected, published) => {
    const { run } = workshop();
    await run(CHAIN);
    const { ran, shown } = await run(CHAIN, selection);
    expect(ran).toEqual(expected);
    expect(shown !== undefined).toBe(published);
  });

  test.each([
    [{ only: 'total' }, /--only total: the tables of step "twice" \(numbers\) are missing/],
    [{ from: 'totl' }, /--from: unknown step "totl"/],
    [{ from: 'page', until: 'in' }, /"in" does not follow "page"/],
    [{ only: 'page', until: 'page' }, /--only cannot go with/],
  ])('refuses %j', async (selection, message) => {
    const { run } = workshop();
    await run(CHAIN, { until: 'in' });
    await expect(run(CHAIN, selection)).rejects.toThrow(message);
  });
});

describe('flow', () => {
  function slowPipeline(work) {
    const { load, write, path } = workshop();
    for (let i = 0; i < 10; i++) write(`data/${i}.txt`, `${i + 10}`);
    const slow = (name) => toy(name, 'recording', [NUMBERS], [], {}, (_, __, context) => work(name, context));
    const steps = { in: CHAIN.in, left: { stage: 'left', needs: 'in' }, right: { stage: 'right', needs: 'in' } };
    const pipeline = load(steps, { stages: [...TOYS, slow('left'), slow('right')] });
    return runPipeline(pipeline, { cache: new Cache(path('cache')), concurrency: 3 });
  }

  test('branches run side by side within the bound, before all files are read', async () => {
    const order = [];
    let [active, most] = [0, 0];
    await slowPipeline(async (name) => {
      order.push(name);
      most = Math.max(most, ++active);
      await setTimeout(10);
      active--;
      return {};
    }).forEach((event) => event.outcome?.name === 'in' && order.push('all read'));
    expect(order).toHaveLength(25);
    expect([2, 3]).toContain(most);
    expect(order.indexOf('right')).toBeLessThan(order.lastIndexOf('left'));
    expect(order[0]).not.toBe('all read');
  });

  test('unsubscribing stops the stage in hand and starts no other', async () => {
    let calls = 0;
    const error = await new Promise((resolve) => {
      const subscription = slowPipeline(async (_, { progress }) => {
        calls++;
        for (;;) await progress('working').catch((reason) => (resolve(reason), Promise.reject(reason)));
      }).subscribe((event) => event.message === 'working' && subscription.unsubscribe());
    });
    await setTimeout(50);
    expect(error.name).toBe('AbortError');
    expect(calls).toBe(1);
  });
});
