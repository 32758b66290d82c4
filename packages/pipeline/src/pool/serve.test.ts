import { once } from 'node:events';
import { MessageChannel } from 'node:worker_threads';
import { DataError, InputError } from '@driftbeam/core';
import { claimsOf, unpackError } from './messages';
import { serve } from './serve';

const requestFor = (pieces) => ({
  id: 0,
  rank: 0,
  service: 'toy',
  message: 10,
  pieces,
  tally: new Int32Array(new SharedArrayBuffer(8)),
});

async function ask(toy, request) {
  const { port1, port2 } = new MessageChannel();
  serve(port2, 1, { toy });
  port1.postMessage(request);
  const [reply] = await once(port1, 'message');
  port1.close();
  return reply;
}

test('a worker does the pieces that the main thread has not claimed', async () => {
  const request = requestFor(3);
  const own = claimsOf(request, 0);
  expect(own.next().value).toBe(0);
  const { results } = await ask((by, claims) => new Map([...claims].map((piece) => [piece, by * piece])), request);
  expect(Object.fromEntries(results)).toEqual({ 1: 10, 2: 20 });
  expect([...own]).toEqual([]);
});

test.each([InputError, DataError])('an error from a worker keeps its class, file, line and remedy', async (Kind) => {
  const fault = { file: 'a.csv', line: 7, remedy: 'Mend it.' };
  const reply = await ask(() => Promise.reject(new Kind('no power', fault)), requestFor(1));
  const error = unpackError(reply.error);
  expect(error).toBeInstanceOf(Kind);
  expect(error).toMatchObject({ message: 'a.csv:7: no power\nMend it.', fault });
});
