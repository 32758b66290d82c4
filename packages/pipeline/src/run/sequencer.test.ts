import { setTimeout } from 'node:timers/promises';
import { lastValueFrom, merge, tap } from 'rxjs';
import { createSequencer } from './sequencer';

test('outcomes and failures are passed on in the order of asking', async () => {
  const inOrder = createSequencer();
  const slowFailure = setTimeout(2).then(() => Promise.reject(new Error('first')));
  const outcomes = [setTimeout(5, 'slow'), Promise.resolve('quick'), slowFailure, Promise.reject(new Error('second'))];
  const seen = [];
  const all = merge(...outcomes.map(inOrder)).pipe(tap((outcome) => seen.push(outcome)));
  await expect(lastValueFrom(all)).rejects.toThrow('first');
  expect(seen).toEqual(['slow', 'quick']);
});
