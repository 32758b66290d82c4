import { setImmediate } from 'node:timers/promises';
import { createGate } from './gate';

test('waiting jobs start by rank and then by order, and a failure frees its place', async () => {
  const gate = createGate(1);
  const started = [];
  const ask = (rank, name) =>
    gate(rank, async () => {
      started.push(name);
      await setImmediate();
      if (name === 'b') throw new Error(name);
    });
  const outcomes = await Promise.allSettled([ask(9, 'a'), ask(2, 'c'), ask(1, 'b'), ask(2, 'd')]);
  expect(started).toEqual(['a', 'b', 'c', 'd']);
  expect(outcomes.map(({ status }) => status[0]).join('')).toBe('ffrf');
});
