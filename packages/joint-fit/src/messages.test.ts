import { claims } from './messages';

test('threads that take turns claim each pass once', () => {
  const round = { state: { passes: Array(5) }, taken: new Int32Array(new SharedArrayBuffer(4)) };
  const [one, other] = [claims(round), claims(round)];
  expect([one.next().value, other.next().value, other.next().value, ...one, ...other]).toEqual([0, 1, 2, 3, 4]);
});
